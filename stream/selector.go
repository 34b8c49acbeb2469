package stream

import (
	"math"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// An Overlap says what becomes of matches that share a position.
type Overlap uint8

const (
	// KeepAll selects every match.
	KeepAll Overlap = iota
	// KeepApart selects leftmost-longest matches that do not overlap.
	KeepApart
	// KeepIntersecting selects the matches that overlap another.
	KeepIntersecting
)

// A verdict is what a window can tell of a match.
type verdict uint8

const (
	fail verdict = iota
	pass
	unknown // until more is read
)

// An outcome is how a selector took some matches.
type outcome uint8

const (
	taken   outcome = iota
	stalled         // one needs text after the window, and must be offered again
	enough          // the sink wants no more
)

const notStalled = math.MaxInt64

// A selector passes the matches that count to a sink, each once and in order.
type selector struct {
	overlap   Overlap
	circular  bool
	sink      sink
	plain     *hitSink // the sink, if it takes whole batches
	flanks    flanks
	sequences bool
	judges    bool // whether a match can fail, or have to wait

	last  automaton.Match // only the matches that follow it are still to be taken
	stall int64           // the start of the match that stalled this window

	held    automaton.Match // waits to learn whether others overlap it
	holding bool
	reach   int64 // the furthest end so far, of the matches that count for overlaps
}

func (s *selector) reset(scanner *Scanner, p *part, out sink) {
	opt := &scanner.opt
	*s = selector{
		overlap:   opt.Overlap,
		circular:  opt.Circular && p.records != fastx.None,
		sink:      out,
		flanks:    newFlanks(opt, p),
		sequences: p.records != fastx.None,
		judges:    opt.Circular || opt.Flank > 0,
		last:      automaton.Match{Start: p.lead, Pattern: p.origin.Patterns - 1, Reverse: true},
		stall:     notStalled,
		reach:     p.lead + p.origin.Reach,
	}
	if hits, ok := out.(*hitSink); ok && s.passesFirst() && hits.plain() {
		s.plain = hits
	}
}

// bookmark returns where the search stands, given a cursor at its horizon. A
// match that is held starts there, and overlaps none before it.
func (s *selector) bookmark(c *cursor) Bookmark {
	b := Bookmark{Position: c.Position}
	if !s.holding {
		b.Reach = max(s.reach-c.at, 0)
		if s.last.Start == c.at {
			b.Patterns = s.last.Pattern + 1
		}
	}
	return b
}

// passesFirst reports whether any match at all means that one is selected.
func (s *selector) passesFirst() bool { return !s.judges && s.overlap == KeepAll }

func (s *selector) take(w *window, matches []automaton.Match) outcome {
	for i := range matches {
		m := &matches[i]
		if m.Start <= s.last.Start && !follows(m, &s.last) {
			continue
		}
		if s.plain != nil { // all that follow are new as well
			if s.last = matches[len(matches)-1]; !s.plain.matchPlain(w, matches[i:]) {
				return enough
			}
			break
		}
		v := pass
		if s.judges {
			if v = s.judge(w, m); v == unknown {
				s.stall = m.Start
				return stalled
			}
		}
		s.last = *m
		if v == pass && !s.admit(w, m) {
			return enough
		}
	}
	return taken
}

// follows reports whether m comes after last in the order of matches.
func follows(m, last *automaton.Match) bool {
	switch {
	case m.Start != last.Start:
		return m.Start > last.Start
	case m.Pattern != last.Pattern:
		return m.Pattern > last.Pattern
	default:
		return m.Reverse && !last.Reverse
	}
}

// judge looks at what lies around a match.
func (s *selector) judge(w *window, m *automaton.Match) verdict {
	if s.circular {
		if r := w.recordAt(m.Start); m.Start >= r.End || m.End-m.Start > r.End-r.Start {
			return fail
		}
	}
	if _, known := s.flanks.after(w, m); !known {
		return unknown
	}
	return pass
}

// admit applies the rule for overlaps. It returns false if the sink has.
func (s *selector) admit(w *window, m *automaton.Match) bool {
	switch s.overlap {
	case KeepApart:
		if s.holding && m.Start > s.held.Start && !s.release(w) {
			return false
		}
		if s.holding && m.End > s.reach || m.Start >= s.reach {
			s.held, s.holding, s.reach = *m, true, m.End
		}
		return true
	case KeepIntersecting:
		overlaps := m.Start < s.reach
		s.reach = max(s.reach, m.End)
		if !overlaps {
			s.held, s.holding = *m, true
			return true
		}
		return (!s.holding || s.release(w)) && s.sink.match(w, m)
	default:
		return s.sink.match(w, m)
	}
}

func (s *selector) release(w *window) bool {
	s.holding = false
	return s.sink.match(w, &s.held)
}

// leave ends a window, in which the matcher has reported all that starts before
// settled. It returns false if the sink has.
func (s *selector) leave(w *window, settled int64) bool {
	if s.stall != notStalled {
		settled, s.stall = s.stall, notStalled
	}
	if s.sequences {
		settled = max(settled, w.closedRecords())
	}
	if settled > s.last.Start { // a file that is rewritten could show a new match behind the sink
		s.last = automaton.Match{Start: settled, Pattern: -1}
	}
	switch {
	case !s.holding:
	case s.overlap == KeepApart && settled > s.held.Start:
		if !s.release(w) {
			return false
		}
	case s.overlap == KeepIntersecting && settled >= s.held.End:
		s.holding = false
	default:
		settled = s.held.Start
	}
	return s.sink.leave(w, settled)
}
