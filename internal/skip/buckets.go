package skip

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

const (
	bucketCount = 8 // the bits in an entry of a lookup table
	// bucketCells is how many of a pattern's first cells may be looked up.
	bucketCells = 16
	// maxBucketed patterns fill the tables so that nearly every start passes.
	maxBucketed = 96
	// lookupCost is the cycles that one lookup adds for each byte.
	lookupCost = 0.03
	// thoroughness is how much worse than the model a text may be and still be
	// served well by the thorough sieve.
	thoroughness = 50
)

// buckets is the sieve for a few patterns, after Hyperscan's Teddy. Each
// pattern is in one of eight buckets. A lookup maps the low or high nibble at
// some offset to the buckets that admit it, and a start passes if one bucket
// survives them all.
type buckets struct {
	low, high []simd.Lookup
}

// halves is a set of the two nibbles of a byte.
type halves uint8

const (
	lowHalf halves = 1 << iota
	highHalf
	bothHalves = lowHalf | highHalf
)

// A column is all that can be looked up at one offset.
type column struct {
	low, high [16]byte
	odds      [bothHalves + 1][bucketCount]float64 // by the halves looked up
	chosen    halves
}

// A bucketPlan chooses lookups one at a time, the most telling first.
type bucketPlan struct {
	columns [bucketCells]column
	used    int // buckets that hold a pattern
}

// planBuckets returns the filter for a few patterns, or nil if no lookup pays.
// Patterns that share a bucket also admit their mixtures, which in DNA are many.
// Then several sieves, each with fewer patterns, cost less than one.
func planBuckets(patterns [][]Cell, m *model) *Filter {
	const longEnough = 6
	patterns = slices.Clone(patterns)
	sortByLength(patterns, longEnough)
	patterns = slices.CompactFunc(patterns, slices.Equal) // as a palindrome is on both strands

	var best *Filter
	for depth := (len(patterns)-1)/bucketCount + 1; depth > 0; depth = (depth + 1) / 2 {
		f, lookups := planSieves(patterns, depth*bucketCount, m)
		if f != nil && (best == nil || f.Cost < best.Cost) {
			best = f
		}
		if depth == 1 || best != nil && 1.5*lookups >= best.Cost {
			break // more sieves would cost more in lookups alone
		}
	}
	return best
}

// sortByLength puts patterns of like length and spelling together, as a bucket is
// only as selective as its shortest.
func sortByLength(patterns [][]Cell, longEnough int) {
	slices.SortFunc(patterns, func(a, b []Cell) int {
		return cmp.Or(
			cmp.Compare(min(len(a), longEnough), min(len(b), longEnough)),
			slices.CompareFunc(a, b, func(x, y Cell) int { return cmp.Compare(x.Value, y.Value) }))
	})
}

// planSieves puts up to size patterns into each sieve. It also returns the part
// of the cost that is for the lookups.
func planSieves(patterns [][]Cell, size int, m *model) (f *Filter, lookups float64) {
	f = new(Filter)
	for part := range slices.Chunk(patterns, size) {
		var plan bucketPlan
		plan.fill(part)
		for i := range plan.columns {
			plan.columns[i].weigh(m)
		}
		quick := plan.choose(candidateCost)
		if len(quick.low)+len(quick.high) == 0 {
			return nil, 0
		}
		lookups += float64(len(quick.low)+len(quick.high)) * lookupCost
		f.Cost += plan.passing() * candidateCost
		f.add(sieve{buckets: quick}, sieve{buckets: plan.choose(candidateCost * thoroughness)})
	}
	f.Cost += lookups
	return f, lookups
}

// fill shares the patterns among the buckets, in order.
func (p *bucketPlan) fill(patterns [][]Cell) {
	p.used = min(len(patterns), bucketCount)
	for i, cells := range patterns {
		// Rounding up leaves the first buckets, of the shortest, the emptiest.
		bucket := byte(1) << (((i+1)*p.used - 1) / len(patterns))
		for offset := range p.columns {
			cell, column := cellAt(cells, offset), &p.columns[offset]
			for nibble := range byte(16) {
				if nibble|cell.Free&15 == cell.Value&15 {
					column.low[nibble] |= bucket
				}
				if nibble|cell.Free>>4 == cell.Value>>4 {
					column.high[nibble] |= bucket
				}
			}
		}
	}
}

// weigh works out how often each bucket survives the column's lookups.
func (c *column) weigh(m *model) {
	var total float64
	var bySet [bothHalves + 1][1 << bucketCount]float64 // of the buckets that admit a byte
	for b, share := range m.shares {
		total += share
		low, high := c.low[b&15], c.high[b>>4]
		bySet[lowHalf][low] += share
		bySet[highHalf][high] += share
		bySet[bothHalves][low&high] += share
	}
	var shares [bothHalves + 1][bucketCount]float64
	for h := lowHalf; h <= bothHalves; h++ {
		for set, share := range &bySet[h] {
			for ; set != 0 && share != 0; set &= set - 1 {
				shares[h][bits.TrailingZeros(uint(set))] += share
			}
		}
	}
	for bucket := range bucketCount {
		c.odds[0][bucket] = 1
		for h := lowHalf; h <= bothHalves; h++ {
			c.odds[h][bucket] = correlated(shares[h][bucket] / total)
		}
	}
}

// passing returns the share of starts that pass the lookups chosen so far.
func (p *bucketPlan) passing() float64 {
	sum := 0.0
	for bucket := range p.used {
		odds := 1.0
		for i := range p.columns {
			odds *= p.columns[i].odds[p.columns[i].chosen][bucket]
		}
		sum += odds
	}
	return sum
}

// choose adds lookups while they save more than they cost, given the cost of a
// start that passes, and returns all those chosen.
func (p *bucketPlan) choose(passCost float64) buckets {
	for {
		var best *column
		var bestHalves halves
		least := p.passing() - lookupCost/passCost
		for i := range p.columns {
			c := &p.columns[i]
			before := c.chosen
			for _, half := range [...]halves{lowHalf, highHalf} {
				c.chosen = before | half
				if passing := p.passing(); passing < least {
					best, bestHalves, least = c, c.chosen, passing
				}
			}
			c.chosen = before
		}
		if best == nil {
			return p.sieve()
		}
		best.chosen = bestHalves
	}
}

func (p *bucketPlan) sieve() buckets {
	var b buckets
	for offset := range p.columns {
		c := &p.columns[offset]
		if c.chosen&lowHalf != 0 {
			b.low = append(b.low, simd.Lookup{Table: c.low, Offset: int32(offset)})
		}
		if c.chosen&highHalf != 0 {
			b.high = append(b.high, simd.Lookup{Table: c.high, Offset: int32(offset)})
		}
	}
	return b
}
