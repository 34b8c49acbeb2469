package report

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/stream"
)

func TestPlainRowsAtEveryScale(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var got, want bytes.Buffer
	p := NewOutput(&got, io.Discard).NewPrinter(Options{})
	p.Begin("file", false)
	require.True(t, p.Plain())
	letters := strings.Repeat("abc ~", 12) + "\x00\x1f\x7f\x80\xff"
	for power := int64(1); power < 1e18; power *= 10 {
		for at := max(power-25_000, 0); at < power+25_000; at += random.Int64N(100) {
			text := make([]byte, 1+random.IntN(24))
			for i := range text {
				text[i] = letters[random.IntN(len(letters))]
			}
			h := stream.Hit{Text: text[:1+random.IntN(len(text))]}
			h.Start = at
			require.True(t, p.Row(&h, ""))
			fmt.Fprintf(&want, "%d:%s\n", at, appendEscaped(nil, h.Text))
		}
	}
	require.True(t, p.Flush())
	require.Equal(t, want.String(), got.String())
}
