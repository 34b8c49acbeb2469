package skip

import (
	"math"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// An alphabet finds the runs of bytes from which patterns are spelled. Few
// places in prose begin eight letters in a row, or in a log eight hex digits.
type alphabet struct {
	length  int // of a run, less than 64; with 0, every start passes
	letters simd.Class
}

// insert adds the bytes that can stand in a pattern's first cells.
func (a *alphabet) insert(cells []Cell) {
	for _, c := range cells[:a.length] {
		for free := c.Free; ; free = (free - 1) & c.Free {
			a.letters.Insert(c.Value ^ free)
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
	a.letters.Mark(marks, text)
	simd.KeepRuns(marks, a.length)
}
