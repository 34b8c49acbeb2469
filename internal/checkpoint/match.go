package checkpoint

import (
	"cmp"
	"slices"
)

// An update is what an entry is to become.
type update struct {
	entry *Entry // nil for a file that is new to the ledger
	record
}

// A matching pairs the entries of a ledger with the files of a view. It changes
// neither the ledger nor the disk, so it can be made again.
type matching struct {
	ledger *Ledger
	view   *view
	claims map[*Entry]*update
	fresh  []*update
	since  map[string]int64 // for Ledger.unsure; nil if the view is steady

	updates   []*update // within a log, oldest first
	lost      []*Entry
	stirred   bool // a file has come, gone or moved
	disturbed bool // one did so meanwhile
}

// match takes the surest evidence first. Where it is in doubt, it has a file
// searched again rather than passed over.
func (l *Ledger) match(v *view) *matching {
	m := &matching{ledger: l, view: v, claims: make(map[*Entry]*update, len(l.entries))}
	if v.unsteady {
		m.since = map[string]int64{}
	}
	for _, e := range l.entries {
		m.byIdentity(e)
	}
	for _, e := range l.entries {
		m.doubt(e)
	}
	orphans := m.orphans()
	for _, e := range orphans {
		m.byContent(e)
	}
	m.elsewhere(m.orphans())
	for _, e := range l.entries {
		m.byOpenFile(e)
		m.byTime(e)
	}
	for _, e := range m.orphans() {
		m.giveUp(e)
	}
	m.stirred = m.stirred || len(orphans) > 0
	m.newcomers(v.named)
	for _, e := range l.entries {
		if u := m.claims[e]; u != nil {
			m.updates = append(m.updates, u)
		}
	}
	m.updates = slices.DeleteFunc(append(m.updates, m.fresh...), m.pointless())
	return m
}

func (m *matching) content(f *file) content { return m.ledger.content(f.path) }

// byIdentity gives an entry the file that it had, if that still begins alike.
// Nothing is concluded from a file that cannot be read.
func (m *matching) byIdentity(e *Entry) {
	f := m.view.byID[e.stamp.id]
	switch {
	case f == nil && m.view.hidden(e.path):
		m.claims[e] = &update{e, e.record}
	case f == nil || f.claim != nil:
	case f.stamp != e.stamp && !e.role.searched(): // it is judged afresh
	case f.stamp == e.stamp && (e.verified || e.compressed), m.content(f).check(e.mark) != ErrChanged:
		if e.role != ignored || !f.named {
			m.claim(e, f)
		}
	}
}

// doubt undoes the claim of a log that was copied and truncated, and has grown
// again from the same beginning. It shows in a copy that goes on otherwise.
func (m *matching) doubt(e *Entry) {
	f := m.view.byID[e.stamp.id]
	if e.role != current || f == nil || f.claim != m.claims[e] || f.stamp == e.stamp || f != m.view.byPath[e.log] || e.mark.length == 0 {
		return
	}
	for _, g := range m.view.generations[e.log] {
		if g.claim == nil && g.stamp.modified >= e.stamp.modified && surelyNamedAfter(g.path, e.log) && m.diverges(e, g, f) {
			f.claim = nil
			m.claim(e, g)
			return
		}
	}
}

// diverges reports whether g goes on from an entry otherwise than f does.
func (m *matching) diverges(e *Entry, g, f *file) bool {
	return !m.unfinished(g) && m.content(g).bears(e.mark) && !m.content(g).begins(m.content(f))
}

// orphans returns the entries that have no file. Those that are searched come
// first, and of them the longest, which can match the fewest files.
func (m *matching) orphans() (orphans []*Entry) {
	for _, e := range m.ledger.entries {
		if m.claims[e] == nil && e.mark.length > 0 {
			orphans = append(orphans, e)
		}
	}
	slices.SortStableFunc(orphans, func(a, b *Entry) int {
		return cmp.Or(trueFirst(a.role.searched(), b.role.searched()), cmp.Compare(b.mark.length, a.mark.length))
	})
	return orphans
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// available reports whether an entry may take a file: one that is searched may
// take a copy that another entry stands for.
func (m *matching) available(e *Entry, f *file) bool {
	switch {
	case f == nil, e.role == ignored && f.named, e.role == copied && f.stamp.id == e.stamp.id:
		return false
	case f.claim == nil:
		return !m.unfinished(f)
	}
	return e.role.searched() && (f.claim.role == copied || f.claim.role == ignored && f.stamp.modified >= e.stamp.modified)
}

// byContent looks for an entry's content among its log's generations, and in
// the file that has taken its name.
func (m *matching) byContent(e *Entry) {
	successor := m.view.byPath[e.path]
	if e.role == current {
		successor = m.view.byPath[e.log]
	}
	// A follower without a state reads every new file from its start.
	longerCopy := m.ledger.store != nil && (e.role == current || e.file == nil) &&
		m.available(e, successor) && m.content(successor).bears(e.mark)
	candidates := slices.Clone(m.view.generations[e.log])
	slices.SortStableFunc(candidates, func(a, b *file) int {
		return trueFirst(a.stamp.modified >= e.stamp.modified, b.stamp.modified >= e.stamp.modified)
	})
	for _, g := range candidates {
		if !m.available(e, g) || g.named && !m.plausible(e, g) {
			continue
		}
		if longerCopy && m.diverges(e, g, successor) || !longerCopy && m.content(g).bears(e.mark) {
			m.claim(e, g)
			return
		}
	}
	if longerCopy {
		m.claim(e, successor)
	}
}

// plausible reports whether more than its content speaks for a named file being
// an entry's: a few bytes can be alike in two logs.
func (m *matching) plausible(e *Entry, f *file) bool {
	return e.mark.length >= window || f.stamp.modified == e.stamp.modified || uncompressed(f.path) != f.path ||
		surelyNamedAfter(f.path, e.log) || m.view.byPath[e.log] != nil && namedAfter(f.path, e.log)
}

// claim makes f the file of an entry.
func (m *matching) claim(e *Entry, f *file) *update {
	if f.claim != nil {
		delete(m.claims, f.claim.entry)
	}
	u := &update{e, e.record}
	f.claim, m.claims[e], u.path, u.stamp = u, u, f.path, f.stamp
	m.stirred = m.stirred || f.path != e.path || f.stamp.id != e.stamp.id
	if e.mark.length == 0 && f.stamp != e.stamp { // from now on it can be known by its content
		u.mark, u.compressed, _ = m.content(f).describe(f.stamp.size)
		m.stirred = true // a copy that was made meanwhile would be all that shows a truncation
	} else if f.stamp != e.stamp {
		_, u.compressed, _ = m.content(f).describe(0)
	}
	switch {
	case !e.role.searched():
	case f == m.view.byPath[e.log]:
		u.role = current
	case f.named && m.view.byPath[e.log] == nil && !namedAfter(f.path, e.log) && e.role == current:
		u.log = f.path // the log itself has been renamed
	default:
		u.role = rotated
	}
	// Compression changes a file's size, but keeps its time unless it was written to.
	grown := f.stamp.size != e.stamp.size && (u.compressed == e.compressed || f.stamp.modified != e.stamp.modified)
	u.unread = u.unread || grown || u.role != e.role && !e.compressed // an unfinished last line waits no longer
	return u
}

// pointless tells the updates that only stand beside a log which is forgotten.
func (m *matching) pointless() func(*update) bool {
	searched := map[string]bool{}
	for _, u := range slices.Concat(m.updates, m.fresh) {
		searched[u.log] = searched[u.log] || u.role.searched()
	}
	return func(u *update) bool { return !searched[u.log] && u.role == ignored }
}
