package skip

import (
	"math"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// An alphabet finds the runs of bytes from which patterns are spelled. Few
// places in prose begin eight letters in a row, or in a log eight hex digits.
type alphabet struct {
	length  int // of a run, less than 64; with 0, every start passes
	letters Class
}

// insert adds the bytes that can stand in a pattern's first cells.
func (a *alphabet) insert(cells []Cell) {
	for _, c := range cells[:a.length] {
		for free := c.Free; ; free = (free - 1) & c.Free {
			a.letters.insert(c.Value ^ free)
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
	a.letters.mark(marks, text)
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
