package checkpoint

import (
	"bytes"
	"math"
	"slices"
)

// newcomers makes updates for the files that no entry has taken: first the
// generations that logs have had since the last survey, then the named files,
// which are logs themselves, and last the bystanders.
func (m *matching) newcomers(named []string) {
	known := make([]string, 0, len(m.ledger.byLog))
	for _, e := range m.ledger.entries {
		if m.ledger.byLog[e.log][0] == e {
			known = append(known, e.log)
			m.between(e.log)
		}
	}
	for _, log := range named {
		if f := m.view.byPath[log]; f != nil && f.claim == nil && !m.unfinished(f) {
			m.add(f, log, current)
		}
	}
	for _, log := range known { // a log goes on even if this run is not about it
		if f := m.view.byPath[log]; f != nil && f.claim == nil && slices.ContainsFunc(m.ledger.byLog[log], isCurrent) && !m.unfinished(f) {
			m.add(f, log, current)
		}
	}
	if m.view.unsteady { // what seems a bystander may have been at the log's name meanwhile
		return
	}
	for _, log := range slices.Concat(named, known) {
		for _, g := range m.view.generations[log] {
			if g.claim == nil && !m.unfinished(g) {
				m.add(g, log, ignored)
			}
		}
	}
}

func isCurrent(e *Entry) bool { return e.role == current }

// between deals with the new files that are named like generations of a known log.
func (m *matching) between(log string) {
	since, stays := m.lastSeen(log)
	quiet := stays != nil && stays.mark.length > 0 // no generation can have come and gone
	if earlier, unsure := m.ledger.unsure[log]; unsure {
		since, quiet, m.stirred = min(since, earlier), false, true
	}
	if m.since != nil {
		m.since[log] = since
	}
	there, generations := m.view.byPath[log], m.view.generations[log]
	truncated := stays == nil && there != nil && there.claim == nil && m.ledger.byID[there.stamp.id] != nil
	for i, g := range generations {
		if g.claim != nil || m.unfinished(g) {
			continue
		}
		sure := surelyNamedAfter(g.path, log)
		// The clock is coarse, so a tie counts if the file cannot have been there before.
		recent := g.stamp.modified > since ||
			g.stamp.modified == since && (m.ledger.complete || g.stamp.id.born > m.ledger.byLog[log][0].stamp.id.born)
		mayBeCopy := stays != nil || truncated && i == len(generations)-1
		switch {
		case g.named && !sure && (stays != nil || there == nil || m.isLog(g, log)):
		case mayBeCopy && m.content(g).begins(m.content(there)):
			m.add(g, log, copied)
		case recent && !quiet && (sure || !m.isLog(g, log)):
			m.add(g, log, rotated)
		}
	}
}

// lastSeen returns the time of the last generation that the ledger knew of a
// log, and its entry if it is still at the log's name.
func (m *matching) lastSeen(log string) (since int64, stays *Entry) {
	since = math.MinInt64
	caught := int64(math.MaxInt64) // so none is recent if the log has never been searched
	for _, e := range slices.Backward(m.ledger.byLog[log]) {
		switch u := m.claims[e]; {
		case e.role == current && u == nil:
			return e.stamp.modified, nil
		case e.role == current && u.role == current && u.log == log:
			return e.stamp.modified, e
		case e.role == current:
			return min(e.stamp.modified, u.stamp.modified), nil
		case e.adopted && !e.verified: // since the last survey, and others may have got by before it
			caught = min(caught, e.stamp.modified)
		case e.role == rotated:
			since = max(since, e.stamp.modified)
		}
	}
	if since == math.MinInt64 {
		return caught, nil
	}
	return since, nil
}

// isLog reports whether a file that is named like a generation of a log is a log
// itself: the ledger knows it as one, or its last file has been rotated to a name
// that is not the other log's, as app2.log's is to app2.log.1.
func (m *matching) isLog(g *file, log string) bool {
	if slices.ContainsFunc(m.ledger.byLog[g.path], isCurrent) {
		return true
	}
	for _, e := range m.ledger.byLog[log] {
		if e.path == g.path && e.role == ignored {
			return !surelyNamedAfter(g.path, log) && m.claims[e] == nil
		}
	}
	return false
}

// unfinished reports whether a file is the compressed form of one that is still
// beside it. It may be half written, and it holds nothing new.
func (m *matching) unfinished(f *file) bool {
	plain := uncompressed(f.path)
	if plain == f.path {
		return false
	}
	twin := m.view.byPath[plain]
	if twin == nil || twin.stamp.id.born > f.stamp.id.born {
		return false
	}
	// An empty one is not read: its first bytes could come just after it was taken for plain.
	return f.stamp.size == 0 || bytes.HasPrefix(m.content(twin).head(), m.content(f).head())
}

// add makes a new entry for f.
func (m *matching) add(f *file, log string, r role) {
	mark, compressed, err := m.content(f).describe(f.stamp.size)
	f.claim = &update{record: record{path: f.path, log: log, role: r, compressed: compressed, unread: true, stamp: f.stamp, mark: mark}}
	m.fresh = append(m.fresh, f.claim)
	// A bystander that only grows is no sign of a rotation.
	if r != ignored {
		m.stirred, m.disturbed = true, m.disturbed || err == ErrChanged
	}
}
