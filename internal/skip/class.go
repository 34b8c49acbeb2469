package skip

import (
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// A Class is a set of bytes. A byte is in it if its nibbles' entries share a
// bit. The bit stands for two high nibbles, one of them ASCII, so a class that
// goes beyond ASCII may hold more than was put into it.
type Class struct {
	low, high [1]simd.Lookup
}

// NewClass returns the class of the ASCII bytes that pass a test.
func NewClass(has func(byte) bool) *Class {
	c := new(Class)
	for b := range byte(utf8.RuneSelf) {
		if has(b) {
			c.insert(b)
		}
	}
	return c
}

func (c *Class) insert(b byte) {
	bit := byte(1) << (b >> 4 & 7)
	c.low[0].Table[b&15] |= bit
	c.high[0].Table[b>>4] = bit
}

func (c *Class) mark(marks []uint64, text []byte) {
	simd.MarkBuckets(marks, text, c.low[:], c.high[:])
}

// Unmark clears the marks of the bytes in the class.
func (c *Class) Unmark(marks []uint64, text []byte) {
	for i := range marks {
		marks[i] = ^marks[i]
	}
	c.mark(marks, text)
	for i := range marks {
		marks[i] = ^marks[i]
	}
}
