package automaton

import (
	"math/bits"

	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/simd"
	"github.com/kmpgrep/kmpgrep/internal/skip"
)

const (
	// stretch is how many starts are marked at a time: few enough that the text
	// is still in the L1 cache when the engine visits them.
	stretch = 8 << 10
	// Beyond one mark in thoroughGap bytes, a more thorough filter pays.
	thoroughGap = 512
	// Beyond one mark in plainGap bytes, stepping through them all is as fast.
	plainGap = 6
	// maxRest bounds the stretches that pass before the quick filter is tried
	// again, so that one bad patch of input does not slow the rest.
	maxRest = 64
)

// A skipPlan says how to find the places where the engine is needed.
type skipPlan struct {
	filter *skip.Filter
	// wide, if not nil, marks the matches that filter misses because a wildcard
	// took several bytes. It is needed only within span of such a character.
	wide *skip.Filter
	span int
	// lead is the most bytes by which a match can start before its mark.
	lead       int
	wholeChars bool
}

func (p *skipPlan) reach() int {
	if p.wide == nil {
		return p.filter.Reach
	}
	return max(p.filter.Reach, p.wide.Reach)
}

// A skipper steps an engine through only those parts of a chunk that its plan
// marks. The engine reads no byte twice, so the search stays linear.
type skipper struct {
	*skipPlan
	engine engine
	out    *output

	text []byte // the chunk
	at   int64  // its offset
	read int    // the engine has read or skipped text[:read]

	thorough int // stretches left with the thorough filter
	plain    int // stretches left with none
	rest     int // how many the last such rest had

	marks, wideMarks [stretch / 64]uint64
	starts           [stretch + 1]uint16
}

func (s *skipper) scan(text []byte, at int64) {
	s.text, s.at, s.read = text, at, 0
	s.visit(-1, -1) // the partial matches of the last chunk

	end := len(text) - s.reach() // the filter cannot judge later starts
	from := 0
	for from < end && end >= skip.Group && !s.out.stopped {
		from = min(from, end-skip.Group)
		size := min(end-from, stretch) &^ (skip.Group - 1)
		if s.plain > 0 {
			s.plain--
			s.visit(from, from+size-1)
		} else {
			s.visitMarks(from, size)
		}
		from += size
	}
	if !s.out.stopped {
		s.visit(from, watchAll)
	}
	s.text = nil
}

// visit finds the matches with marks from first to last, given that those with
// earlier marks are found. It returns how many bytes the engine read.
func (s *skipper) visit(first, last int) int {
	if start := first - s.lead; start > s.read {
		if s.wholeChars {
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

// visitMarks visits the marks in one stretch, and backs off if they are many.
func (s *skipper) visitMarks(from, size int) {
	marks := s.marks[:size/64]
	s.filter.Mark(marks, s.text[from:], s.thorough > 0)
	if s.wide != nil {
		s.markWide(marks, from)
	}
	starts := s.listMarks()
	visits, stepped := len(starts), 0
	for _, start := range starts {
		stepped += s.visit(from+int(start), from+int(start))
	}

	switch {
	case size < stretch/4: // too little to judge by
	case s.thorough == 0 && visits > size/thoroughGap:
		s.thorough = maxRest
	case visits > size/plainGap || stepped > size-size/8 && visits > size/thoroughGap:
		s.rest = min(2*s.rest+1, maxRest)
		s.plain = s.rest
	default:
		s.thorough, s.rest = max(s.thorough-1, 0), 0
	}
}

// listMarks clears the marks, and returns where they were. Whether a word has
// none, one or two is as good as random, so that is settled without a branch.
func (s *skipper) listMarks() []uint16 {
	const run = 8
	var busy [len(s.marks)]uint8
	words := 0
	for i := 0; i < len(s.marks); i += run {
		m := (*[run]uint64)(s.marks[i:])
		if m[0]|m[1]|m[2]|m[3]|m[4]|m[5]|m[6]|m[7] == 0 {
			continue
		}
		for j, word := range m {
			busy[words%len(busy)] = uint8(i + j)
			words += nonzero(word)
		}
	}
	n := 0
	for _, i := range busy[:words] {
		word, base := s.marks[i], 64*int(i)
		for s.marks[i] = 0; word != 0; word &= word - 1 {
			s.starts[n] = uint16(base + bits.TrailingZeros64(word))
			word &= word - 1
			s.starts[n+1] = uint16(base + bits.TrailingZeros64(word))
			n += 1 + nonzero(word)
		}
	}
	return s.starts[:n]
}

func nonzero(word uint64) int { return int((word | -word) >> 63) }

func (s *skipper) markWide(marks []uint64, from int) {
	if s.asciiAround(from, from+64*len(marks)) {
		return
	}
	wide := s.wideMarks[:len(marks)]
	s.wide.Mark(wide, s.text[from:], true)
	for i, word := range wide {
		if word != 0 && !s.asciiAround(from+64*i, from+64*(i+1)) {
			marks[i] |= word
		}
	}
	clear(wide)
}

func (s *skipper) asciiAround(from, to int) bool {
	return simd.IsASCII(s.text[max(from-s.span, 0):min(to+s.span, len(s.text))])
}
