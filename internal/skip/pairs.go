package skip

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

const (
	// pairCells is how many of a pattern's first cells make its pairs.
	pairCells = simd.PairOffsets + 1
	// maxPaired patterns fill a table so that too many starts pass.
	maxPaired = 768
	// pairsCost is the cycles for each byte, whatever the patterns.
	pairsCost = 1.1
	pairsSize = int(unsafe.Sizeof(simd.Pairs{}))
)

// A pairPlan makes the sieve for some hundreds of short patterns, after
// Hyperscan's FDR. Each pattern is in one of eight buckets, and a start passes if
// one bucket has, at every offset, a pattern with the pair of bytes that stands
// there. Unlike grams, it uses all of a long pattern beside the short ones.
type pairPlan struct {
	admitting [simd.PairClasses][simd.PairClasses][simd.PairOffsets]byte
	open      [simd.PairOffsets]byte // the buckets that admit every pair
}

// planPairs returns the filter for some patterns, whose order it changes.
func planPairs(patterns [][]Cell, m *model) *Filter {
	sortByLength(patterns, pairCells-1)
	var total, before float64
	for _, cells := range patterns {
		total += burden(cells)
	}
	plan := new(pairPlan)
	for _, cells := range patterns {
		plan.insert(cells, 1<<int(before/total*bucketCount))
		before += burden(cells)
	}
	f, s := &Filter{Cost: pairsCost + plan.passing(m)*candidateCost, Size: pairsSize}, sieve{pairs: plan.table()}
	f.add(s, s)
	return f
}

// burden is how much of a bucket a pattern takes. A short one has few pairs, each
// of which must tell more.
func burden(cells []Cell) float64 { return math.Pow(float64(min(len(cells), pairCells)), -2) }

func (p *pairPlan) insert(cells []Cell, bucket byte) {
	for offset := range simd.PairOffsets {
		first, second := cellAt(cells, offset), cellAt(cells, offset+1)
		if first == Any && second == Any {
			p.open[offset] |= bucket
			continue
		}
		for a := range first.classes {
			for b := range second.classes {
				p.admitting[a][b][offset] |= bucket
			}
		}
	}
}

// classes yields those of the bytes that a cell admits.
func (c Cell) classes(yield func(byte) bool) {
	all := c.Free % simd.PairClasses
	for free := all; yield((c.Value^free)%simd.PairClasses) && free != 0; {
		free = (free - 1) & all
	}
}

// passing returns the share of starts that pass.
func (p *pairPlan) passing(m *model) (sum float64) {
	var shares [simd.PairClasses]float64
	var total float64
	for b, share := range m.shares {
		shares[b%simd.PairClasses] += share
		total += share
	}
	var odds [simd.PairOffsets][bucketCount]float64
	for a := range p.admitting {
		for b := range p.admitting[a] {
			for offset, buckets := range p.admitting[a][b] {
				for buckets |= p.open[offset]; buckets != 0; buckets &= buckets - 1 {
					odds[offset][bits.TrailingZeros8(buckets)] += shares[a] * shares[b] / (total * total)
				}
			}
		}
	}
	for bucket := range bucketCount {
		share := 1.0
		for offset := range odds {
			share *= odds[offset][bucket]
		}
		sum += correlated(share)
	}
	return sum
}

func (p *pairPlan) table() *simd.Pairs {
	table := new(simd.Pairs)
	for a := range p.admitting {
		for b, buckets := range p.admitting[a] {
			for offset := range buckets {
				buckets[offset] = ^(buckets[offset] | p.open[offset])
			}
			table.Set(byte(a), byte(b), buckets)
		}
	}
	return table
}
