package automaton

import (
	"math"
	"math/bits"
)

const (
	// lookupCost is the cycles that it takes to look up a mark and count it.
	lookupCost = 20
	// Beyond one mark in joiningGap bytes, it pays to drop in bulk those that
	// lack a boundary before them.
	joiningGap = 256
)

// A spotter looks up the keywords at each mark, which takes no state and finds
// the matches in their order. The engine is left the matches that cross chunks,
// and the stretches in which lookups cost more than its steps would. That keeps
// the search linear.
type spotter struct {
	plan   *skipPlan
	engine engine
	out    *output

	marked float64 // the share of the last stretch's starts that had marks
	pace   pace
	marker marker
}

func newSpotter(plan *skipPlan, engine engine, out *output) *spotter {
	return &spotter{plan: plan, engine: engine, out: out, marker: newMarker(max(plan.reach(), headSize))}
}

func (s *spotter) scan(text []byte, at int64, final bool) {
	end := len(text) // every match that starts before it is whole
	if !final {
		if end -= s.plan.span - 1; end < s.plan.span {
			s.engine.step(text, at, watchAll)
			return
		}
	}
	s.step(text, at, 0, 0) // the partial matches of the last chunk

	m := &s.marker
	for from := 0; !s.out.stopped; from += m.size {
		if from = s.out.wanted(at, from, end); from == end {
			break
		}
		switch m.move(text, from, end); {
		case s.tallies():
			s.marked = float64(s.out.tally.addMarks(s.plan.lexicon.exact, m)) / float64(m.size)
		case s.pace.resting():
			s.step(text, at, from, from+m.size)
		default:
			s.spot(text, at)
		}
	}
	m.text = nil
	if !final && !s.out.stopped {
		s.engine.restart(at + int64(end))
		s.engine.step(text[end:], at+int64(end), watchAll)
	}
}

// tallies reports whether the stretch's matches are to be counted by their marks.
func (s *spotter) tallies() bool {
	exact := s.plan.lexicon.exact
	return s.out.tally != nil && exact != nil && !s.marker.padded && s.marked*lookupCost > exact.Cost
}

// step has the engine report the matches that start before text[to], reading on
// from text[from]. It leaves the engine with no partial match.
func (s *spotter) step(text []byte, at int64, from, to int) {
	s.out.ceiling = at + int64(to)
	s.engine.step(text[from:], at+int64(from), to-from-1)
	s.engine.restart(s.out.ceiling)
	s.out.ceiling = math.MaxInt64
}

// spot reports the matches of the stretch.
func (s *spotter) spot(text []byte, at int64) {
	m := &s.marker
	s.plan.filter.Mark(m.marks(), m.text, s.pace.thorough > 0)
	if joining := s.plan.lexicon.joining; joining != nil && s.marked*joiningGap > 1 && m.from > 0 && !m.padded {
		s.marked = float64(countMarks(m.marks())) / float64(m.size)
		joining.Unmark(m.marks(), text[m.from-1:])
		s.lookUp(text, at)
		return
	}
	s.marked = float64(s.lookUp(text, at)) / float64(m.size)
}

// lookUp reports the matches at the marks, and returns how many marks it saw.
func (s *spotter) lookUp(text []byte, at int64) (marks int) {
	m, l, out := &s.marker, s.plan.lexicon, s.out
	credit := m.size/2 + maxTermLength // for the comparisons that a match does not repay
	for _, i := range m.list() {
		for word := m.take(i); word != 0; word &= word - 1 {
			mark := 64*int(i) + bits.TrailingZeros64(word)
			start := m.from + mark
			if marks++; at+int64(start) < out.floor {
				continue
			}
			if credit < 0 || out.stopped {
				s.giveUp(text, at, start)
				return marks
			}
			h := headOf(m.text[mark:])
			terms := l.candidates(h)
			credit -= 1 + len(terms)
			for j := range terms {
				t := &terms[j]
				end := start + len(t.text)
				if !t.begins(h) || end > len(text) {
					continue
				}
				if len(t.text) > headSize {
					n := l.agreement(t, text[start:])
					if credit -= n / 4; n < len(t.text) {
						continue
					}
				}
				credit += 4
				out.emit(place{at + int64(start), t.rank}, at+int64(end), 0)
			}
		}
	}
	s.pace.learn(m.size, marks, false)
	return marks
}

// giveUp leaves the rest of the stretch to the engine.
func (s *spotter) giveUp(text []byte, at int64, from int) {
	m := &s.marker
	if clear(m.marks()); !s.out.stopped {
		s.step(text, at, from, m.from+m.size)
		s.pace.learn(m.size, m.size, true)
	}
}
