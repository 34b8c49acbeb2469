package automaton

import (
	"math"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/bases"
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
	cells          []letterSet
	rank           rank
	atStart, atEnd bool
}

func newMotif(t template, iupac bool) motif {
	m := motif{slices.Repeat([]letterSet{anyLetter}, t.length), t.rank, t.atStart, t.atEnd}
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

// reach returns how many bytes from a start decide a match.
func (m *motif) reach() int {
	if m.atEnd {
		return len(m.cells) + 1
	}
	return len(m.cells)
}
