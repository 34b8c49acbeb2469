package automaton

import (
	"encoding/binary"
	"math/bits"
)

const (
	// A pattern needs minLeap bytes for leaps to pay.
	minLeap = 16
	// Steps between two leaps begin at minSteps, and double while the leaps are short.
	minSteps, maxSteps = 2, 256
)

// leaping is a kmp that compares a word at a time while the text goes on like the
// pattern, as periodic text does for long. The automaton would only advance there.
type leaping struct{ *kmp }

func (l leaping) step(text []byte, at int64, watch int) int {
	read := 0
	for steps := minSteps; read < len(text) && read-l.matched <= watch; {
		n := leap(text[read:], l.text[l.matched:len(l.text)-1])
		read, l.matched = read+n, l.matched+n
		if steps = min(2*steps, maxSteps); n >= minLeap/2 {
			steps = minSteps
		}
		read += l.kmp.step(text[read:min(read+steps, len(text))], at+int64(read), watch-read)
	}
	return read
}

// leap returns how many bytes of their whole words a text and a pattern begin
// with alike. A byte that only folds to the pattern's is left to the steps.
func leap(text []byte, pattern string) (n int) {
	for end := min(len(text), len(pattern)) - 8; n <= end; n += 8 {
		if differ := binary.LittleEndian.Uint64(text[n:]) ^ binary.LittleEndian.Uint64([]byte(pattern[n:n+8])); differ != 0 {
			return n + bits.TrailingZeros64(differ)/8
		}
	}
	return n
}
