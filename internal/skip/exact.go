package skip

import (
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// Beyond these, testing every cell at every start costs more than looking at
// what a Filter marks.
const (
	maxExactCells    = 8
	maxExactPatterns = 64
)

// An Exact tests every cell of a few short patterns, so its marks are matches.
// It has several parts, and no two patterns of one part can match at one start.
type Exact struct {
	parts []sieve // with probes for one pattern, or else a bucket for each
	// Cost is the time for each byte of text, in cycles.
	Cost float64
}

// NewExact returns nil if the patterns are too many or too long.
func NewExact(shapes Shapes) *Exact {
	if shapes.Count > maxExactPatterns {
		return nil
	}
	var groups [][][]Cell
	for i := range shapes.Count {
		cells := shapes.Cells(i, make([]Cell, 0, maxExactCells+1))
		if len(cells) > maxExactCells {
			return nil
		}
		g := slices.IndexFunc(groups, func(group [][]Cell) bool {
			return len(group) < bucketCount && !slices.ContainsFunc(group, func(other []Cell) bool { return agree(cells, other) })
		})
		if g < 0 {
			g, groups = len(groups), append(groups, nil)
		}
		groups[g] = append(groups[g], cells)
	}
	e := new(Exact)
	for _, group := range groups {
		e.add(group)
	}
	return e
}

// agree reports whether some text begins with both patterns.
func agree(a, b []Cell) bool {
	for i := range min(len(a), len(b)) {
		if a[i].Value|b[i].Free != b[i].Value|a[i].Free {
			return false
		}
	}
	return true
}

func (e *Exact) add(group [][]Cell) {
	var part sieve
	if first := group[0]; len(group) == 1 && !slices.ContainsFunc(first, func(c Cell) bool { return c.Free != first[0].Free }) {
		part.probes.free = first[0].Free
		for i, c := range first {
			part.probes.list = append(part.probes.list, simd.Probe{Offset: int32(i), Value: c.Value})
		}
		e.Cost += probeCost * float64(len(first)+1)
	} else {
		var plan bucketPlan
		plan.fill(group)
		for _, cells := range group {
			for i := range cells {
				plan.columns[i].chosen = bothHalves
			}
		}
		part.buckets = plan.sieve()
		cost := lookupCost
		if !simd.Vector() {
			cost = scalarLookupCost
		}
		e.Cost += cost * float64(2*len(part.buckets.low))
	}
	e.parts = append(e.parts, part)
}

// scalarLookupCost is lookupCost without vectors.
const scalarLookupCost = 2.0

// Parts returns the number of parts.
func (e *Exact) Parts() int { return len(e.parts) }

// Mark is [Filter.Mark] for one part. It needs eight bytes after the last start.
func (e *Exact) Mark(part int, marks []uint64, text []byte) {
	e.parts[part].mark(marks, text)
}
