package checkpoint

import (
	"cmp"
	"iter"
	"slices"
	"time"
)

// A survey that a rotation disturbs is made again, after a pause that lets the
// rotation end. The last is taken as it is.
const (
	maxSurveys  = 8
	surveyPause = 2 * time.Millisecond
)

// An Input is a file to search.
type Input struct {
	Name  string // as it was asked for
	Entry *Entry // nil if there is nothing to search
	Err   error  // why there is no file

	// Former says that no name stands for the file. It is an earlier generation of
	// the log at Name.
	Former bool
}

// A Loss is a generation that is gone, and may have held lines not yet searched.
type Loss struct {
	Name  string // of its log
	Entry *Entry
}

// Survey finds out what has become of the files that the ledger knows, and
// makes entries for those at names and for their generations. It returns the
// names in their order, except that a generation with news precedes its log. It
// leaves out the ledger's own files, and may go through names more than once.
func (l *Ledger) Survey(names iter.Seq[string]) (inputs []Input, losses []Loss) {
	m := l.settle(names)
	for _, e := range m.lost {
		if name := m.view.spelling[e.log]; name != "" || m.view.byPath[e.log] != nil {
			losses = append(losses, Loss{cmp.Or(name, e.log), e})
		}
	}
	l.commit(m)
	return l.inputs(m.view), losses
}

// settle returns a matching that no rotation has disturbed, if it can.
func (l *Ledger) settle(names iter.Seq[string]) *matching {
	for attempt := 1; ; attempt++ {
		v := l.look(names)
		l.markHeld(v)
		v.unsteady = attempt == maxSurveys
		m := l.match(v)
		if v.unsteady || !m.stirred || len(l.entries) == 0 || !m.disturbed && v.holds(l.look(names)) {
			return m
		}
		time.Sleep(time.Duration(attempt) * surveyPause)
	}
}

// commit makes the updates of a matching the ledger's entries.
func (l *Ledger) commit(m *matching) {
	for _, e := range l.entries {
		if !e.keepsFile(m.claims[e], m.view) {
			e.Close()
		}
		e.ledger = nil
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	entries := make([]*Entry, 0, len(m.updates))
	for _, u := range m.updates {
		if u.entry == nil {
			u.entry = new(Entry)
		}
		l.changed = l.changed || u.entry.record != u.record
		u.entry.record, u.entry.verified = u.record, true
		entries = append(entries, u.entry)
	}
	l.changed = l.changed || len(entries) != len(l.entries)
	l.index(entries)
	l.complete, l.unsure = true, m.since
}

// searchOrder compares two generations of a log. One whose search has begun comes
// first, since a late write may have made it the newest. Where the clock cannot
// tell, one that was caught came after one that had to be looked for.
func searchOrder(a, b *Entry) int {
	if order := trueFirst(a.role == rotated, b.role == rotated); order != 0 {
		return order
	}
	if begunA, begunB := a.place.Offset > 0, b.place.Offset > 0; begunA || begunB {
		return trueFirst(begunA, begunB)
	}
	return cmp.Or(cmp.Compare(a.stamp.modified, b.stamp.modified), trueFirst(b.adopted, a.adopted))
}

func (l *Ledger) inputs(v *view) []Input {
	entryAt := func(path string) *Entry {
		if f := v.byPath[path]; f != nil && f.claim != nil && f.claim.role.searched() {
			return f.claim.entry
		}
		return nil
	}
	pathOf := make(map[*Entry]string, len(v.named))
	for _, path := range slices.Backward(v.named) {
		pathOf[entryAt(path)] = path
	}
	inputs, listed := make([]Input, 0, len(v.named)), make(map[string]bool, len(v.named))
	add := func(path string) {
		if !listed[path] && v.spelling[path] != "" {
			inputs = append(inputs, Input{Name: v.spelling[path], Entry: entryAt(path), Err: v.faults[path]})
		}
		listed[path] = true
	}
	addLog := func(log string) {
		if listed[log] {
			return
		}
		for _, e := range slices.SortedStableFunc(slices.Values(l.byLog[log]), searchOrder) {
			switch path := pathOf[e]; {
			case e.role != rotated:
			case path == "" && v.spelling[log] != "":
				inputs = append(inputs, Input{Name: v.spelling[log], Entry: e, Former: true})
			case path != "" && e.unread:
				add(path)
			}
		}
		add(log)
	}
	for _, path := range v.named {
		if e := entryAt(path); e != nil && e.role == rotated && e.unread {
			addLog(e.log)
		}
		addLog(path)
	}
	return inputs
}
