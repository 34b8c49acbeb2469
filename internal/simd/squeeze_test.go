package simd

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var squeezers = []struct {
	name    string
	squeeze func(dst, src []byte) (written, read int)
}{{"kernel", Squeeze}, {"twin", squeezeGeneric}}

func naiveSqueeze(room int, src []byte) (kept []byte, read int) {
	for _, b := range src {
		lineEnd := b == '\r' || b == '\n'
		if len(kept) == room || !lineEnd && (b <= ' ' || strings.IndexByte(">;+#!", b) >= 0) {
			break
		}
		if read++; !lineEnd {
			kept = append(kept, b)
		}
	}
	return kept, read
}

func checkSqueeze(t *testing.T, dst, src []byte) {
	want, wantRead := naiveSqueeze(len(dst), src)
	for _, s := range squeezers {
		clear(dst)
		if written, read := s.squeeze(dst, src); read != wantRead || !bytes.Equal(want, dst[:written]) {
			require.Failf(t, s.name, "%q into %d bytes\nwant %q, read %d\n got %q, read %d",
				src, len(dst), want, wantRead, dst[:written], read)
		}
	}
}

// fasta returns size bytes of bases in lines of some width.
func fasta(size, width int, lineEnd string) []byte {
	r := newRand()
	var text []byte
	for len(text) < size {
		text = append(append(text, randomText(r, "ACGT", width)...), lineEnd...)
	}
	return text[:size]
}

func TestSqueeze(t *testing.T) {
	for _, c := range []struct {
		src  string
		room int
		want string
		read int
	}{
		{"", 9, "", 0},
		{"AC\r\nGT\n\n", 9, "ACGT", 8},
		{"AC\n>x", 9, "AC", 3},
		{"A.-*\x7f\xff C", 9, "A.-*\x7f\xff", 6},
		{"\nAC\nGT", 2, "AC", 3},
		{"\nAC", 0, "", 0},
	} {
		dst := make([]byte, c.room)
		written, read := Squeeze(dst, []byte(c.src))
		assert.Equal(t, c.want, string(dst[:written]), "%q", c.src)
		assert.Equal(t, c.read, read, "%q", c.src)
	}
}

func TestSqueezeEveryByteAtEveryPlace(t *testing.T) {
	dst, src := make([]byte, 2*squeezeRoom), fasta(2*squeezeRoom, 30, "\n")
	for at := range 66 {
		was := src[at]
		for b := range 256 {
			src[at] = byte(b)
			checkSqueeze(t, dst, src)
		}
		src[at] = was
	}
}

func TestSqueezeAtEveryLength(t *testing.T) {
	const most = 3*squeezeRoom + 2
	r := newRand()
	dstRoom, srcRoom := guarded(t, most), guarded(t, most)
	texts := [][]byte{
		fasta(most, most, ""), fasta(most, 0, "\n"), fasta(most, 1, "\n"),
		fasta(most, 60, "\n"), fasta(most, 63, "\n"), fasta(most, 63, "\r\n"),
		fasta(most, 3, strings.Repeat("\n", 70)), randomText(r, "AC\r\n", most),
	}
	for _, text := range texts {
		for size := range most {
			for _, other := range []int{size, most, r.IntN(most)} {
				checkSqueeze(t, dstRoom[len(dstRoom)-other:], atEnd(srcRoom, text[:size]))
				checkSqueeze(t, dstRoom[len(dstRoom)-size:], atEnd(srcRoom, text[:other]))
				checkSqueeze(t, dstRoom[:other], atStart(srcRoom, text[:size]))
			}
		}
	}
}

func TestSqueezeRandomLines(t *testing.T) {
	const most = 700
	r := newRand()
	dstRoom, srcRoom := guarded(t, most), guarded(t, most)
	for range rounds(20000) {
		src := atEnd(srcRoom, randomText(r, "ACGTn.*\x8a\xbe", 1+r.IntN(most)))
		for range r.IntN(30) {
			copy(src[r.IntN(len(src)):], randomText(r, "\r\n", 1+r.IntN(3)))
		}
		for range r.IntN(3) {
			copy(src[r.IntN(len(src)):], randomText(r, "\x00\t >;+#!", 1))
		}
		checkSqueeze(t, dstRoom[len(dstRoom)-r.IntN(most):], src)
	}
}

func TestSqueezeDoesNotAllocate(t *testing.T) {
	src := fasta(1000, 60, "\n")
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		var dst [500]byte
		Squeeze(dst[:], src)
	}))
}

func FuzzSqueeze(f *testing.F) {
	f.Add([]byte("ACGT\n+\nIIII\n"), uint16(4))
	f.Add(fasta(400, 60, "\n"), uint16(300))
	f.Add(append(fasta(200, 63, "\r\n"), fasta(200, 9, "\n>")...), uint16(1000))
	f.Fuzz(func(t *testing.T, src []byte, room uint16) {
		checkSqueeze(t, make([]byte, room), src)
	})
}

func BenchmarkSqueezeFASTA(b *testing.B) {
	dst := make([]byte, 32<<10)
	for _, width := range []int{60, 70, 80} {
		for _, end := range []struct{ name, bytes string }{{"LF", "\n"}, {"CRLF", "\r\n"}} {
			src := fasta(128<<10, width, end.bytes)
			for _, s := range squeezers {
				b.Run(fmt.Sprintf("%d/%s/%s", width, end.name, s.name), func(b *testing.B) {
					b.SetBytes(int64(len(src)))
					for b.Loop() {
						for at := 0; at < len(src); {
							_, read := s.squeeze(dst, src[at:])
							at += read
						}
					}
				})
			}
		}
	}
}

// BenchmarkSqueezeFASTQ times the call for one read.
func BenchmarkSqueezeFASTQ(b *testing.B) {
	dst := make([]byte, 1<<10)
	for _, length := range []int{100, 150} {
		src := fasta(len(dst), length, "\n+\n")
		for _, s := range squeezers {
			b.Run(fmt.Sprintf("%d/%s", length, s.name), func(b *testing.B) {
				b.SetBytes(int64(length))
				for b.Loop() {
					s.squeeze(dst, src)
				}
			})
		}
	}
}
