package decode

import (
	"compress/gzip"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The tests here run in synctest bubbles, which fail if a read waits for ever
// or a goroutine is left behind.

// A pipe gives what has been sent, and then waits until it is closed.
type pipe struct {
	sent   chan string
	unread string
}

func newPipe() *pipe { return &pipe{sent: make(chan string, 1)} }

func (p *pipe) Read(b []byte) (int, error) {
	if p.unread == "" {
		var open bool
		if p.unread, open = <-p.sent; !open {
			return 0, io.EOF
		}
	}
	n := copy(b, p.unread)
	p.unread = p.unread[n:]
	return n, nil
}

// checkLive sends each step's data, and wants its text before it sends more.
func checkLive(t *testing.T, steps []member) {
	for _, opt := range modes {
		synctest.Test(t, func(t *testing.T) {
			src, buf := newPipe(), make([]byte, 1<<20)
			var content io.ReadCloser
			for _, step := range steps {
				src.sent <- step.data
				if content == nil {
					var err error
					content, err = Decompress(NewReader(src, 4096), opt)
					require.NoError(t, err)
				}
				n, err := io.ReadAtLeast(content, buf, len(step.text))
				require.NoError(t, err)
				require.True(t, step.text == string(buf[:n]))
			}
			close(src.sent)
			rest, err := io.ReadAll(content)
			assert.NoError(t, err)
			assert.Empty(t, rest)
			assert.NoError(t, content.Close())
		})
	}
}

func TestFlushedDataArrives(t *testing.T) {
	parts := []string{"a", lines, "b\n", numberedLines(8000), strings.Repeat("z", 1<<15), lines[:100], "last\n"}
	for name, open := range map[string]func(io.Writer) flusher{
		"gzip":         gzipWriter(t, gzip.DefaultCompression, gzip.Header{}),
		"stored gzip":  gzipWriter(t, gzip.NoCompression, gzip.Header{}),
		"Huffman gzip": gzipWriter(t, gzip.HuffmanOnly, gzip.Header{}),
		"zstd":         zstdWriter(t),
		"lz4":          lz4Writer(t),
	} {
		t.Run(name, func(t *testing.T) {
			m, flushes := written(t, open, parts...)
			var steps []member
			start := 0
			for i, end := range append(flushes, len(m.data)) {
				steps, start = append(steps, member{m.data[start:end], parts[i]}), end
			}
			checkLive(t, steps)
		})
	}
}

// zlib's Z_PARTIAL_FLUSH ends a block with an empty one of fixed codes, and
// leaves the last bits unwritten.
func TestPartiallyFlushedDataArrives(t *testing.T) {
	steps := []member{
		{"\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\xca\xcf\x4b\xe5\x02\x08", "one\n"},
		{"\xa0\x92\xf2\x7c\x2e\x80\x00", "two\n"},
		{"\x4b\xcd\x4b\xe1\x02\x00\xc5\xbf\x63\x9c\x0c\x00\x00\x00", "end\n"},
	}
	checkLive(t, slices.Concat(steps, steps))
}

func TestWholeMembersArrive(t *testing.T) {
	for _, name := range []string{"lines.gz", "lines.bgz", "lines.zst", "lines.lz4", "blocks.lz4", "legacy.lz4", "lines.bz2", "lines.xz"} {
		t.Run(name, func(t *testing.T) {
			m := member{stored(t, name), lines}
			checkLive(t, []member{m, m, m})
		})
	}
}

// An endless repeats its data for ever.
type endless struct {
	data string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.data[e.at:])
	e.at = (e.at + n) % len(e.data)
	return n, nil
}

func TestCloseLeavesNoGoroutine(t *testing.T) {
	sources := []string{zstdFramed(t, numberedLines(40_000)).data, gzipped(t, gzip.Header{}).data, zstdFramed(t).data + skippable(0, "").data}
	for _, s := range samples(t) {
		sources = append(sources, s.data)
	}
	for _, data := range sources {
		for _, settle := range []bool{false, true} {
			synctest.Test(t, func(t *testing.T) {
				content, err := Decompress(NewReader(&endless{data: data}, 4096), Options{Background: true, Threads: 2})
				require.NoError(t, err)
				if settle {
					synctest.Wait()
				}
				assert.NoError(t, content.Close())
			})
		}
	}
}

func TestTranscodedTextArrives(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		src, buf := newPipe(), make([]byte, 100)
		r := Encoding{form: utf16LE}.Reader(src)
		for _, step := range []member{{"a\x00b", "a"}, {"\x00\x3d\xd8", "b"}, {"\x00\xde", "😀"}, {"\x00\xde", "\uFFFD"}} {
			src.sent <- step.data
			n, err := r.Read(buf)
			require.NoError(t, err)
			assert.Equal(t, step.text, string(buf[:n]))
		}
	})
}
