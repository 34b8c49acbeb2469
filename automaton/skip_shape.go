package automaton

import (
	"math/bits"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/skip"
)

// A shaper turns folded patterns into cells that admit all their spellings.
// Its methods append to a slice, up to its capacity.
type shaper struct {
	cells [256]skip.Cell
	runes runeMap
}

func (c *compiler) newShaper() *shaper {
	s := &shaper{runes: c.runes}
	for b := range s.cells {
		s.cells[b] = skip.Exactly(byte(b))
	}
	for b, folded := range c.fold {
		s.cells[folded] = s.cells[folded].Or(byte(b))
	}
	return s
}

// exact reports whether each cell admits only the bytes that fold to its own.
func (s *shaper) exact(fold *byteMap) bool {
	var spellings [256]int
	for _, folded := range fold {
		spellings[folded]++
	}
	for b, n := range spellings {
		if n > 0 && (int(fold[b]) != b || n != 1<<bits.OnesCount8(s.cells[b].Free)) {
			return false
		}
	}
	return true
}

func (s *shaper) solid(text string, cells []skip.Cell) []skip.Cell {
	first := len(cells)
	for i := range min(len(text), cap(cells)-first) {
		cells = append(cells, s.cells[text[i]])
	}
	if len(s.runes) == 0 {
		return cells
	}
	for i, r := range text {
		if first+i >= len(cells) {
			break
		}
		if r < utf8.RuneSelf {
			continue
		}
		letter := cells[first+i:]
		eachCase(r, func(other rune) {
			var spelling [utf8.UTFMax]byte
			for j := range min(utf8.EncodeRune(spelling[:], other), len(letter)) {
				letter[j] = letter[j].Or(spelling[j])
			}
		})
	}
	return cells
}

func (s *shaper) anchor(t *template, cells []skip.Cell) []skip.Cell {
	return s.solid(t.pieces[t.anchor()].text, cells)
}

func (s *shaper) whole(t *template, cells []skip.Cell) []skip.Cell {
	at := 0
	for _, p := range t.pieces {
		for ; at < p.at && len(cells) < cap(cells); at++ {
			cells = append(cells, skip.Any)
		}
		cells, at = s.solid(p.text, cells), p.at+p.length
	}
	return cells
}
