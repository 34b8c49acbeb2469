package simd

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func listEnds(text []byte) []int32 {
	ends := []int32{}
	for i, b := range text {
		if b == '\n' || b == '\r' {
			ends = append(ends, int32(i))
		}
	}
	return ends
}

func TestLineEnds(t *testing.T) {
	const most, untouched = 1200, -1
	r := newRand()
	room := guarded(t, most)
	for range rounds(2000) {
		alphabet := []string{everyByte, "\n", "\r\n", "ACGTACGTACGT*\x8a\x8d\x1a\x00\n\r"}[r.IntN(4)]
		text := atEnd(room, randomText(r, alphabet, r.IntN(most)))
		size := r.IntN(most + endsStep)
		ends := slices.Repeat([]int32{untouched}, size+1)
		n, read := LineEnds(ends[:size], text)
		require.Equal(t, listEnds(text[:read]), ends[:n], "%q", text)
		require.True(t, read == len(text) || size-n < endsStep, "it stopped early in %q", text)
		require.EqualValues(t, untouched, ends[size])

		twin := make([]int32, size)
		twinN, twinRead := lineEndsGeneric(twin, text)
		require.Equal(t, listEnds(text[:twinRead]), twin[:twinN], "%q", text)
	}
}

func BenchmarkLineEnds(b *testing.B) {
	text, ends := fasta(64<<10, 100, "\n"), make([]int32, 1<<10)
	for name, lineEnds := range map[string]func([]int32, []byte) (int, int){"kernel": LineEnds, "twin": lineEndsGeneric} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				lineEnds(ends, text)
			}
		})
	}
}
