package simd

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var asciiTests = []struct {
	name    string
	isASCII func(text []byte) bool
}{{"kernel", IsASCII}, {"twin", isASCIIGeneric}}

func checkIsASCII(t *testing.T, text []byte) {
	want := !slices.ContainsFunc(text, func(b byte) bool { return b > unicode.MaxASCII })
	for _, a := range asciiTests {
		if a.isASCII(text) != want {
			require.Failf(t, a.name, "%q: want %t", text, want)
		}
	}
}

func TestIsASCIIAtEveryLength(t *testing.T) {
	const most = 4*asciiStep + 2
	room := guarded(t, 2*most)
	copy(room, bytes.Repeat([]byte{0xff}, len(room)))
	for size := range most {
		plain := bytes.Repeat([]byte{unicode.MaxASCII}, size)
		for _, text := range [][]byte{atEnd(room, plain), atStart(room, plain)} {
			checkIsASCII(t, text)
			for at := range text {
				text[at]++
				checkIsASCII(t, text)
				text[at]--
			}
		}
	}
}

func TestIsASCIIDoesNotAllocate(t *testing.T) {
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		var text [200]byte
		IsASCII(text[:])
	}))
}

func FuzzIsASCII(f *testing.F) {
	f.Add([]byte("naïve"))
	f.Add([]byte(everyByte[:128]))
	f.Add([]byte(everyByte[:129]))
	f.Fuzz(checkIsASCII)
}

func BenchmarkIsASCII(b *testing.B) {
	for _, size := range []int{100, 8 << 10} {
		text := randomText(newRand(), everyByte[:128], size)
		for _, a := range asciiTests {
			b.Run(fmt.Sprintf("%d/%s", size, a.name), func(b *testing.B) {
				b.SetBytes(int64(size))
				for b.Loop() {
					a.isASCII(text)
				}
			})
		}
	}
}
