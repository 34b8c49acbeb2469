package automaton

import (
	"bytes"
	"math/bits"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// A mismatchFinder finds motifs that may differ from a Sequence by substitutions
// alone. Filters name the pairs of start and motif that may match, and each pair
// is compared in full.
type mismatchFinder struct {
	tables *motifTables
	survey *survey
	seeds  *Matcher // nil if there are none
	marks  [sweepStretch / 64]uint64
}

func (t *motifTables) newEngine(out *output) engine {
	e := newInexact(t.shape, out)
	f := &mismatchFinder{tables: t, survey: &e.survey}
	if t.seeds != nil {
		f.seeds = t.seeds.NewMatcher(f.seedFound)
	}
	e.finder = f
	return e
}

func (f *mismatchFinder) open(floor int64) place {
	t, input := f.tables, &f.survey.input
	open := place{start: max(floor, input.end()-int64(t.leastReach)+1)}
	if t.leastReach == t.mostReach {
		return open
	}
	for i := range t.motifs {
		m := &t.motifs[i]
		for start := max(floor, input.end()-int64(m.reach())+1); start < open.start; start++ {
			if (!m.atStart || f.survey.startsRecord(start)) && t.mismatches(m, input.since(start)) <= t.limit {
				open = place{start, m.rank}
			}
		}
	}
	return open
}

func (f *mismatchFinder) gather() {
	t, s := f.tables, f.survey
	for i := 0; i < len(t.swept) && !s.full; i++ {
		f.sweep(&t.swept[i])
	}
	if len(t.anchored) > 0 {
		s.records(t.shape.span, f.tryEnds)
	}
	if f.seeds != nil {
		text := s.input.since(s.from)
		findSeeds(f.seeds, text[:min(len(text), int(s.to-s.from)+t.seedReach)])
	}
}

// sweep tests one motif at every start of the stretch.
func (f *mismatchFinder) sweep(sweep *sweep) {
	s, m := f.survey, &f.tables.motifs[sweep.motif]
	text := s.input.since(s.from)
	starts := min(int(s.to-s.from), len(text)-len(m.cells)+1)
	if len(sweep.lookups) == 0 || starts <= 0 {
		for i := range starts {
			f.compare(m, s.from+int64(i))
		}
		return
	}
	// The last group may reach into the history's padding. What stands there
	// bears only on starts that compare turns down.
	marks := f.marks[:(starts+simd.Group-1)/simd.Group*(simd.Group/64)]
	simd.MarkNear(marks, text[:cap(text)], sweep.lookups, f.tables.limit)
	for i, word := range marks {
		for marks[i] = 0; word != 0; word &= word - 1 {
			f.compare(m, s.from+int64(64*i+bits.TrailingZeros64(word)))
		}
	}
}

// tryEnds tests the anchored motifs on one record.
func (f *mismatchFinder) tryEnds(start, end int64) {
	t := f.tables
	record := f.survey.input.since(start)[:end-start]
	for _, i := range t.anchored {
		m := &t.motifs[i]
		at := len(record) - len(m.cells)
		if m.atStart {
			at = min(at, 0)
		}
		if at >= 0 && (t.trace != nil || countMisses(m.cells, record[at:][:len(m.cells)], t.limit) <= t.limit) {
			f.compare(m, start+int64(at))
		}
	}
}

func (f *mismatchFinder) seedFound(seed Match) bool {
	use := f.tables.seedUses[seed.Pattern]
	f.compare(&f.tables.motifs[use.motif], f.survey.from+seed.Start-int64(use.at))
	return !f.survey.full
}

// compare adds the match of a motif at start, if there is one in the stretch.
func (f *mismatchFinder) compare(m *motif, start int64) {
	t, s, end := f.tables, f.survey, start+int64(len(m.cells))
	if start < s.from || start >= s.to || end > s.input.end() || m.atStart && !s.startsRecord(start) || m.atEnd && !s.endsRecord(end) {
		return
	}
	text := s.input.since(start)[:len(m.cells)]
	mismatches := t.mismatches(m, text)
	if t.trace != nil {
		t.trace.compared(place{start, m.rank}, text, mismatches, t.limit)
	}
	if mismatches <= t.limit && bytes.IndexByte(text, '\n') < 0 {
		s.add(place{start, m.rank}, end, mismatches)
	}
}

// mismatches compares text, which is no longer than the motif, with its first
// positions. One mismatch in an exact end counts as too many.
func (t *motifTables) mismatches(m *motif, text []byte) int {
	count := countMisses(m.cells, text, t.limit)
	if count == 0 || count > t.limit {
		return count
	}
	first, last := t.exact.on(m.rank)
	head, tail := min(first, len(text)), min(len(m.cells)-last, len(text))
	if countMisses(m.cells, text[:head], 0)+countMisses(m.cells[tail:], text[tail:], 0) > 0 {
		return t.limit + 1
	}
	return count
}

// countMisses stops counting above limit. It looks at that only after every few
// positions, as the processor could not foresee where.
func countMisses(cells []letterSet, text []byte, limit int) (count int) {
	const few = 8
	for ; len(text) >= few && count <= limit; cells, text = cells[few:], text[few:] {
		c, t := (*[few]letterSet)(cells), (*[few]byte)(text)
		count += c[0].misses(t[0]) + c[1].misses(t[1]) + c[2].misses(t[2]) + c[3].misses(t[3]) +
			c[4].misses(t[4]) + c[5].misses(t[5]) + c[6].misses(t[6]) + c[7].misses(t[7])
	}
	if count <= limit {
		for i, b := range text {
			count += cells[i].misses(b)
		}
	}
	return count
}

// misses returns 1 if the set lacks a byte's letter, and else 0.
func (s letterSet) misses(b byte) int { return int((uint64(s&letterOf[b]) - 1) >> 63) }

func (t *tracer) compared(p place, text []byte, mismatches, limit int) {
	const compare = "compare %v with %q at %d: "
	if mismatches > limit {
		t.printf(compare+"mismatches > %d", p.rank, text, p.start, limit)
	} else {
		t.printf(compare+"mismatches = %d", p.rank, text, p.start, mismatches)
	}
}
