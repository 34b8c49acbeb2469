package automaton

import "math"

// An output takes an engine's matches, in order, and passes on those that count.
type output struct {
	yield   func(Match) bool
	stopped bool // yield wants no more

	// Matches that start before floor are not wanted. Those from ceiling on
	// will be found again.
	floor, ceiling int64

	border *border // nil unless boundaries are judged here
	tally  tally   // while it is on, it takes the place of yield
	trace  *tracer
}

func newOutput(yield func(Match) bool, trace *tracer) output {
	return output{yield: yield, floor: math.MinInt64, ceiling: math.MaxInt64, trace: trace}
}

func (o *output) emit(p place, end int64, mismatches int) {
	if o.stopped || p.start < o.floor || p.start >= o.ceiling {
		return
	}
	if o.trace != nil {
		o.trace.printf("match: %v at %d", p.rank, p.start)
	}
	if o.border == nil || o.border.admits(p, end, mismatches) {
		o.pass(p, end, mismatches)
	}
}

func (o *output) pass(p place, end int64, mismatches int) {
	if o.tally.on {
		o.add(p.start)
	} else {
		o.stopped = !o.yield(Match{p.start, end, p.rank.pattern(), mismatches, p.rank.reverse()})
	}
}

// emitBatch is emit for the hits of a stretch that begins at offset at.
func (o *output) emitBatch(at int64, hits []hit, terms []term) {
	for _, h := range hits {
		t, start := &terms[h.term], at+int64(h.start)
		end := start + int64(len(t.text))
		if start < o.floor || o.border != nil && !o.border.admits(place{start, t.rank}, end, 0) {
			continue
		}
		if o.tally.on {
			o.add(start)
		} else if !o.yield(Match{start, end, t.rank.pattern(), 0, t.rank.reverse()}) {
			o.stopped = true
			return
		}
	}
}

// wanted returns the first index, from one up to another, at which a wanted
// match can start in the chunk at offset at.
func (o *output) wanted(at int64, from, to int) int {
	return int(min(max(o.floor, at+int64(from))-at, int64(to)))
}
