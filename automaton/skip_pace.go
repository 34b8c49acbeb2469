package automaton

import "github.com/kmpgrep/kmpgrep/internal/skip"

const (
	// Beyond one mark in thoroughGap bytes, a more thorough filter pays.
	thoroughGap = 512
	// maxRest bounds the stretches that pass before the quick filter is tried
	// again, so that one bad patch of input does not slow the rest.
	maxRest = 64
)

// A pace backs off from a filter that marks too much: first to a more thorough
// one, then to stepping through every byte, for longer each time.
type pace struct {
	tuner           skip.Tuner
	thorough, plain stint
}

// mark marks a stretch, and returns the groups that may have marks.
func (p *pace) mark(m *marker) uint64 { return p.tuner.Mark(m.marks(), m.text, p.thorough.left > 0) }

// A stint is a number of stretches, which doubles while one follows another.
type stint struct{ left, last int }

func (s *stint) begin() {
	s.last = min(2*s.last+1, maxRest)
	s.left = s.last
}

// pass reports whether the stint holds for one more stretch.
func (s *stint) pass() bool {
	if s.left == 0 {
		return false
	}
	s.left--
	return true
}

// learn takes note of a stretch, of its marks and the matches among them, and of
// whether stepping would have been as fast.
func (p *pace) learn(size, marks, matches int, crowded bool) {
	if p.thorough.left == 0 {
		p.tuner.Learn(size, max(marks-matches, 0))
	}
	switch {
	case size < stretch/4: // too little to judge by
	case p.thorough.left == 0 && marks > size/thoroughGap:
		p.thorough.begin()
	case crowded:
		p.plain.begin()
	default:
		if p.plain.last = 0; !p.thorough.pass() {
			p.thorough.last /= 2
		}
	}
}
