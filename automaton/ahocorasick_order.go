package automaton

import (
	"math"
	"math/bits"
	"slices"
)

// An order takes matches by their end, as Aho-Corasick finds them, and reports
// them by their start.
//
// It keeps only the longest word for each start, in a ring. The other words that
// match there are that word's prefixes, so the ring's size is bounded by the
// longest pattern, however many matches it stands for.
type order struct {
	out   *output
	words []word
	ring  []uint32
	held  int   // slots in use
	first int64 // no slot in use has an earlier start
	// begun says which matches of its start are reported already.
	begun  place
	sorted []uint64 // rank and length of the matches at one start

	// others are the wildcard matches, to be merged in.
	others queue
}

// ringSize returns a power of two above n.
func ringSize(n int) int { return 1 << bits.Len(uint(n)) }

func newOrder(t *trie, slots int, out *output) order {
	return order{out: out, words: t.words, ring: make([]uint32, slots), sorted: make([]uint64, 0, t.nested)}
}

func (o *order) slot(start int64) *uint32 {
	return &o.ring[int(start)&(len(o.ring)-1)]
}

// hold adds a match of word w.
func (o *order) hold(start int64, w uint32) {
	if o.held == 0 || start < o.first {
		o.first = start
	}
	slot := o.slot(start)
	if *slot == 0 {
		o.held++
	}
	*slot = max(*slot, w)
}

// release reports the matches before a place. None may be added there later.
func (o *order) release(limit place) {
	for ; o.held > 0 && o.first < limit.start; o.first++ {
		if slot := o.slot(o.first); *slot != 0 {
			o.report(o.first, *slot, math.MaxUint32)
			*slot = 0
			o.held--
		}
	}
	if limit.rank > 0 && o.held > 0 && o.first == limit.start && *o.slot(o.first) != 0 {
		o.report(o.first, *o.slot(o.first), limit.rank)
		o.begun = limit
	}
	if len(o.others) > 0 {
		o.releaseOthers(limit)
	}
}

func (o *order) releaseAll() {
	if o.held > 0 || len(o.others) > 0 {
		o.release(place{start: math.MaxInt64})
	}
	o.begun = place{}
}

// report emits word w and its prefixes, those ranked below limit.
func (o *order) report(start int64, w uint32, limit rank) {
	sorted := o.sorted[:0]
	for ; w != 0; w = o.words[w].prefix {
		sorted = append(sorted, uint64(o.words[w].rank)<<32|uint64(o.words[w].length))
	}
	if len(sorted) > 1 {
		slices.Sort(sorted)
	}
	for _, packed := range sorted {
		p := place{start, rank(packed >> 32)}
		if p.rank >= limit || start == o.begun.start && p.rank < o.begun.rank {
			continue
		}
		if len(o.others) > 0 {
			o.releaseOthers(p)
		}
		o.out.emit(p, start+int64(uint32(packed)), 0)
	}
}

func (o *order) releaseOthers(limit place) {
	for len(o.others) > 0 && o.others[0].before(limit) {
		e := o.others.pop()
		o.out.emit(e.place, e.value, 0)
	}
}
