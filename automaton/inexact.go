package automaton

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// minFound is the least room for the matches of one stretch.
const minFound = 2048

// inexact finds motifs: sequences with ambiguity codes or mismatches. It works
// through the starts a stretch at a time. Filters name the pairs of start and
// motif that may match, each pair is compared in full, and the matches are
// sorted.
type inexact struct {
	*motifTables
	out   *output
	input history
	next  place // the matches before it are reported

	from, to int64     // the starts of the current stretch
	found    []finding // its matches; never grown
	full     bool      // some did not fit
	stretch  int64     // shrinks until they do

	seedMatcher *Matcher
	marks       [stretch / 64]uint64
}

// A finding packs a match so that its order is that of the numbers: the start
// in the stretch, the index of the motif, and the mismatches.
type finding uint64

func (f finding) start() int64    { return int64(f >> 40) }
func (f finding) motif() uint32   { return uint32(f >> 8) }
func (f finding) mismatches() int { return int(uint8(f)) }

// foundRoom is enough for all that the filters can name at one start.
func (t *motifTables) foundRoom() int {
	return max(len(t.swept)+len(t.seedUses), minFound)
}

func (t *motifTables) newEngine(out *output) engine {
	e := &inexact{
		motifTables: t,
		out:         out,
		input:       newHistory(t.longest, simd.Group),
		found:       make([]finding, 0, t.foundRoom()),
		stretch:     stretch,
	}
	if t.seeds != nil {
		e.seedMatcher = t.seeds.NewMatcher(e.seedFound)
	}
	return e
}

func (e *inexact) step(text []byte, _ int64, _ int) int {
	for rest := text; len(rest) > 0 && !e.out.stopped; {
		rest = rest[e.input.take(rest, e.next.start):]
		e.search(place{start: e.input.end() - int64(e.longest) + 1})
	}
	return len(text)
}

func (e *inexact) settle(int64) int64 {
	if !e.out.stopped {
		e.search(e.open())
	}
	return e.next.start
}

func (e *inexact) restart(at int64) {
	e.search(place{start: e.input.end()})
	e.input.restart(at)
	e.next = place{start: at}
}

// open returns a place before which no match is unfinished. It is the earliest
// unfinished one, unless that starts too late to hold a finished one back.
func (e *inexact) open() place {
	end := e.input.end()
	floor := e.next.start + int64(bytes.LastIndexByte(e.input.since(e.next.start), '\n')+1)
	open := place{start: max(floor, end-int64(e.shortest)+1)}
	if e.shortest == e.longest {
		return open
	}
	for i := range e.motifs {
		m := &e.motifs[i]
		for start := max(floor, end-int64(len(m.cells))+1); start < open.start; start++ {
			if m.mismatches(e.input.since(start), e.limit) <= e.limit {
				open = place{start, m.rank}
			}
		}
	}
	return open
}

// search reports the finished matches before limit.
func (e *inexact) search(limit place) {
	last := limit.start
	if limit.rank > 0 {
		last++
	}
	for e.next.before(limit) && !e.out.stopped {
		e.from, e.to = e.next.start, min(e.next.start+e.stretch, last)
		if e.gather(); e.full {
			e.stretch /= 2
			continue
		}
		if len(e.found) < cap(e.found)/4 {
			e.stretch = min(2*e.stretch, stretch)
		}
		slices.Sort(e.found)
		for _, f := range slices.Compact(e.found) {
			m := &e.motifs[f.motif()]
			if p := (place{e.from + f.start(), m.rank}); !p.before(e.next) && p.before(limit) {
				e.out.emit(p, p.start+int64(len(m.cells)), f.mismatches())
			}
		}
		e.next = earlier(place{start: e.to}, limit)
	}
}

// gather finds the matches of the current stretch, in any order.
func (e *inexact) gather() {
	e.found, e.full = e.found[:0], false
	for i := 0; i < len(e.swept) && !e.full; i++ {
		e.sweep(&e.swept[i])
	}
	if e.seeds != nil {
		text := e.input.since(e.from)
		e.seedMatcher.Reset(e.from)
		e.seedMatcher.Feed(text[:min(len(text), int(e.to-e.from)+e.seedReach)])
		e.seedMatcher.End()
	}
}

// sweep tests one motif at every start of the stretch.
func (e *inexact) sweep(s *sweep) {
	text := e.input.since(e.from)
	starts := min(int(e.to-e.from), len(text)-len(e.motifs[s.motif].cells)+1)
	if len(s.lookups) == 0 || starts <= 0 {
		for i := range starts {
			e.compare(s.motif, e.from+int64(i))
		}
		return
	}
	// The last group may reach into the history's padding. What stands there
	// bears only on starts that compare turns down.
	marks := e.marks[:(starts+simd.Group-1)/simd.Group*(simd.Group/64)]
	simd.MarkNear(marks, text[:cap(text)], s.lookups, e.limit)
	for i, word := range marks {
		for marks[i] = 0; word != 0; word &= word - 1 {
			e.compare(s.motif, e.from+int64(64*i+bits.TrailingZeros64(word)))
		}
	}
}

func (e *inexact) seedFound(seed Match) bool {
	use := e.seedUses[seed.Pattern]
	e.compare(use.motif, seed.Start-int64(use.at))
	return !e.full
}

// compare adds the match of a motif at start, if there is one in the stretch.
func (e *inexact) compare(motif uint32, start int64) {
	m := &e.motifs[motif]
	if start < e.from || start >= e.to || start+int64(len(m.cells)) > e.input.end() {
		return
	}
	text := e.input.since(start)[:len(m.cells)]
	mismatches := m.mismatches(text, e.limit)
	if e.trace != nil {
		e.traceCompare(m, start, text, mismatches)
	}
	switch {
	case mismatches > e.limit || bytes.IndexByte(text, '\n') >= 0:
	case len(e.found) == cap(e.found):
		e.full = true
	default:
		e.found = append(e.found, finding(start-e.from)<<40|finding(motif)<<8|finding(mismatches))
	}
}

func (e *inexact) traceCompare(m *motif, start int64, text []byte, mismatches int) {
	const compare = "compare %v with %q at %d: "
	if mismatches > e.limit {
		e.trace.printf(compare+"mismatches > %d", m.rank, text, start, e.limit)
	} else {
		e.trace.printf(compare+"mismatches = %d", m.rank, text, start, mismatches)
	}
}
