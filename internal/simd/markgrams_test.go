package simd

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// randomStarts returns whole groups of marks, from none to all of them set.
func randomStarts(r *rand.Rand) []uint64 {
	starts := make([]uint64, 2+2*r.IntN(MaxGramWords/2))
	all := r.IntN(8) == 0
	for i := range starts {
		if starts[i] = ^uint64(0); !all {
			for range r.IntN(8) {
				starts[i] &= r.Uint64() | r.Uint64()*uint64(i%2)
			}
		}
	}
	return starts
}

func isMarked(marks []uint64, i int) bool { return marks[i/64]>>(i%64)&1 != 0 }

func TestGramKernelsAgreeWithTheirTwins(t *testing.T) {
	r, room := newRand(), guarded(t, 64*MaxGramWords+GramReach)
	for range rounds(400) {
		starts := randomStarts(r)
		text := atEnd(room, randomText(r, everyByte[:2<<r.IntN(8)], 64*len(starts)+GramReach))
		hasher := NewHasher(1+r.IntN(MaxGram), byte(r.IntN(2))*0x20)
		grams := Grams{hasher, 1 << r.IntN(4), make([]byte, 1<<r.IntN(12))}
		prefixes := Prefixes{hasher, make([]uint64, 1<<r.IntN(8))}
		var planted []int
		for range 20 {
			at := r.IntN(64*len(starts) - MaxStride)
			grams.Insert(text[at:])
			prefixes.Insert(text[at:])
			planted, starts[at/64] = append(planted, at), starts[at/64]|1<<(at%64)
		}

		got, want := slices.Clone(starts), slices.Clone(starts)
		grams.Narrow(got, text)
		narrowGramsGeneric(want, text, &grams, 64/grams.Stride)
		require.Equal(t, want, got)

		marks := make([]uint64, len(starts))
		marks[0] = r.Uint64()
		twin := slices.Clone(marks)
		prefixes.Mark(marks, starts, text)
		markPrefixesGeneric(twin, starts, text, &prefixes)
		require.Equal(t, twin, marks)
		for _, at := range planted {
			require.True(t, isMarked(got, at) && isMarked(marks, at), "a pattern at %d is missed", at)
		}
	}
}

func TestKeepRuns(t *testing.T) {
	r := newRand()
	for range rounds(200) {
		marks, length := randomStarts(r), 1+r.IntN(63>>r.IntN(4))
		want, run := make([]uint64, len(marks)), length
		for i := 64*len(marks) - 1; i >= 0; i-- {
			if run++; !isMarked(marks, i) {
				run = 0
			}
			if run >= length {
				want[i/64] |= 1 << (i % 64)
			}
		}
		KeepRuns(marks, length)
		require.Equal(t, want, marks, "runs of %d", length)
	}
}
