package automaton

import (
	"math"

	"github.com/kmpgrep/kmpgrep/internal/simd"
	"github.com/kmpgrep/kmpgrep/internal/skip"
)

const (
	// lookupCost is the cycles that it takes to look up a mark and count it.
	lookupCost = 40
	// Beyond one mark in joinsGap bytes, it pays to drop in bulk those that
	// lack a boundary.
	joinsGap = 256
	// A batch of batchSize matches spreads the cost of passing them on.
	batchSize = 32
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
	batch  batch
}

func newSpotter(plan *skipPlan, engine engine, out *output) *spotter {
	return &spotter{
		plan: plan, engine: engine, out: out,
		pace: pace{tuner: skip.NewTuner(plan.filter)}, marker: newMarker(max(plan.reach(), headSize)), batch: batch{limit: batchSize},
	}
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
			s.marked = float64(s.out.addMarks(s.plan.lexicon.exact, m, at)) / float64(m.size)
		case s.pace.plain.pass():
			s.step(text, at, from, from+m.size)
		case s.marksMatches():
			s.emitMarks(at)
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
	return s.out.tally.on && exact != nil && !s.marker.padded && s.marked*lookupCost > exact.Cost
}

// marksMatches reports whether the matches of the stretch are likely to be many,
// and of one keyword that is marked exactly.
func (s *spotter) marksMatches() bool {
	l := s.plan.lexicon
	return s.pace.thorough.left > 0 && len(l.terms) == 1 && l.exact != nil && !s.marker.padded && !s.out.tally.on
}

// emitMarks reports those matches, which need no lookup.
func (s *spotter) emitMarks(at int64) {
	m, out, t := &s.marker, s.out, &s.plan.lexicon.terms[0]
	s.plan.lexicon.exact.Mark(0, m.marks(), m.text)
	at += int64(m.from)
	matches, length, pattern, reverse := 0, int64(len(t.text)), t.rank.pattern(), t.rank.reverse()
	for words := m.list(simd.AllGroups); len(words) > 0; matches++ {
		mark, last := m.takeFirst(words[0])
		words = words[last:]
		if start := at + int64(mark); start < out.floor {
			words = m.dropBefore(words, out.floor-at)
		} else if !out.yield(Match{start, start + length, pattern, 0, reverse}) {
			out.stopped = true
			clear(m.marks())
			return
		}
	}
	s.pace.learn(m.size, matches, matches, false)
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
	m, l := &s.marker, s.plan.lexicon
	groups, marks := s.pace.mark(m), 0
	if groups == 0 {
		s.marked = 0
		s.pace.learn(m.size, 0, 0, false)
		return
	}
	if l.joins != nil && s.marked*joinsGap > 1 && m.from > 0 && !m.padded {
		marks = countMarks(m.marks())
		l.joins.unmark(m.marks(), text[m.from-1:])
	}
	marks = max(marks, s.lookUp(text, at, m.list(groups)))
	s.marked = float64(marks) / float64(m.size)
}

// lookUp reports the matches at the marks of some words, a batch at a time, and
// returns how many marks it saw.
func (s *spotter) lookUp(text []byte, at int64, words []uint8) int {
	m, b := &s.marker, &s.batch
	b.marks, b.credit = 0, m.size/2+maxTermLength
	matches := 0
	for len(words) > 0 {
		floor := s.out.floor
		words = b.fill(s.plan.lexicon, m, words, text[m.from:])
		s.out.emitBatch(at+int64(m.from), b.hits[:b.size], s.plan.lexicon.terms)
		matches += b.size
		if b.limit = min(2*b.limit, batchSize); s.out.floor != floor {
			b.limit, words = 1, m.dropBefore(words, s.out.floor-at-int64(m.from))
		}
		if len(words) > 0 && (b.credit < 0 || s.out.stopped) {
			s.giveUp(text, at, m.from+m.first(words[0]))
			return b.marks
		}
	}
	s.pace.learn(m.size, b.marks, matches, false)
	return b.marks
}

// giveUp leaves the rest of the stretch to the engine.
func (s *spotter) giveUp(text []byte, at int64, from int) {
	m := &s.marker
	if clear(m.marks()); !s.out.stopped {
		s.step(text, at, from, m.from+m.size)
		s.pace.learn(m.size, m.size, 0, true)
	}
}

// A hit is a match in a stretch: its start there, and the index of its term.
type hit struct{ start, term uint16 }

// A batch is some of the matches of a stretch.
type batch struct {
	hits   [batchSize + maxChain]hit
	size   int
	limit  int // of size; low while matches are being skipped
	marks  int // seen in the stretch
	credit int // for the comparisons that a match does not repay
}

// fill takes the marks of some words until the batch is full or out of credit.
// It returns the words that still have marks. Text is the rest of the chunk.
func (b *batch) fill(l *lexicon, m *marker, words []uint8, text []byte) []uint8 {
	size, credit := 0, b.credit
	for len(words) > 0 && size < b.limit && credit >= 0 {
		mark, last := m.takeFirst(words[0])
		words = words[last:]
		b.marks++
		h := headOf(m.text[mark:])
		from, to := l.candidates(h)
		for credit -= 1 + to - from; from < to; from++ {
			t := &l.terms[from]
			if !t.begins(h) || mark+len(t.text) > len(text) {
				continue
			}
			if len(t.text) > headSize {
				n := l.agreement(t, text[mark:])
				if credit -= n / 4; n < len(t.text) {
					continue
				}
			}
			b.hits[size] = hit{uint16(mark), uint16(from)}
			size, credit = size+1, credit+4
		}
	}
	b.size, b.credit = size, credit
	return words
}
