package checkpoint

import (
	"path/filepath"
	"slices"
)

// elsewhere looks for the entries' content in all the named files that are new:
// it may have been compressed into another directory, or moved to another disk.
func (m *matching) elsewhere(orphans []*Entry) {
	byHead, spans := map[digest][]*Entry{}, []int64(nil)
	for _, e := range orphans {
		if e.role != ignored {
			byHead[e.mark.head], spans = append(byHead[e.mark.head], e), append(spans, e.mark.span())
		}
	}
	slices.Sort(spans)
	spans = slices.Compact(spans)
	for _, f := range m.view.files {
		if len(spans) == 0 || !f.named || f.claim != nil || m.unfinished(f) {
			continue
		}
		for _, head := range slices.Backward(prefixDigests(m.content(f).head(), spans)) {
			i := slices.IndexFunc(byHead[head], func(e *Entry) bool {
				return f != m.view.byPath[e.log] && m.plausible(e, f) && m.content(f).bears(e.mark)
			})
			if i >= 0 {
				m.claim(byHead[head][i], f)
				byHead[head] = slices.Delete(byHead[head], i, i+1)
				break
			}
		}
	}
}

// byOpenFile keeps an entry that has no name any more, but can still be read.
func (m *matching) byOpenFile(e *Entry) {
	if m.claims[e] == nil && e.outOfSight(m.view) {
		u := &update{e, e.record}
		u.role, u.unread = rotated, e.unread || e.role == current
		m.claims[e] = u
	}
}

// byTime finds a generation that moved on before it could be marked, and has been
// compressed since. That keeps its time.
func (m *matching) byTime(e *Entry) {
	if m.claims[e] != nil || e.role != rotated || e.mark.length > 0 || e.stamp.size == 0 {
		return
	}
	for _, g := range m.view.generations[e.log] {
		if g.stamp.modified == e.stamp.modified && m.available(e, g) {
			m.claim(e, g)
			return
		}
	}
	m.lost, m.stirred = append(m.lost, e), true
}

// giveUp deals with an entry whose content is nowhere.
func (m *matching) giveUp(e *Entry) {
	if e.role == current && m.shortCopy(e) {
		return
	}
	// A generation that has been read to its end expires, as it should.
	expired := !e.unread && (e.role == rotated || e.compressed || m.ledger.isGeneration(e.path))
	if e.role.searched() && !expired {
		m.lost = append(m.lost, e)
	}
}

// shortCopy finds the copy of a log that was truncated, if the log was searched
// between the two. Then the copy is shorter than the mark, and no newer.
func (m *matching) shortCopy(e *Entry) bool {
	if f := m.view.byPath[e.log]; f == nil || f.stamp.id != e.stamp.id || !m.ledger.complete {
		return false
	}
	for _, g := range slices.Backward(m.view.generations[e.log]) {
		if g.stamp.modified > e.stamp.modified || !m.available(e, g) || g.claim != nil && g.claim.role != copied {
			continue
		}
		mark, ok := m.content(g).mark()
		if !ok || mark.length >= e.mark.length || mark.length >= window && mark.head != e.mark.head {
			continue
		}
		u := m.claim(e, g)
		if u.mark = mark; u.place.Offset >= mark.length {
			u.place, u.unread = Place{Offset: mark.length, Line: min(u.place.Line, mark.length)}, false
		}
		return true
	}
	return false
}

// isGeneration reports whether a path is surely named after another log's.
func (l *Ledger) isGeneration(path string) bool {
	for name := range logNames(filepath.Base(path)) {
		if log := filepath.Join(filepath.Dir(path), name); l.byLog[log] != nil && surelyNamedAfter(path, log) {
			return true
		}
	}
	return false
}
