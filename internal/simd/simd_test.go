package simd

import (
	"math/rand/v2"
	"testing"
)

func newRand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// rounds returns how often to repeat a random test.
func rounds(n int) int {
	if testing.Short() {
		return max(n/8, 1)
	}
	return n
}

func randomText(r *rand.Rand, alphabet string, size int) []byte {
	text := make([]byte, size)
	for i := range text {
		text[i] = alphabet[r.IntN(len(alphabet))]
	}
	return text
}

var everyByte = func() string {
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	return string(all)
}()

// atEnd copies data to the end of room, which is next to a guard page.
func atEnd[T byte | uint64](room, data []T) []T {
	room = room[len(room)-len(data):]
	copy(room, data)
	return room
}

// atStart copies data to the start of room, which is next to a guard page.
func atStart(room, data []byte) []byte {
	return room[:copy(room, data)]
}
