package skip

import (
	"math"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// An alphabet finds the runs of bytes from which patterns are spelled. Few
// places in prose begin eight letters in a row, or in a log eight hex digits.
type alphabet struct {
	length int // of a run, less than 64; with 0, every start passes
	// A byte is in the alphabet if its nibbles' entries share a bit. The bit
	// stands for two high nibbles, one of them ASCII.
	low, high [1]simd.Lookup
}

// insert adds the bytes that can stand in a pattern's first cells.
func (a *alphabet) insert(cells []Cell) {
	for _, c := range cells[:a.length] {
		for free := c.Free; ; free = (free - 1) & c.Free {
			b := c.Value ^ free
			bit := byte(1) << (b >> 4 & 7)
			a.low[0].Table[b&15] |= bit
			a.high[0].Table[b>>4] = bit
			if free == 0 {
				break
			}
		}
	}
}

// mark sets the bits of the starts at which a run may begin. Marks must be clear.
func (a *alphabet) mark(marks []uint64, text []byte) {
	if a.length == 0 || !simd.Vector() {
		for i := range marks {
			marks[i] = math.MaxUint64
		}
		return
	}
	simd.MarkBuckets(marks, text, a.low[:], a.high[:])
	// Runs of n bytes, and as many again up to n further on, make longer runs.
	for n := 1; n < a.length; n *= 2 {
		step := uint(min(n, a.length-n))
		next := uint64(math.MaxUint64) // the text after the last start is not looked at
		for i := len(marks) - 1; i >= 0; i-- {
			word := marks[i]
			marks[i], next = word&(word>>(step&63)|next<<(-step&63)), word
		}
	}
}
