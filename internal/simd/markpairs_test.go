package simd

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPairs(t *testing.T) {
	const mostWords = 2*maxPairWords + 2
	r, room := newRand(), guarded(t, 64*mostWords+PairReach)
	for range rounds(100) {
		var pairs Pairs
		var ruledOut [PairClasses][PairClasses][PairOffsets]byte
		for n := range PairClasses * PairClasses {
			entry := &ruledOut[n/PairClasses][n%PairClasses]
			for offset := range entry {
				entry[offset] = byte(r.Uint32() & r.Uint32())
			}
			pairs.Set(byte(n/PairClasses), byte(n%PairClasses), *entry)
		}
		marks := make([]uint64, 2+2*r.IntN(mostWords/2))
		text := atEnd(room, randomText(r, everyByte, 64*len(marks)+PairReach))
		marks[r.IntN(len(marks))] = r.Uint64()
		want, twin := slices.Clone(marks), slices.Clone(marks)
		for start := range 64 * len(marks) {
			var buckets byte
			for offset := range PairOffsets {
				buckets |= ruledOut[text[start+offset]%PairClasses][text[start+offset+1]%PairClasses][offset]
			}
			if buckets != 0xff {
				want[start/64] |= 1 << (start % 64)
			}
		}
		pairs.Mark(marks, text)
		require.Equal(t, want, marks, "kernel")
		markPairsGeneric(twin, text, &pairs)
		require.Equal(t, want, twin, "twin")
	}
}
