package hashtrie

import "github.com/kmpgrep/kmpgrep/internal/simd"

// A class is a set of bytes that a kernel can mark. It is exact for ASCII, but a
// byte beyond that brings in the ASCII byte with the same low bits.
type class struct {
	low, high [1]simd.Lookup
}

func newClass(has func(byte) bool) (c class) {
	for b := range 256 {
		if bit := byte(1) << (b >> 4 & 7); has(byte(b)) {
			c.low[0].Table[b&15] |= bit
			c.high[0].Table[b>>4] = bit
		}
	}
	return c
}

// mark sets marks to the places of the class in text.
func (c *class) mark(marks []uint64, text []byte) {
	clear(marks)
	simd.MarkBuckets(marks, text, c.low[:], c.high[:])
}

// markAfter sets marks to the places of text[from:] that follow the class.
func (c *class) markAfter(marks []uint64, text []byte, from int) {
	if from > 0 {
		c.mark(marks, text[from-1:])
		return
	}
	c.mark(marks, text)
	var carried uint64
	for i, word := range marks {
		marks[i], carried = word<<1|carried, word>>63
	}
}
