package automaton

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/edits"
	"github.com/kmpgrep/kmpgrep/internal/simd"
)

const (
	// maxSwept motifs are searched faster by a vector sweep each than by seeds.
	maxSwept = 24
	// A seed shorter than minSeed bases occurs so often that a sweep is faster.
	// To compare every start is not, unless the seed is shorter still.
	minSeed, minSeedUnswept = 6, 5
	// From minSiftedMotifs on, the sieve is faster than sweeps for those with more
	// than siftedPerMismatch positions for each mismatch.
	minSiftedMotifs, siftedPerMismatch = 4, 5
	// sweepStretch starts are swept at a time: few enough that the text stays in
	// the L1 cache from one motif to the next.
	sweepStretch = 8 << 10
	// motifHead bounds the part of a motif that seeds and sweeps look at, as
	// each stretch is read that far beyond its end.
	motifHead = 1024
	// A sweep takes lookups until one start in sweepGap passes. One more would
	// then cost as much as the comparisons that it saves.
	sweepGap   = 4000
	maxLookups = 64
	// baseOdds is how often a base of a pattern meets itself. It is over a
	// quarter, as a pattern shares the skew of its genome.
	baseOdds = 0.28
)

func (m *motif) head() []letterSet { return m.cells[:min(len(m.cells), motifHead)] }

// motifTables hold motifs, each with one of three filters: its seeds, the ends of
// the records if it is anchored, or a sweep.
type motifTables struct {
	motifs                []motif // by rank
	limit                 int     // of mismatches
	exact                 exactEnds
	leastReach, mostReach int
	shape                 surveyShape

	swept     []sweep
	anchored  []uint32
	seeds     *Set // nil if there are none
	seedUses  []seedUse
	seedReach int // no seed ends further from its motif's start
	trace     *tracer
}

// A sweep counts the misses at some of a motif's positions, for a vector of
// starts at a time. Without lookups, every start is compared.
type sweep struct {
	motif   uint32
	lookups []simd.Lookup
}

// motifs builds the tables of an inexact set.
func (c *compiler) motifs(templates []template) (tables, error) {
	if c.Edits > 0 || c.Kind != Sequence || c.siftsMismatches(templates) {
		return c.nearMotifs(templates)
	}
	c.stats.Algorithm = "mismatch counting"
	t := &motifTables{limit: c.Mismatches, exact: c.exactEnds(), leastReach: c.span + 1, trace: c.trace}
	vector := simd.Vector() && !c.textbook()
	seedsEach, leastSeed := 0, minSeed
	if !vector {
		leastSeed = minSeedUnswept
	}
	if !vector || len(templates) > maxSwept {
		seedsEach = t.limit + 1
	}
	mostSeeds := seedsEach * len(templates)
	size := bytesOf[motif](len(templates)) + bytesOf[string](mostSeeds) + bytesOf[seedUse](mostSeeds)
	for _, template := range templates {
		size += bytesOf[letterSet](template.length) + int64(min(template.length, seedsEach*maxSeed))
	}
	if err := c.reserve(size, 0); err != nil {
		return nil, err
	}
	t.motifs, t.seedUses = make([]motif, 0, len(templates)), make([]seedUse, 0, mostSeeds)
	seeds, lookups := make([]string, 0, mostSeeds), 0
	for i, template := range templates {
		m := newMotif(template, c.IUPAC)
		t.motifs = append(t.motifs, m)
		t.leastReach, t.mostReach = min(t.leastReach, m.reach()), max(t.mostReach, m.reach())

		switch starts, length := m.seeds(seedsEach, leastSeed); {
		case starts != nil:
			for _, at := range starts {
				seeds = append(seeds, spell(m.cells[at:at+length]))
				t.seedUses = append(t.seedUses, seedUse{uint32(i), int32(at)})
				t.seedReach = max(t.seedReach, at+length)
			}
		case m.atStart || m.atEnd:
			t.anchored = append(t.anchored, uint32(i))
		default:
			t.swept = append(t.swept, sweep{motif: uint32(i)})
			lookups += min(len(m.cells), maxLookups)
		}
	}
	t.shape = surveyShape{
		span: c.span, margin: c.margin, stretch: sweepStretch, padding: simd.Group,
		room: max(len(t.swept)+len(t.anchored)+len(t.seedUses), minFound), withinLine: true,
	}
	size = bytesOf[sweep](cap(t.swept)) + bytesOf[simd.Lookup](lookups) + bytesOf[uint32](cap(t.anchored))
	err := c.reserve(size, t.shape.matcherBytes())
	if err != nil {
		return nil, err
	}
	for i := 0; vector && i < len(t.swept); i++ {
		t.swept[i].lookups = t.motifs[t.swept[i].motif].lookups(t.limit)
	}
	if len(seeds) == 0 {
		return t, nil
	}
	if c.trace != nil {
		c.trace.printf("a match holds one of its pattern's %d seeds exactly; an exact search finds the seeds", t.limit+1)
	}
	t.seeds, err = c.seedSet(seeds)
	return t, err
}

// siftsMismatches reports whether the sieve for edits is faster than sweeps. It
// takes half as long for each motif once the text is in planes, as long as the
// edits that it lets pass are few beside a motif's length.
func (c *compiler) siftsMismatches(templates []template) bool {
	if c.Mismatches == 0 || len(templates) < minSiftedMotifs || !simd.Vector() || c.textbook() {
		return false
	}
	return !slices.ContainsFunc(templates, func(t template) bool {
		seeded := len(templates) > maxSwept && t.solid()/(c.Mismatches+1) >= minSeed
		return seeded || t.solid() <= siftedPerMismatch*c.Mismatches || t.length > edits.MaxRows
	})
}

// seeds returns n seeds, or nil if they would be shorter than least.
func (m *motif) seeds(n, least int) (starts []int, length int) {
	if n == 0 {
		return nil, 0
	}
	return seedsOf(len(m.head()), n, least, func(i int) bool { return bits.OnesCount32(uint32(m.cells[i])) == 1 })
}

// spell returns the letters of cells that admit one each.
func spell(cells []letterSet) string {
	text := make([]byte, len(cells))
	for i, cell := range cells {
		text[i] = sequenceLetters[bits.TrailingZeros32(uint32(cell))]
	}
	return string(text)
}

// lookups returns the miss tables of the motif's most specific positions. They
// see only a byte's low nibble, which tells the bases apart in either case; a
// letter that shares it with another may pass, and is turned down later.
func (m *motif) lookups(limit int) []simd.Lookup {
	cells := m.head()
	choices := func(i int) int { return bits.OnesCount32(uint32(cells[i])) }
	positions := make([]int, len(cells))
	for i := range positions {
		positions[i] = i
	}
	slices.SortStableFunc(positions, func(i, j int) int { return cmp.Compare(choices(i), choices(j)) })

	lookups := make([]simd.Lookup, 0, min(len(cells), maxLookups))
	var missing [maxMismatches + 1]float64 // the share of starts with so many misses
	missing[0] = 1
	passing := 1.0
	for _, i := range positions {
		if passing*sweepGap < 1 || cells[i] == anyLetter || len(lookups) == maxLookups {
			break
		}
		lookup := simd.Lookup{Offset: int32(i)}
		for nibble := range lookup.Table {
			lookup.Table[nibble] = 1
		}
		for b := byte(' '); b <= 'Z'; b++ {
			if cells[i]&letterOf[b] != 0 {
				lookup.Table[b&15] = 0
			}
		}
		lookups = append(lookups, lookup)

		hit := min(baseOdds*float64(choices(i)), 1)
		passing -= missing[limit] * (1 - hit)
		for n := limit; n > 0; n-- {
			missing[n] = missing[n]*hit + missing[n-1]*(1-hit)
		}
		missing[0] *= hit
	}
	return lookups
}
