package chars

import (
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

// check compares the functions with decoding from the start of the text.
func check(t *testing.T, text []byte) {
	whole, boundaries := len(text), []int{0}
	for i := 0; i < len(text); {
		if !utf8.FullRune(text[i:]) {
			whole = min(whole, i)
		}
		_, size := utf8.DecodeRune(text[i:])
		i += size
		boundaries = append(boundaries, i)
	}
	for i := range len(text) + 1 {
		next, found := slices.BinarySearch(boundaries, i)
		start := i
		if !found {
			start = boundaries[next-1]
		}
		got, want := [...]int{Start(text, i), Next(text, i), Whole(text)}, [...]int{min(start, whole), boundaries[next], whole}
		if got != want {
			require.Equal(t, want, got, "Start, Next and Whole of %q at %d", text, i)
		}
	}
}

func TestEveryShortText(t *testing.T) {
	var extend func(text []byte)
	extend = func(text []byte) {
		if check(t, text); len(text) < 5 {
			for _, b := range []byte("a\x80\x90\xbf\xc0\xc3\xe0\xed\xf0\xf4") {
				extend(append(text, b))
			}
		}
	}
	extend(nil)
}
