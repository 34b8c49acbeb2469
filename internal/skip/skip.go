// Package skip finds the places in a text where a match may start, so that an
// automaton need not step through the rest. A filter may name too many places,
// never too few.
package skip

import "github.com/kmpgrep/kmpgrep/internal/simd"

// Group is the unit in which starts are tested.
const Group = simd.Group

// A Cell is one byte of a pattern as a filter sees it. It admits b when
// b|Free == Value.
type Cell struct {
	Value, Free byte
}

// Any is the cell that admits every byte.
var Any = Cell{Value: 0xff, Free: 0xff}

// Exactly returns the cell that admits only b.
func Exactly(b byte) Cell {
	return Cell{Value: b}
}

// Or returns a cell that admits b, and all that c admits.
func (c Cell) Or(b byte) Cell {
	free := c.Free | (c.Value ^ b)
	return Cell{Value: c.Value | free, Free: free}
}

// cellAt returns a cell of a pattern, or Any past its end.
func cellAt(cells []Cell, offset int) Cell {
	if offset < len(cells) {
		return cells[offset]
	}
	return Any
}

// Shapes describes a set of patterns. They are produced on demand, as a set
// may be too large to hold twice.
type Shapes struct {
	Count int
	// Cells appends the first cells of pattern i to an empty slice, no more
	// than its capacity.
	Cells func(i int, cells []Cell) []Cell
}

// A sieve is one pass over the text, of one of four kinds. It is no interface,
// so that a text and its marks can stay on the stack.
type sieve struct {
	probes  probes
	buckets buckets
	pairs   *simd.Pairs
	grams   *grams
}

// mark sets bit i of marks if a match may start at text[i].
func (s *sieve) mark(marks []uint64, text []byte) {
	switch {
	case s.grams != nil:
		s.grams.mark(marks, text)
	case s.pairs != nil:
		s.pairs.Mark(marks, text)
	case s.probes.list != nil:
		simd.MarkEqual(marks, text, s.probes.list, s.probes.free)
	default:
		simd.MarkBuckets(marks, text, s.buckets.low, s.buckets.high)
	}
}

// reach is how many bytes after a start may bear on its mark.
func (s *sieve) reach() int {
	switch {
	case s.grams != nil:
		return maxCells
	case s.pairs != nil:
		return simd.PairReach
	case s.probes.list != nil:
		return s.probes.reach()
	default:
		return bucketCells
	}
}

// A Filter is the union of a few sieves. It is immutable.
type Filter struct {
	quick    []sieve // enough for the text that the model expects
	thorough []sieve // for text on which the quick ones pass too much

	// Reach is how many bytes Mark needs after the last start that it tests. No
	// later byte denies a match its mark.
	Reach int
	// Cost is the expected time for each byte of text, in cycles, with that of
	// the automaton at the places marked.
	Cost float64
	// Size is the memory held, in bytes.
	Size int
}

// Mark sets bit i%64 of marks[i/64] if a match may start at text[i], and
// leaves the other bits as they are. Marks must cover whole Groups. Bit i of
// the result is clear only if nothing was marked in Group i.
func (f *Filter) Mark(marks []uint64, text []byte, thorough bool) (groups uint64) {
	sieves := f.quick
	if thorough {
		sieves = f.thorough
	} else if p := &sieves[0].probes; p.list != nil { // which is the only sieve
		return simd.MarkRare(marks, text, p.list, p.free)
	}
	for i := range sieves {
		sieves[i].mark(marks, text)
	}
	return simd.AllGroups
}

func (f *Filter) add(quick, thorough sieve) {
	f.quick = append(f.quick, quick)
	f.thorough = append(f.thorough, thorough)
	f.Reach = max(f.Reach, quick.reach(), thorough.reach())
}
