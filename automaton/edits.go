package automaton

import (
	"strings"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/edits"
)

const (
	// measuredStarts get their distances at once. Each time, the bit vectors
	// begin a match's length beyond them.
	measuredStarts = 4096
	// judgedStarts go through the table at once.
	judgedStarts = 256
)

// An editMotif is a pattern as the search with edits takes it.
type editMotif struct {
	pattern        edits.Pattern
	masks          edits.Masks // of its head
	rows           []uint8     // for the sieve; nil if it is not sifted
	rank           rank
	atStart, atEnd bool
	// certain is set if a distance of 0 in narrow text proves a match: nothing is
	// asked of its sides, and no cell admits a wall.
	certain bool
}

func (m *editMotif) anchored() bool { return m.atStart || m.atEnd }

// head is all of a pattern that may have edits. One that may only have
// mismatches can be longer.
func (m *editMotif) head() []edits.Cell {
	return m.pattern.Cells[:min(len(m.pattern.Cells), edits.MaxLength)]
}

// editTables serve Edits, and the Mismatches that sweeps do not. The motifs are
// grouped by how their possible starts are found.
type editTables struct {
	motifs   []editMotif // by rank
	alphabet edits.Alphabet
	shape    surveyShape
	edge     *chars.Edge // nil if a match may lie anywhere

	limit             int // of edits
	slack             int // how many of them may be insertions or deletions
	shortest, longest int // in positions
	anchoredEnds      bool

	plain    []uint32 // every start is measured
	anchored []uint32 // those at the ends of records are
	sifted   []uint32
	sieve    edits.Sieve
	// So many anchored motifs are in sifted too. They are found that way in
	// records that are shorter than siftedRecord on average.
	siftedAnchored, siftedRecord int
	seeds                        *Set // nil if there are none
	seedUses                     []seedUse

	trace *tracer
}

// inOrder reports whether the matches are found in the order of their starts.
func (t *editTables) inOrder() bool { return len(t.motifs) == 1 && len(t.anchored) == 0 }

func (t *editTables) judgesBoundary() bool { return true }

// nearMotifs builds the tables of templates that are matched by edit distance.
func (c *compiler) nearMotifs(templates []template) (tables, error) {
	t := &editTables{limit: max(c.Edits, c.Mismatches), slack: c.Edits, shortest: c.span, trace: c.trace}
	if c.Kind == Text {
		t.alphabet.ReadUTF8(c.runes)
		c.runes = nil // the engine does its own folding
	}
	for b, folded := range c.fold {
		if t.alphabet.Symbols[b] = edits.Symbol(folded); c.Kind == Sequence {
			t.alphabet.Symbols[b] = edits.Symbol(letterOf[b])
		}
	}
	if c.Boundary != Anywhere {
		t.edge = new(c.edge())
	}

	size := bytesOf[editTables](1) + bytesOf[editMotif](len(templates)) + 4*bytesOf[uint32](len(templates))
	for _, template := range templates {
		size += bytesOf[edits.Cell](template.length)
		t.shortest, t.longest = min(t.shortest, template.length), max(t.longest, template.length)
		t.anchoredEnds = t.anchoredEnds || template.atEnd
	}
	c.span, c.margin = t.bounds(c.margin)
	t.shape = surveyShape{
		span: c.span, margin: c.margin, stretch: edits.MaxStarts, padding: edits.Padding,
		room: max(len(templates), 2*minFound), wholeChars: t.alphabet.UTF8(), withinLine: c.WithinLine,
	}
	if err := c.reserve(size, t.shape.matcherBytes()+t.finderBytes()); err != nil {
		return nil, err
	}

	t.motifs = make([]editMotif, len(templates))
	for i, template := range templates {
		m := &t.motifs[i]
		m.rank, m.atStart, m.atEnd = template.rank, template.atStart, template.atEnd
		m.pattern.Cells = c.cells(template, &t.alphabet)
		m.pattern.ExactStart, m.pattern.ExactEnd = c.exactEnds().on(m.rank)
		m.certain = t.edge == nil && !m.anchored() && template.solid() == template.length &&
			template.length <= edits.MaxLength && !strings.Contains(template.pieces[0].text, "\r")
	}
	return t, c.planEdits(t)
}

// cells returns the positions of a template.
func (c *compiler) cells(t template, alphabet *edits.Alphabet) []edits.Cell {
	cells := make([]edits.Cell, t.length)
	if c.Kind == Sequence {
		for i, letters := range newMotif(t, c.IUPAC).cells {
			cells[i] = edits.AnyOf(edits.Symbol(letters))
		}
		return cells
	}
	for _, p := range t.pieces {
		for i, text := p.at, []byte(p.text); len(text) > 0; i++ {
			symbol, size := alphabet.First(text)
			cells[i], text = edits.Only(symbol), text[size:]
		}
	}
	return cells
}

// charBytes returns the most bytes that a position takes.
func (t *editTables) charBytes() int {
	if t.alphabet.UTF8() {
		return utf8.UTFMax
	}
	return 1
}

// bounds returns the span and the margin, given the margin of the anchors. Two
// candidates with one end differ in length by twice the slack at most. Text is
// read a character further, for the LF that makes a CR a part of the line's end.
func (t *editTables) bounds(anchors int) (span, margin int) {
	margin = 2*t.slack*t.charBytes() + anchors
	if t.edge != nil || t.alphabet.UTF8() {
		margin += chars.Margin
	}
	return (t.longest + t.slack) * t.charBytes(), margin
}

// reachBytes returns how far from a start the filters and the masks look.
func (t *editTables) reachBytes() int {
	return (min(t.longest, edits.MaxLength) + t.limit + 1) * t.charBytes()
}

// viewBytes returns the most text that a finder narrows at once. A stretch may
// run over to the end of a character.
func (t *editTables) viewBytes() int { return edits.MaxStarts + utf8.UTFMax + t.reachBytes() }

// finderBytes leaves out what the sieve and the seeds add.
func (t *editTables) finderBytes() int64 {
	size := bytesOf[editFinder](1)
	if t.slack > 0 {
		size += int64(edits.TableSize(judgedStarts, t.longest, t.limit))
	}
	if t.alphabet.UTF8() {
		size += int64(edits.NarrowSize(t.viewBytes(), edits.Padding))
	}
	return size
}

func (t *editTables) newEngine(out *output) engine {
	e := newInexact(t.shape, out)
	f := &editFinder{tables: t, engine: e, survey: &e.survey}
	if t.slack > 0 {
		f.table = edits.NewTable(judgedStarts, t.longest, t.limit)
	}
	if t.alphabet.UTF8() {
		f.view = edits.NewNarrow(t.viewBytes(), edits.Padding)
	}
	if len(t.sifted) > 0 {
		f.sifter = t.sieve.NewSifter()
	}
	if t.seeds != nil {
		f.seeds, f.trails = t.seeds.NewMatcher(f.seedFound), make([]trail, len(t.motifs))
	}
	e.finder = f
	return e
}
