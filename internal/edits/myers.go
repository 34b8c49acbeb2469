package edits

// Masks are a pattern as Myers's bit-vector algorithm takes it.
//
// The algorithm fills the table of edit distances a column for each character.
// Neighbours in the table differ by one at most, so a column is two bit vectors:
// pv has the rows that are one more than the row above, and mv those that are
// one less. An addition carries a run of matches down a whole word of rows.
//
// Here the pattern and the text are both read backwards, so that the last row
// holds the least distance of a match that starts at the character in hand.
type Masks struct {
	// eq has, for each class of byte, a bit for each row that admits it.
	eq     []uint64
	length int
}

const wordRows = 64

func wordsFor(rows int) int { return (rows + wordRows - 1) / wordRows }

// MasksSize returns the memory that the masks of so many cells take.
func (a *Alphabet) MasksSize(cells int) int { return 8 * len(a.examples) * wordsFor(cells) }

// Masks returns those of one to MaxLength cells.
func (a *Alphabet) Masks(cells []Cell) Masks {
	words := wordsFor(len(cells))
	m := Masks{eq: make([]uint64, len(a.examples)*words), length: len(cells)}
	for class, b := range a.examples {
		for row := range cells {
			if a.admits(cells[len(cells)-1-row], b) {
				m.eq[class*words+row/wordRows] |= 1 << (row % wordRows)
			}
		}
	}
	return m
}

// Bits returns a byte's mask in digits, for the pattern's first position first.
func (m *Masks) Bits(a *Alphabet, b byte) []byte {
	eq, digits := m.eq[int(a.class[b])*wordsFor(m.length):], make([]byte, m.length)
	for row := range digits {
		digits[m.length-1-row] = '0' + byte(eq[row/wordRows]>>(row%wordRows)&1)
	}
	return digits
}

// A block is a word of rows of one column.
type block struct {
	pv, mv uint64
}

// advance moves a block to the next column. The row above the block rose there
// if phIn is 1, and fell if mhIn is. Of the block's own rows, those in ph rose
// and those in mh fell.
func (b block) advance(eq, phIn, mhIn uint64) (next block, ph, mh uint64) {
	xv := eq | b.mv
	eq |= mhIn
	xh := ((eq & b.pv) + b.pv) ^ b.pv | eq
	ph = b.mv | ^(xh | b.pv)
	mh = b.pv & xh
	phIn |= ph << 1
	return block{pv: mh<<1 | mhIn | ^(xv | phIn), mv: phIn & xv}, ph, mh
}

// Distances sets into[i] to the fewest edits that turn the pattern into a text
// that starts at text[i]. If the text is open, any rest of the pattern may be
// still to come, and costs nothing. Into may be shorter than the text.
func (m *Masks) Distances(into []uint16, a *Alphabet, text []byte, open bool) {
	first, score := block{pv: ^uint64(0)}, uint64(m.length)
	if open {
		first, score = block{}, 0
	}
	last := uint(m.length-1) % wordRows

	words := wordsFor(m.length)
	if words == 1 {
		for i := len(text) - 1; i >= 0; i-- {
			var ph, mh uint64
			first, ph, mh = first.advance(m.eq[a.class[text[i]]], 0, 0)
			if score += ph>>last&1 - mh>>last&1; i < len(into) {
				into[i] = uint16(score)
			}
		}
		return
	}

	var column [MaxLength / wordRows]block
	for w := range words {
		column[w] = first
	}
	for i := len(text) - 1; i >= 0; i-- {
		var ph, mh uint64
		for w, eq := range m.eq[int(a.class[text[i]])*words:][:words] {
			column[w], ph, mh = column[w].advance(eq, ph>>(wordRows-1), mh>>(wordRows-1))
		}
		if score += ph>>last&1 - mh>>last&1; i < len(into) {
			into[i] = uint16(score)
		}
	}
}
