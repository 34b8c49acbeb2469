package follow

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"syscall"
	"time"

	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
)

// A writer goes on with a renamed file until it learns of the new one, and
// several writers do not learn at the same moment.
const (
	// linger is how long a replaced file must lie still, once a later one is in
	// use. It delays the first lines of every new file, so it is short.
	linger = 200 * time.Millisecond

	// maxLinger keeps a writer that never moves on from hiding the later files.
	maxLinger = 5 * time.Second
)

// A generation is an entry as it is followed.
type generation struct {
	entry  *checkpoint.Entry
	log    *log
	family *family
	watch  watch

	late      bool // it was not there at the start
	begun     bool // it has had a turn
	due       bool // it may have news
	abandoned bool // it gets no more turns

	size       int64     // at its last turn
	grewAt     time.Time // when a turn last found it longer
	superseded time.Time // when a later one was first seen in use
}

// A family is the generations of one log.
type family struct {
	stirred bool // one of them may have changed since the last round
	heldUp  int  // the round in which the rest must wait for an older one
}

// round gives a turn to each generation that needs one.
func (f *Follower) round(ctx context.Context) {
	f.rounds++
	f.alarm = time.Time{}
	for _, g := range f.generations {
		switch {
		case ctx.Err() != nil:
			return
		case g.log.closed:
			f.release(g)
		case g.abandoned:
		case g.entry.Rotated() && (g.due || g.entry.Unread()):
			f.finish(g)
		case g.due && g.family.heldUp != f.rounds:
			f.turn(g, g.entry.Compressed() && (!f.opt.Wait || g.log.file.Found))
		}
	}
	for _, g := range f.generations {
		g.family.stirred = false
	}
}

// finish reads a generation that has been rotated, and ends it once its writers
// have moved on. Until then it holds up the later ones.
func (f *Follower) finish(g *generation) {
	now := time.Now()
	if g.superseded.IsZero() && f.opt.Wait && g.family.stirred && g.entry.Superseded() {
		g.superseded = now
	}
	end, known := f.endOf(g, now)
	if g.family.heldUp == f.rounds {
		return
	}
	if over := known && !now.Before(end); over || g.due {
		if !f.turn(g, over) && !g.due || !g.entry.Unread() {
			return
		}
	}
	if end, known = f.endOf(g, now); known && !g.due {
		f.wakeAt(end)
	}
	if g.due || !g.superseded.IsZero() && now.Sub(g.superseded) < maxLinger {
		g.family.heldUp = f.rounds
	}
}

// endOf returns when a rotated generation is taken to have ended, unless it grows.
func (f *Follower) endOf(g *generation, now time.Time) (end time.Time, known bool) {
	switch {
	case !f.opt.Wait, g.entry.Compressed(), !g.late && !g.begun && !g.superseded.IsZero():
		return now, true
	case !g.superseded.IsZero():
		return later(g.superseded, g.grewAt).Add(linger), true
	case g.log.file.Found: // it may have been removed for good
		if g.grewAt.IsZero() {
			g.grewAt = now
		}
		return g.grewAt.Add(maxLinger), true
	}
	return time.Time{}, false
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// turn has a generation read, and reports whether that got to its end. If mayEnd,
// it is for the last time unless it has grown.
func (f *Follower) turn(g *generation, mayEnd bool) (caughtUp bool) {
	e := g.entry
	text, err := e.Text()
	if err != nil {
		f.stumble(g, err)
		return false
	}
	if g.begun && text.Size() != g.size && f.opt.Wait && !e.Compressed() {
		g.grewAt, mayEnd = time.Now(), false
	}
	f.announce(g)
	g.size, g.due = text.Size(), false
	outcome := CaughtUp
	if e.Unread() {
		outcome, err = f.reader.Read(Turn{File: g.log.file, Entry: e, Text: text, Last: mayEnd, Late: g.late})
	}
	if err == nil && !e.Rotated() {
		g.log.obstacle = nil
	}
	switch {
	case err != nil:
		f.stumble(g, err)
	case outcome == Behind:
		g.due, g.family.heldUp = true, f.rounds
		f.wakeAt(time.Now())
	case outcome != CaughtUp:
		g.abandoned, g.log.closed = true, outcome == Satisfied
		f.release(g)
	case mayEnd, e.Rotated() && !e.Unread():
		e.Finish()
		f.release(g)
	case !e.Rotated() && !e.Compressed():
		e.Finish()
	}
	if !f.opt.Wait || !f.mayHold() {
		e.Close()
	}
	return err == nil && outcome == CaughtUp
}

// announce says that a log's offsets start again, when they are about to.
func (f *Follower) announce(g *generation) {
	l, id := g.log, g.entry.ID()
	if g.begun || g.late && g.entry.Size() == 0 && l.read != id {
		return
	}
	switch {
	case !f.opt.Wait || !g.late || g.entry.Place().Offset > 0 || l.read == checkpoint.FileID{}:
	case l.read == id:
		f.reader.Notify(l.file, truncatedNotice)
	default:
		f.reader.Notify(l.file, replacedNotice)
	}
	if g.begun = true; !g.entry.Rotated() || l.read != l.present {
		l.read = id
	}
}

// stumble deals with the error of a turn.
func (f *Follower) stumble(g *generation, err error) {
	switch {
	case errors.Is(err, checkpoint.ErrChanged) && (f.opt.Wait || f.surveys < maxAttempts):
		g.entry.Doubt()
		g.due, g.family.heldUp, f.stale = true, f.rounds, true
	case f.opt.Wait && mayPass(err):
		g.entry.Close() // a stale handle stays so
		g.due = false   // each survey tries again
		f.await(g.log, err)
	case g.entry.Rotated() || g.log.file.Found:
		g.abandoned = true
		f.release(g)
		f.reader.Fail(g.log.file, err)
	default:
		f.release(g)
		f.fail(g.log, err)
	}
}

// mayPass reports whether an error may go away by itself: logrotate creates a
// file before it sets its owner, and a server may be restarting.
func mayPass(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.ESTALE) ||
		errors.Is(err, syscall.EMFILE) || errors.Is(err, syscall.ENFILE)
}

// mayHold reports whether there are descriptors to spare for idle files.
func (f *Follower) mayHold() bool { return f.ledger.Held() < f.maxHeld }

func (f *Follower) release(g *generation) {
	f.reader.Release(g.entry)
	g.entry.Close()
}

// skipOld passes over what is there, and reports whether it got through.
func (f *Follower) skipOld(ctx context.Context) bool {
	for _, g := range f.generations {
		if ctx.Err() != nil {
			return false
		}
		e, size := g.entry, g.entry.Size()
		e.Advance(checkpoint.Place{Offset: size})
		// The error of a file that will not open is left to its turn.
		if text, err := e.Text(); err == nil && size > 0 {
			err = f.reader.Skip(Turn{File: g.log.file, Entry: e, Text: io.NewSectionReader(text, 0, size)})
			if err != nil && ctx.Err() == nil {
				f.stumble(g, err)
			}
		}
		if !f.mayHold() {
			e.Close()
		}
	}
	return ctx.Err() == nil
}

// Conclude gives a last turn to the generations that are wanted. It is for a run
// that has stopped waiting, and that no other will go on from.
func (f *Follower) Conclude(wanted func(*checkpoint.Entry) bool) {
	for _, g := range f.generations {
		if g.log.closed || g.abandoned || !wanted(g.entry) {
			continue
		}
		if text, err := g.entry.Text(); err == nil {
			if _, err := f.reader.Read(Turn{File: g.log.file, Entry: g.entry, Text: text, Last: true}); err != nil {
				f.reader.Fail(g.log.file, err)
			}
		}
		f.release(g)
	}
}
