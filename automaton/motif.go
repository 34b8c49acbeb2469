package automaton

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/bases"
	"github.com/kmpgrep/kmpgrep/internal/simd"
)

const (
	// maxSwept motifs are searched faster by a vector sweep each than by seeds.
	maxSwept = 24
	// A seed shorter than minSeed bases occurs so often that a sweep is faster.
	minSeed = 5
	// maxSeed bases are all that the skip can use.
	maxSeed = 24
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

// A letterSet has a bit for each letter that a sequence may hold, and one for
// all other bytes.
type letterSet uint32

const (
	sequenceLetters           = "ABCDEFGHIJKLMNOPQRSTUVWXYZ*-."
	anyLetter       letterSet = math.MaxUint32
)

// letterOf gives each byte its bit.
var letterOf = func() (sets [256]letterSet) {
	for b := range sets {
		sets[b] = 1 << len(sequenceLetters)
	}
	for i, letter := range []byte(sequenceLetters) {
		sets[letter] = 1 << i
	}
	for b := range sets {
		sets[b] = sets[bases.Normal(byte(b))]
	}
	return sets
}()

// A motif gives the letters that each of its positions admits. It is never
// expanded into its spellings.
type motif struct {
	rank  rank
	cells []letterSet
}

func newMotif(t template, iupac bool) motif {
	m := motif{t.rank, slices.Repeat([]letterSet{anyLetter}, t.length)}
	for _, p := range t.pieces {
		for i, letter := range []byte(p.text) {
			cell := letterOf[letter]
			if meaning := bases.Of(letter); iupac && meaning != "" {
				cell = 0
				for _, base := range []byte(meaning) {
					cell |= letterOf[base]
				}
			}
			switch {
			case !p.choice:
				m.cells[p.at+i] = cell
			case i == 0:
				m.cells[p.at] = cell
			default:
				m.cells[p.at] |= cell
			}
		}
	}
	return m
}

// mismatches compares text, which is no longer than the motif, with its first
// positions. It stops counting above limit.
func (m *motif) mismatches(text []byte, limit int) int {
	count, cells := 0, m.cells[:len(text)]
	for i := 0; i < len(text) && count <= limit; i++ {
		miss := 0
		if cells[i]&letterOf[text[i]] == 0 {
			miss = 1
		}
		count += miss
	}
	return count
}

func (m *motif) head() []letterSet { return m.cells[:min(len(m.cells), motifHead)] }

// motifTables hold motifs, each with one of two filters. With k mismatches
// allowed, one of any k+1 disjoint pieces of a motif must match exactly: those
// seeds are searched for all the motifs at once. The other motifs are swept.
type motifTables struct {
	motifs            []motif // by rank
	limit             int     // of mismatches
	shortest, longest int

	swept     []sweep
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

type seedUse struct {
	motif uint32
	at    int32
}

func (c *compiler) motifs(templates []template) (tables, error) {
	t := &motifTables{limit: c.Mismatches, shortest: c.span, longest: c.span, trace: c.trace}
	vector := simd.Vector() && !c.textbook()
	seedsEach := 0
	if !vector || len(templates) > maxSwept {
		seedsEach = t.limit + 1
	}
	mostSeeds := seedsEach * len(templates)
	size := bytesOf[motif](len(templates)) + bytesOf[keyword](mostSeeds) + bytesOf[seedUse](mostSeeds)
	for _, template := range templates {
		size += bytesOf[letterSet](template.length) + int64(min(template.length, seedsEach*maxSeed))
	}
	if err := c.reserve(size, 0); err != nil {
		return nil, err
	}
	t.motifs, t.seedUses = make([]motif, 0, len(templates)), make([]seedUse, 0, mostSeeds)
	seeds, lookups := make([]keyword, 0, mostSeeds), 0
	for i, template := range templates {
		m := newMotif(template, c.IUPAC)
		t.motifs = append(t.motifs, m)
		t.shortest = min(t.shortest, len(m.cells))

		var pieces []piece
		if seedsEach > 0 {
			pieces = m.seeds(seedsEach)
		}
		for _, p := range pieces {
			seeds = append(seeds, keyword{p.text, rankOf(len(seeds), false)})
			t.seedUses = append(t.seedUses, seedUse{uint32(i), int32(p.at)})
			t.seedReach = max(t.seedReach, p.at+p.length)
		}
		if pieces == nil {
			t.swept = append(t.swept, sweep{motif: uint32(i)})
			lookups += min(len(m.cells), maxLookups)
		}
	}
	err := c.reserve(bytesOf[sweep](cap(t.swept))+bytesOf[simd.Lookup](lookups),
		int64(historySize(t.longest))+bytesOf[finding](t.foundRoom()))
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
		c.trace.printf("a match holds one of its pattern's %d seeds exactly; the trie finds the seeds", t.limit+1)
	}
	exact, err := c.ahoCorasick(seeds, 0)
	if err != nil {
		return nil, err
	}
	t.seeds = &Set{tables: exact, skip: c.planSkip(seeds, nil)}
	return t, nil
}

// seeds returns n disjoint runs of plain letters, as long as they can be, or
// nil if they would be too short to be of use.
func (m *motif) seeds(n int) []piece {
	cells := m.head()
	for length := min(len(cells)/n, maxSeed); length >= minSeed; length-- {
		var seeds []piece
		var run []byte
		for i, cell := range cells {
			if bits.OnesCount32(uint32(cell)) > 1 {
				run = run[:0]
				continue
			}
			if run = append(run, sequenceLetters[bits.TrailingZeros32(uint32(cell))]); len(run) < length {
				continue
			}
			if seeds = append(seeds, piece{text: string(run), at: i + 1 - length, length: length}); len(seeds) == n {
				return seeds
			}
			run = run[:0]
		}
	}
	return nil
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
