package automaton

import (
	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/simd"
	"github.com/kmpgrep/kmpgrep/internal/skip"
)

// Beyond one mark in plainGap bytes, stepping through them all is as fast.
const plainGap = 6

// A skipper steps an engine through only those parts of a chunk that its plan
// marks. The engine reads no byte twice, so the search stays linear.
type skipper struct {
	plan   *skipPlan
	engine engine
	out    *output

	text []byte // the chunk
	at   int64  // its offset
	read int    // the engine has read or skipped text[:read]

	pace      pace
	marker    marker
	wideMarks []uint64
}

func newSkipper(plan *skipPlan, engine engine, out *output) *skipper {
	s := &skipper{plan: plan, engine: engine, out: out, pace: pace{tuner: skip.NewTuner(plan.filter)}, marker: newMarker(plan.reach())}
	if plan.wide != nil {
		s.wideMarks = make([]uint64, stretchWords)
	}
	return s
}

func (s *skipper) scan(text []byte, at int64, final bool) {
	s.text, s.at, s.read = text, at, 0
	s.visit(-1, -1) // the partial matches of the last chunk

	end := len(text)
	if !final { // the filter would miss a partial match that starts later
		end -= min(s.marker.reach, s.plan.span-1)
	}
	from := 0
	for ; end > s.marker.reach && !s.out.stopped; from += s.marker.size {
		if from = s.out.wanted(at, from, end); from == end {
			break
		}
		if s.marker.move(text, from, end); s.pace.plain.pass() {
			s.visit(from, from+s.marker.size-1)
		} else {
			s.visitMarks()
		}
	}
	if !s.out.stopped {
		s.visit(from, watchAll)
	}
	s.text, s.marker.text = nil, nil
}

// visit finds the matches with marks from first to last, given that those with
// earlier marks are found. It returns how many bytes the engine read.
func (s *skipper) visit(first, last int) int {
	if start := first - s.plan.lead; start > s.read {
		if s.plan.wholeChars {
			start = chars.Start(s.text, start)
		}
		if start > s.read {
			s.engine.restart(s.at + int64(start))
			s.read = start
		}
	}
	n := s.engine.step(s.text[s.read:], s.at+int64(s.read), last-s.read)
	s.read += n
	return n
}

// visitMarks visits the marks of the stretch.
func (s *skipper) visitMarks() {
	m := &s.marker
	groups := s.pace.mark(m)
	if s.plan.wide != nil {
		s.markWide(m.marks(), m.from)
		groups = simd.AllGroups
	}
	visits, stepped := 0, 0
	for words := m.list(groups); len(words) > 0; {
		mark, last := m.takeFirst(words[0])
		words = words[last:]
		if mark += m.from; s.at+int64(mark) >= s.out.floor {
			visits, stepped = visits+1, stepped+s.visit(mark, mark)
		}
	}
	s.pace.learn(m.size, visits, 0, visits > m.size/plainGap || stepped > m.size-m.size/8 && visits > m.size/thoroughGap)
}

func (s *skipper) markWide(marks []uint64, from int) {
	if s.asciiAround(from, from+64*len(marks)) {
		return
	}
	wide := s.wideMarks[:len(marks)]
	s.plan.wide.Mark(wide, s.marker.text, true)
	for i, word := range wide {
		if word != 0 && from+64*i < len(s.text) && !s.asciiAround(from+64*i, from+64*(i+1)) {
			marks[i] |= word
		}
	}
	clear(wide)
}

func (s *skipper) asciiAround(from, to int) bool {
	return simd.IsASCII(s.text[max(from-s.plan.span, 0):min(to+s.plan.span, len(s.text))])
}
