package edits

import (
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
)

// invalid is added to a byte that is not UTF-8, to make a symbol of it.
const invalid = utf8.MaxRune + 1

// An Alphabet says what symbols the bytes of a text stand for.
type Alphabet struct {
	// Symbols has that of each byte; in UTF-8, only those of ASCII count.
	Symbols [256]Symbol

	utf8  bool
	folds []rune
	short [1 << 11]byte // the narrow byte of each character of one or two bytes

	// Bytes that no cell tells apart share a class.
	class    [256]uint8
	examples []byte // a byte of each class
}

// ReadUTF8 makes the alphabet one of characters. Folds gives a character beyond
// ASCII another; 0, or no entry, keeps it.
func (a *Alphabet) ReadUTF8(folds []rune) {
	a.utf8, a.folds = true, folds
	for r := range a.short {
		a.short[r] = a.Byte(string(rune(r)))
	}
}

// UTF8 reports whether a symbol is a character, and not a byte.
func (a *Alphabet) UTF8() bool { return a.utf8 }

// First returns the first symbol of text, and its size in bytes.
func (a *Alphabet) First(text []byte) (Symbol, int) {
	if b := text[0]; b < utf8.RuneSelf || !a.utf8 {
		return a.Symbols[b], 1
	}
	return a.firstWide(text)
}

func (a *Alphabet) firstWide(text []byte) (Symbol, int) {
	r, size := utf8.DecodeRune(text)
	if size == 1 {
		return invalid + Symbol(text[0]), 1
	}
	if int(r) < len(a.folds) && a.folds[r] != 0 {
		r = a.folds[r]
	}
	return Symbol(r), size
}

// Back returns the offset that lies n characters before text[at], and how many
// there were if the text starts sooner.
func (a *Alphabet) Back(text []byte, at, n int) (offset, count int) {
	for ; count < n && at > 0; count++ {
		if at--; a.utf8 && text[at] >= utf8.RuneSelf {
			at = chars.Start(text, at)
		}
	}
	return at, count
}

// narrowByte is the byte that stands for a symbol beyond ASCII. The letters of
// one script mostly get different ones, and to share one only costs time.
func narrowByte(s Symbol) byte { return byte(s) | utf8.RuneSelf }

// admits reports whether a byte of narrow text may be a symbol that c admits.
func (a *Alphabet) admits(c Cell, b byte) bool {
	if a.utf8 && b >= utf8.RuneSelf {
		return c == Cell{} || c.value >= utf8.RuneSelf && narrowByte(c.value) == b
	}
	return c.Admits(a.Symbols[b])
}

// Letter returns the text of the symbol that a cell was made of by [Only].
func (a *Alphabet) Letter(c Cell) (letter string, only bool) {
	switch {
	case c != Only(c.value):
		return "", false
	case a.utf8 && c.value < invalid:
		return string(rune(c.value)), true
	}
	return string([]byte{byte(c.value)}), true
}

// Byte returns the byte of narrow text that stands for a letter.
func (a *Alphabet) Byte(letter string) byte {
	if len(letter) == 1 {
		return letter[0]
	}
	symbol, _ := a.firstWide([]byte(letter))
	return narrowByte(symbol)
}

// Learn makes the classes tell apart all that a cell does. It must have seen
// every cell before any [Masks] are made.
func (a *Alphabet) Learn(c Cell) {
	var renamed [256][2]int // the new class, plus one, by the old and the answer
	a.examples = a.examples[:0]
	for b, old := range a.class {
		class := &renamed[old][0]
		if a.admits(c, byte(b)) {
			class = &renamed[old][1]
		}
		if *class == 0 {
			a.examples = append(a.examples, byte(b))
			*class = len(a.examples)
		}
		a.class[b] = uint8(*class - 1)
	}
}
