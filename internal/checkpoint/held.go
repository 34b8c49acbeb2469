package checkpoint

import (
	"os"
	"time"
)

// Adopt takes over a file that was opened at the name of a log, or that has just
// left it. The next survey makes it a generation of that log, wherever it has
// gone by then.
func (l *Ledger) Adopt(name string, f *os.File) {
	if e := l.adopter(resolver{}.locate(name), f); e != nil && e.file == nil {
		e.hold(f)
	} else {
		_ = f.Close() // it was only read
	}
}

// adopter returns the entry that is to hold f, or nil if it is left to a survey.
func (l *Ledger) adopter(log string, f *os.File) *Entry {
	now, err := stampOfFile(f)
	if err != nil || l.isGeneration(log) || isCompressed(f) { // such a file only repeats a log
		return nil
	}
	if there, err := stampOfPath(log); err == nil && there.id == now.id {
		return nil
	}
	if e := l.byID[now.id]; e != nil && (e.file != nil || e.mark.matches(f)) {
		switch {
		case e.role == ignored:
			e.change(func() { e.role = rotated }) // it has turned out to be the log's own
		case !e.role.searched() || !e.unread:
			return nil
		}
		return e // a survey may have met it just before it left
	}
	for _, e := range l.byLog[log] {
		if l.store != nil && e.role == current && e.mark.length > 0 && e.mark.matches(f) {
			return nil // a longer copy
		}
		if e.compressed && e.madeFrom(f, now) {
			return nil
		}
	}
	e := &Entry{ledger: l, adopted: true, record: record{path: log, log: log, role: rotated, unread: true, stamp: now}}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.entries, l.byID[now.id], l.byLog[log], l.changed = append(l.entries, e), e, append(l.byLog[log], e), true
	return e
}

// madeFrom reports whether a compressed entry stands for f, which a survey may have
// met in that form alone. A compressor keeps the time, at least to the second.
func (e *Entry) madeFrom(f *os.File, now stamp) bool {
	if e.file != nil {
		if held, err := stampOfFile(e.file); err == nil && held.id == now.id {
			return true
		}
	}
	if e.stamp.modified < now.modified-now.modified%int64(time.Second) {
		return false
	}
	mark, err := markAt(f, now.size)
	if err != nil || mark == e.mark {
		return err == nil
	}
	// Where the entry's file has moved on again, its time alone has to tell.
	if there, err := stampOfPath(e.path); err != nil || there.id != e.stamp.id {
		return e.stamp.modified == now.modified
	}
	return e.ledger.content(e.path).bears(mark)
}

// markHeld gives a mark to each open file that is out of sight without one, so that
// its compressed form is known.
func (l *Ledger) markHeld(v *view) {
	for _, e := range l.entries {
		if e.mark.length > 0 || !e.outOfSight(v) {
			continue
		}
		if now, err := stampOfFile(e.file); err == nil {
			_ = e.extend(now) // its search reports the cause
		}
	}
}

// outOfSight reports whether an entry's open file is intact, and under no name
// in the view. It has been removed or moved away, and may still be written to.
func (e *Entry) outOfSight(v *view) bool {
	if e.file == nil {
		return false
	}
	now, err := stampOfFile(e.file)
	return err == nil && v.byID[now.id] == nil && (e.compressed && now == e.stamp || e.mark.matches(e.file))
}

// keepsFile reports whether an entry's open file is still its text after an update.
func (e *Entry) keepsFile(u *update, v *view) bool {
	return u != nil && (u.stamp.id == e.stamp.id || u.role == rotated && e.outOfSight(v))
}
