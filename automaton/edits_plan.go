package automaton

import (
	"math"
	"strings"

	"github.com/kmpgrep/kmpgrep/internal/edits"
	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// The model steers only the speed. Its costs are in cycles.
const (
	// Myers's algorithm takes stepCost for each character and word of rows, and
	// visitCost to begin at a start that a filter has named.
	stepCost  = 7
	visitCost = 120
	// The sieve takes rowCost for each character and row, as much as counterRows
	// more for its counter, and sliceCost for each character and eight planes.
	rowCost     = 0.012
	counterRows = 3
	sliceCost   = 0.25
	// Without vectors, both take so many times as long.
	portableSieve = 16

	// A letter of a pattern meets itself once in ten characters or more. That is
	// high for prose, whose letters come in words.
	leastOdds = 0.1
	// editWays is how many times as often a position passes by some edit as by
	// luck alone, less the ways that lead to the same text.
	editWays = 1.6
)

// A cellPlan is what the filters make of a cell.
type cellPlan struct {
	letters []string // those that it admits; none for a wildcard
	plane   int      // in the sieve, or -1 if it has none yet
}

// An editPlanner chooses each motif's filter by its expected cost.
type editPlanner struct {
	tables *editTables
	cells  map[edits.Cell]*cellPlan
	odds   float64 // that a letter meets itself
	scale  float64 // of the sieve's costs
}

// planEdits gives the motifs their masks and their filters.
func (c *compiler) planEdits(t *editTables) error {
	p := newEditPlanner(t)
	seeding := !c.textbook() && p.seedsPay()
	size, seeded := 0, 0
	for i := range t.motifs {
		m := &t.motifs[i]
		size += t.alphabet.MasksSize(len(m.head()))
		if starts, length := p.seeds(m); seeding && starts != nil {
			size, seeded = size+len(starts)*length, seeded+len(starts)
		} else {
			rows, _ := p.sieve(m)
			size += rows
		}
	}
	if err := c.reserve(int64(size)+bytesOf[string](seeded)+bytesOf[seedUse](seeded), 0); err != nil {
		return err
	}
	seeds := make([]string, 0, seeded)
	t.seedUses = make([]seedUse, 0, seeded)
	t.sieve.Limit = t.limit
	for i := range t.motifs {
		m := &t.motifs[i]
		if m.masks = t.alphabet.Masks(m.head()); c.trace != nil {
			t.traceMasks(m)
		}
		switch starts, length := p.seeds(m); {
		case seeding && starts != nil:
			for _, at := range starts {
				seeds = append(seeds, p.spell(m.head()[at:at+length]))
				t.seedUses = append(t.seedUses, seedUse{uint32(i), int32(at)})
			}
		case !c.textbook() && p.sift(m):
			t.sifted = append(t.sifted, uint32(i))
			if m.anchored() {
				t.anchored, t.siftedAnchored = append(t.anchored, uint32(i)), t.siftedAnchored+1
			}
		case m.anchored():
			t.anchored = append(t.anchored, uint32(i))
		default:
			t.plain = append(t.plain, uint32(i))
		}
	}

	c.stats.Algorithm = "myers's bit vectors"
	t.siftedRecord = int(2 * visitCost / (p.scale * rowCost * float64(t.sieve.Rows+counterRows)))
	var matcherBytes int64
	if len(t.sifted) > 0 {
		c.stats.Algorithm += ", with a sieve"
		matcherBytes += int64(t.sieve.SifterSize())
	}
	if len(seeds) > 0 {
		c.stats.Algorithm += ", with seeds"
		matcherBytes += bytesOf[trail](len(t.motifs))
	}
	err := c.reserve(int64(t.sieve.Size()), matcherBytes)
	if err == nil && len(seeds) > 0 {
		t.seeds, err = c.seedSet(seeds)
	}
	return err
}

// newEditPlanner also teaches the alphabet the cells of the motifs.
func newEditPlanner(t *editTables) *editPlanner {
	p := &editPlanner{tables: t, cells: map[edits.Cell]*cellPlan{}, scale: 1}
	if !simd.Vector() {
		p.scale = portableSieve
	}
	letters := map[string]bool{}
	for i := range t.motifs {
		for _, cell := range t.motifs[i].head() {
			if p.cells[cell] != nil {
				continue
			}
			t.alphabet.Learn(cell)
			p.cells[cell] = &cellPlan{letters: t.letters(cell), plane: -1}
			for _, letter := range p.cells[cell].letters {
				letters[letter] = true
			}
		}
	}
	p.odds = min(max(4*baseOdds/float64(len(letters)), leastOdds), baseOdds)
	return p
}

// letters returns those that a cell admits, in one of their cases.
func (t *editTables) letters(cell edits.Cell) (letters []string) {
	if letter, only := t.alphabet.Letter(cell); only {
		return []string{letter}
	}
	for letter := range strings.SplitSeq(sequenceLetters, "") {
		if letter != "U" && cell != (edits.Cell{}) && cell.Admits(t.alphabet.Symbols[letter[0]]) {
			letters = append(letters, letter)
		}
	}
	return letters
}

// visit returns the cost of measuring a start that a filter has named.
func (p *editPlanner) visit(m *editMotif) float64 {
	return visitCost + p.step(m)*float64(len(m.head())+3*p.tables.slack)
}

func (p *editPlanner) step(m *editMotif) float64 { return stepCost * float64((len(m.head())+63)/64) }

// sieve returns how many of a motif's cells are best sifted, and the cost for
// each character. A sieve that is cheap beside the bit vectors is always worth a
// try, as the model knows little of a text. Otherwise there are no rows.
func (p *editPlanner) sieve(m *editMotif) (rows int, cost float64) {
	limit := p.tables.limit
	var passing [maxEdits + 1]float64 // the share of starts that pass with so many edits
	passing[0], cost = 1, math.Inf(1)
	for i, cell := range m.head()[:min(len(m.head()), edits.MaxRows)] {
		sifting := p.scale * rowCost * float64(i+1+counterRows)
		if sifting >= min(cost, p.step(m)/2) {
			break
		}
		hit, ways := 1.0, 0.0
		if letters := len(p.cells[cell].letters); letters > 0 {
			hit = min(p.odds*float64(letters), 1)
			ways = editWays * (1 - hit) / (1 - baseOdds)
		}
		passed := 0.0
		for n := limit; n >= 0; n-- {
			if passing[n] *= hit; n > 0 {
				passing[n] += passing[n-1] * ways
			}
			passed += passing[n]
		}
		if total := sifting + passed*p.visit(m); i >= limit && total < cost {
			rows, cost = i+1, total
		}
	}
	return rows, min(cost, p.step(m))
}

// sift gives a motif its rows in the sieve, and reports whether that pays.
func (p *editPlanner) sift(m *editMotif) bool {
	t := p.tables
	rows, _ := p.sieve(m)
	m.rows, t.sieve.Rows = make([]uint8, rows), max(t.sieve.Rows, rows)
	for i, cell := range m.head()[:rows] {
		plan := p.cells[cell]
		if plan.plane < 0 {
			plan.plane = int(t.sieve.Plane(&t.alphabet, cell))
		}
		m.rows[rows-1-i] = uint8(plan.plane)
	}
	return rows > 0
}

// seeds returns those of a motif, or nil if they cost more than the sieve.
func (p *editPlanner) seeds(m *editMotif) (starts []int, length int) {
	head := m.head()
	starts, length = seedsOf(len(head), p.tables.limit+1, 1, func(i int) bool { return len(p.cells[head[i]].letters) == 1 })
	if _, cost := p.sieve(m); starts == nil || p.seedCost(m, length) >= cost {
		return nil, 0
	}
	return starts, length
}

// seedCost is that of following up a motif's seeds, for each character.
func (p *editPlanner) seedCost(m *editMotif, length int) float64 {
	return float64(p.tables.limit+1) * math.Pow(p.odds, float64(length)) * p.visit(m)
}

// seedsPay reports whether seeds save more than the search for them costs.
func (p *editPlanner) seedsPay() bool {
	t := p.tables
	saved, count, all := 0.0, 0, true
	for i := range t.motifs {
		m := &t.motifs[i]
		starts, length := p.seeds(m)
		if all = all && starts != nil; starts != nil {
			_, cost := p.sieve(m)
			saved, count = saved+cost-p.seedCost(m, length), count+len(starts)
		}
	}
	if all {
		saved += p.scale * sliceCost * float64((len(p.cells)+simd.MaxClasses-1)/simd.MaxClasses)
	}
	// The skip takes longer for more seeds, up to the speed of a look-up in a hash.
	return saved > min(p.odds*float64(count), 3)
}

// spell returns plain cells as narrow text.
func (p *editPlanner) spell(cells []edits.Cell) string {
	text := make([]byte, len(cells))
	for i, cell := range cells {
		text[i] = p.tables.alphabet.Byte(p.cells[cell].letters[0])
	}
	return string(text)
}
