package skip

import (
	"math"
	"math/bits"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// Costs are rough cycles, as measured on one core. Only their ratios matter.
const (
	candidateCost = 120 // the automaton is started at a marked place
	sampleCost    = 4   // a gram is hashed and looked up
	confirmCost   = 12  // a start that a gram allows is checked

	// slotsPerPattern keeps chance collisions to one start in 250.
	slotsPerPattern = 32
	minSlots        = 1 << 10
	// cachedSlots is the largest table that stays in the L2 cache beside the
	// text. A larger one is used only to keep up crowdedSlots.
	cachedSlots  = 1 << 19
	crowdedSlots = 4
)

// bandFloors are the pattern lengths at which a set may be split, so that a few
// short patterns do not shorten the grams and the stride of the long ones.
var bandFloors = [...]int{0, 1, 2, 3, 4, 5, 6, 8, 11, 15, 19, maxCells}

// New returns the cheapest filter for the patterns whose tables take
// maxSize bytes at most, or nil if there is none.
func New(shapes Shapes, maxSize int) *Filter {
	m := newModel(shapes)
	if shapes.Count == 1 {
		return planProbes(shapes.Cells(0, make([]Cell, 0, probeCells)), m)
	}
	p := planner{shapes: shapes, model: m, maxSlots: max(maxSize/2, minSlots)}
	p.survey()
	for ; p.maxSlots >= minSlots; p.maxSlots /= 2 {
		tiers, cost := p.cheapest()
		if math.IsInf(cost, 1) {
			break
		}
		if size(tiers) <= maxSize {
			return p.build(tiers, cost)
		}
	}
	return nil
}

// size returns the bytes in the tiers' tables.
func size(tiers []tier) (bytes int) {
	for _, t := range tiers {
		if bytes += 2 * t.slots; t.buckets != nil {
			bytes += t.buckets.Size
		}
	}
	return bytes
}

// A band sums up the patterns in a range of lengths. A pattern's length is its
// number of cells before the first wildcard.
type band struct {
	count    int
	shortest int
	free     byte                 // the free bits of all the cells
	odds     [maxGram + 1]float64 // the sums of the sampled patterns' odds, by prefix length
	sampled  int
	members  [][]Cell // up to one more than maxBucketed
}

// A tier is a run of bands that one sieve serves.
type tier struct {
	from, to int // the bands
	cost     float64
	buckets  *Filter // nil for grams

	length, stride, slots int
	free                  byte
}

type planner struct {
	shapes   Shapes
	model    *model
	maxSlots int
	bands    [len(bandFloors)]band
}

// each visits every pattern's cells, with their solid length and band.
func (p *planner) each(visit func(cells []Cell, length, band int)) {
	buffer := make([]Cell, 0, maxCells)
	for i := range p.shapes.Count {
		cells := p.shapes.Cells(i, buffer)
		length := slices.Index(cells, Any)
		if length < 0 {
			length = len(cells)
		}
		band := len(bandFloors) - 1
		for bandFloors[band] > length {
			band--
		}
		visit(cells, length, band)
	}
}

func (p *planner) survey() {
	every := p.shapes.Count/modelSamples + 1
	p.each(func(cells []Cell, length, band int) {
		b := &p.bands[band]
		if b.count == 0 || length < b.shortest {
			b.shortest = length
		}
		for _, c := range cells[:length] {
			b.free |= c.Free
		}
		if len(b.members) <= maxBucketed {
			b.members = append(b.members, slices.Clone(cells))
		}
		if b.count%every == 0 {
			odds := 1.0
			for i, c := range cells[:min(length, maxGram)] {
				odds *= p.model.odds(c)
				b.odds[i+1] += odds
			}
			b.sampled++
		}
		b.count++
	})
}

// cheapest splits the bands into tiers at the least total cost. The shortest
// patterns may go into buckets, of nibbles or of pairs; all others go into grams.
func (p *planner) cheapest() ([]tier, float64) {
	// rest[i] is the best way to serve bands i and up with grams.
	var rest [len(bandFloors) + 1]struct {
		tiers []tier
		cost  float64
	}
	for from := len(p.bands) - 1; from >= 0; from-- {
		if p.bands[from].count == 0 {
			rest[from] = rest[from+1]
			continue
		}
		rest[from].cost = math.Inf(1)
		for to := from + 1; to <= len(p.bands); to++ {
			if t := p.gramTier(from, to); t.cost+rest[to].cost < rest[from].cost {
				rest[from].tiers = append([]tier{t}, rest[to].tiers...)
				rest[from].cost = t.cost + rest[to].cost
			}
		}
	}
	best := rest[0]
	consider := func(f *Filter, to int) {
		if f != nil && f.Cost+rest[to].cost < best.cost {
			best.tiers = append([]tier{{to: to, buckets: f}}, rest[to].tiers...)
			best.cost = f.Cost + rest[to].cost
		}
	}
	count := p.shapes.Count
	for i := len(p.bands) - 1; i >= 0 && 2*p.maxSlots > pairsSize; i-- {
		if p.bands[i].count > 0 && count <= maxPaired && pairsCost+rest[i+1].cost < best.cost {
			consider(planPairs(p.below(i+1), p.model), i+1)
		}
		count -= p.bands[i].count
	}
	var members [][]Cell
	for i := range p.bands {
		members = append(members, p.bands[i].members...)
		if !simd.Vector() || len(members) > maxBucketed {
			break
		}
		// A set that fits the buckets one to one gains nothing from a split.
		if p.bands[i].count > 0 && rest[i+1].cost < best.cost && (p.shapes.Count > bucketCount || len(members) == p.shapes.Count) {
			consider(planBuckets(members, p.model), i+1)
		}
	}
	return best.tiers, best.cost
}

// below returns the cells that pairs use of the patterns in the first bands.
func (p *planner) below(bands int) (patterns [][]Cell) {
	p.each(func(cells []Cell, _, band int) {
		if band < bands {
			patterns = append(patterns, slices.Clone(cells[:min(len(cells), pairCells)]))
		}
	})
	return patterns
}

// gramTier returns the best stride for a run of bands, the first not empty.
func (p *planner) gramTier(from, to int) tier {
	t := tier{from: from, to: to, length: p.bands[from].shortest, cost: math.Inf(1)}
	count := 0
	var passing [maxGram + 1]float64 // by the length of the gram
	for i := from; i < to; i++ {
		b := &p.bands[i]
		count += b.count
		t.free |= b.free
		for length, odds := range b.odds {
			passing[length] += odds * float64(b.count) / float64(max(b.sampled, 1))
		}
	}
	wanted := max(min(count, cachedSlots/slotsPerPattern)*slotsPerPattern, count*crowdedSlots, minSlots)
	t.slots = min(1<<bits.Len(uint(wanted-1)), 1<<(bits.Len(uint(p.maxSlots))-1))
	filled := 2 * float64(count) / float64(t.slots)
	for stride := 1; stride <= min(t.length, maxStride); stride *= 2 {
		allowed := passing[min(t.length-stride+1, maxGram)] + filled*filled
		cost := sampleCost/float64(stride) + min(allowed, 1)*confirmCost +
			passing[min(t.length, maxGram)]*candidateCost
		if cost < t.cost {
			t.stride, t.cost = stride, cost
		}
	}
	return t
}

func (p *planner) build(tiers []tier, cost float64) *Filter {
	f := &Filter{Cost: cost, Size: size(tiers)}
	var byBand [len(bandFloors)]*grams
	for _, t := range tiers {
		if t.buckets != nil {
			for i, quick := range t.buckets.quick {
				f.add(quick, t.buckets.thorough[i])
			}
			continue
		}
		g := newGrams(t.length, t.stride, t.free, t.slots)
		if p.model.dna { // which is one run of its alphabet
			g.alphabet.length = 0
		}
		f.add(sieve{grams: g}, sieve{grams: g})
		for band := t.from; band < t.to; band++ {
			byBand[band] = g
		}
	}
	p.each(func(cells []Cell, _, band int) {
		if g := byBand[band]; g != nil {
			g.insert(cells)
		}
	})
	return f
}
