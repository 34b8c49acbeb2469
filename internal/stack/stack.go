// Package stack keeps the growth of a goroutine's stack from costing memory.
//
// To move a stack, the runtime reads the tables of every function on it. Each
// such read brings 64 KiB of the executable into memory, and a search that grows
// its stack step by step touches half a MiB that way.
package stack

// searchDepth is more than any search needs.
const searchDepth = 24 << 10

// Grow makes the stack large enough for a search. It is for the start of a
// goroutine, while there is next to nothing to move.
func Grow() { reserve(-1) }

// reserve has a large frame, which it leaves untouched if at is negative.
//
//go:noinline
func reserve(at int) byte {
	if at < 0 {
		return 0
	}
	var frame [searchDepth]byte
	return frame[at]
}
