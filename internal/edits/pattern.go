// Package edits finds where a text is within a few substitutions, insertions
// and deletions of a pattern. It has three methods, each slower and more exact
// than the one before:
//
//   - a [Sieve] names the places near which a match may start;
//   - [Masks] give the edit distance at each start, by Myers's bit vectors;
//   - a [Table] says which matches are reported.
//
// The first two read a byte for each character. [Narrow] makes that of UTF-8.
package edits

import "math"

// MaxLength is the most positions of a pattern.
const MaxLength = 1024

// A Symbol is a character of the text, with its case folded.
type Symbol uint32

// A Cell is one position of a pattern. The zero Cell admits every symbol.
type Cell struct {
	mask, value Symbol
}

// Only returns the cell that admits one symbol.
func Only(s Symbol) Cell { return Cell{mask: math.MaxUint32, value: s} }

// AnyOf returns the cell that admits a set of symbols, where each is one bit.
func AnyOf(set Symbol) Cell { return Cell{mask: ^set} }

// Admits reports whether s may stand at the cell's position.
func (c Cell) Admits(s Symbol) bool { return s&c.mask == c.value }

// A Pattern is cells, of which so many at its start and its end allow no edit.
// An insertion beside those is allowed.
type Pattern struct {
	Cells                []Cell
	ExactStart, ExactEnd int
}
