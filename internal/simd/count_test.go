package simd

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCount(t *testing.T) {
	r, room := newRand(), guarded(t, 3*countRun)
	for i := range rounds(200) {
		alphabet := []string{"\n", "\n\xff", "ab\n\x00\x8a"}[i%3]
		text := atEnd(room, randomText(r, alphabet, r.IntN(3*countRun>>r.IntN(10))))
		b := alphabet[r.IntN(len(alphabet))]
		require.Equal(t, bytes.Count(text, []byte{b}), Count(text, b))
	}
}
