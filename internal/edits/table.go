package edits

import "unsafe"

// A Place is a character of the text as a [Table] sees it.
type Place struct {
	Symbol Symbol
	Wall   bool // no match may hold it
	Opens  bool // a match may start just before it
	Closes bool // a match may end just before it
}

// A Match is the places from Start up to End.
type Match struct {
	Start, End, Edits int
}

// A score is less for the better of two alignments that end together. From the
// top it holds the edits, the insertions and deletions among them, and where
// the alignment began.
type score uint64

const (
	substitution score = 1 << 32
	gap                = substitution | 1<<16
	never        score = 1 << 48 // a whole table of these adds up without overflow
)

func (s score) edits() int  { return int(min(s, never) >> 32) }
func (s score) origin() int { return int(uint16(s)) }

// A Table chooses the matches to report. A candidate is a stretch of text within
// the limit of edits. Of two, the better has fewer edits, then fewer insertions
// and deletions, then is longer. A match is a candidate that is the best both of
// those with its start and of those with its end.
//
// One pass of dynamic programming over the mirrored text gives the best end for
// each start, and one over the text itself the best start for each of those
// ends. An alignment strays from its diagonal by the limit at most, so each pass
// fills only a band.
type Table struct {
	limit          int
	window, mirror []Place
	band           []score
	matches        []Match
}

func windowSize(starts, length, limit int) int { return starts + length + 4*limit + 2 }
func bandSize(starts, limit int) int           { return starts + 4*limit + 1 }

// TableSize returns the memory that [NewTable] takes.
func TableSize(starts, length, limit int) int {
	return 2*windowSize(starts, length, limit)*int(unsafe.Sizeof(Place{})) +
		bandSize(starts, limit)*int(unsafe.Sizeof(never)) + starts*int(unsafe.Sizeof(Match{}))
}

// NewTable returns a table that judges so many starts at once, for patterns up
// to a length.
func NewTable(starts, length, limit int) Table {
	size := windowSize(starts, length, limit)
	return Table{
		limit:   limit,
		window:  make([]Place, size),
		mirror:  make([]Place, size),
		band:    make([]score, bandSize(starts, limit)),
		matches: make([]Match, 0, starts),
	}
}

// Window returns the places that bear on some neighbouring starts, for the
// caller to fill, and the index of the first start. Beyond the text they must be
// walls.
func (t *Table) Window(p *Pattern, starts int) (window []Place, first int) {
	t.window = t.window[:windowSize(starts, len(p.Cells), t.limit)]
	return t.window, 2*t.limit + 1
}

// Matches returns those at the window's starts, in order. They are good until
// the next call.
func (t *Table) Matches(p *Pattern, starts int) []Match {
	matches := t.bestEnds(p, starts)
	first, last, most := len(t.window), 0, 0
	for _, m := range matches {
		if m.Edits > 0 { // nothing is better than an exact match
			first, last, most = min(first, m.End), max(last, m.End), max(most, m.Edits)
		}
	}
	if most == 0 {
		return matches
	}
	best, kept := t.align(p, t.window, first, last, most, false), matches[:0]
	for _, m := range matches {
		if m.Edits == 0 || best[m.End-first].origin() == m.Start {
			kept = append(kept, m)
		}
	}
	return kept
}

// bestEnds returns the best candidate of each start, unless it is seen at once
// to lose its end to the one before or after it.
func (t *Table) bestEnds(p *Pattern, starts int) []Match {
	// Position i of the window, between two places, is size-i in the mirror.
	size, first := len(t.window)-1, 2*t.limit+1
	mirror := t.mirror[:size]
	for i := range mirror {
		mirror[i] = t.window[size-1-i]
		mirror[i].Opens = t.window[size-i].Closes
	}
	best := t.align(p, mirror, size-(first+starts-1), size-first, t.limit, true)

	matches, previous := t.matches[:0], never
	for i := range starts {
		s := best[starts-1-i]
		if s.edits() > t.limit || !t.window[first+i].Opens {
			continue
		}
		if s.origin() == previous.origin() && len(matches) > 0 {
			if s >= previous {
				continue
			}
			matches = matches[:len(matches)-1]
		}
		matches, previous = append(matches, Match{first + i, size - s.origin(), s.edits()}), s
	}
	return matches
}

// align returns the best score of the pattern, or of its mirror image, for each
// end from first to last. A score is true if it has at most limit edits.
func (t *Table) align(p *Pattern, text []Place, first, last, limit int, mirrored bool) []score {
	cells, exactStart, exactEnd := p.Cells, p.ExactStart, p.ExactEnd
	if mirrored {
		exactStart, exactEnd = exactEnd, exactStart
	}
	// price is that of an edit, unless it lies in an exact end.
	price := func(edit score, before, after int) score {
		if before < exactStart || after < exactEnd {
			return never
		}
		return edit
	}

	// After i cells, band[d] is for the alignments that end at position left+i+d.
	left, width := first-len(cells)-limit, last-first+2*limit+1
	band := t.band[:width+1]
	band[width] = never
	beside, insertion := never, price(gap, 0, len(cells))
	for d := range width {
		beside += insertion + text[left+d-1].toll()
		if text[left+d].Opens {
			beside = score(left + d)
		}
		band[d] = beside
	}
	for i, cell := range cells {
		if mirrored {
			cell = cells[len(cells)-1-i]
		}
		after := len(cells) - 1 - i
		fillRow(band, text[left+i:][:width], cell, price(substitution, i, after), price(gap, i, after), price(gap, i+1, after))
	}
	return band[limit : width-limit]
}

// fillRow moves the band down by one cell of the pattern.
func fillRow(band []score, text []Place, cell Cell, miss, deletion, insertion score) {
	beside, diagonal := never, band[0]
	above := band[1:][:len(text)]
	band = band[:len(text)]
	for d := range text {
		toll := text[d].toll()
		if !cell.Admits(text[d].Symbol) {
			diagonal += miss
		}
		beside = min(diagonal+toll, above[d]+deletion, beside+(insertion+toll))
		band[d], diagonal = beside, above[d]
	}
}

// toll is what it costs to take a place into a match, beside any edit.
func (p Place) toll() score {
	if p.Wall {
		return never
	}
	return 0
}
