package decode

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/require"
)

// lines is the text of most files in testdata.
var lines = numberedLines(60)

func numberedLines(count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "line %d of the sample\n", i+1)
	}
	return text.String()
}

func stored(tb testing.TB, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(tb, err)
	return string(data)
}

// A member is the least whole piece of a compressed file.
type member struct{ data, text string }

type flusher interface {
	io.WriteCloser
	Flush() error
}

// written compresses parts with a flush after each but the last, and returns
// where the flushes end.
func written(tb testing.TB, open func(io.Writer) flusher, parts ...string) (m member, flushes []int) {
	var data bytes.Buffer
	w := open(&data)
	for i, part := range parts {
		_, err := io.WriteString(w, part)
		require.NoError(tb, err)
		if i < len(parts)-1 {
			require.NoError(tb, w.Flush())
			flushes = append(flushes, data.Len())
		}
	}
	require.NoError(tb, w.Close())
	return member{data.String(), strings.Join(parts, "")}, flushes
}

func gzipWriter(tb testing.TB, level int, header gzip.Header) func(io.Writer) flusher {
	return func(out io.Writer) flusher {
		w, err := gzip.NewWriterLevel(out, level)
		require.NoError(tb, err)
		w.Header = header
		return w
	}
}

func zstdWriter(tb testing.TB, opts ...zstd.EOption) func(io.Writer) flusher {
	return func(out io.Writer) flusher {
		w, err := zstd.NewWriter(out, append([]zstd.EOption{
			zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(1 << 16), zstd.WithZeroFrames(true),
		}, opts...)...)
		require.NoError(tb, err)
		return w
	}
}

func gzipped(tb testing.TB, header gzip.Header, parts ...string) member {
	m, _ := written(tb, gzipWriter(tb, gzip.DefaultCompression, header), parts...)
	return m
}

func zstdFramed(tb testing.TB, parts ...string) member {
	m, _ := written(tb, zstdWriter(tb), parts...)
	return m
}

func bgzfBlock(tb testing.TB, text string) member {
	const sizeOffset = 16
	block := []byte(gzipped(tb, gzip.Header{Extra: []byte("BC\x02\x00..")}, text).data)
	binary.LittleEndian.PutUint16(block[sizeOffset:], uint16(len(block)-1))
	return member{string(block), text}
}

func skippable(kind byte, payload string) member {
	header := binary.LittleEndian.AppendUint32([]byte{0x50 + kind, 0x2a, 0x4d, 0x18}, uint32(len(payload)))
	return member{data: string(header) + payload}
}

// A sample is a small, sound, compressed file.
type sample struct {
	name, format string
	member                      // all of it
	ends         map[int]string // the text so far, at the end of each member
}

func join(name, format string, members ...member) sample {
	s := sample{name: name, format: format, ends: map[int]string{}}
	for _, m := range members {
		s.data += m.data
		s.text += m.text
		s.ends[len(s.data)] = s.text
	}
	return s
}

// modes are the ways in which the work is shared out.
var modes = []Options{{}, {Background: true}, {Background: true, Threads: 3}}

// signatureSize is how many bytes it takes to recognise each format.
var signatureSize = map[string]int{"gzip": 3, "zstd": 4, "lz4": 4, "bzip2": 10, "xz": 6}

func samples(tb testing.TB) []sample {
	ofLines := func(name string) member { return member{stored(tb, name), lines} }
	empty := func(name string) member { return member{data: stored(tb, name)} }
	uncompressed, _ := written(tb, gzipWriter(tb, gzip.NoCompression, gzip.Header{}), "as ", "it is\n")
	bgzip := stored(tb, "lines.bgz")
	const endMarkerSize = 28
	marker := len(bgzip) - endMarkerSize
	return []sample{
		join("gzip", "gzip", ofLines("lines.gz")),
		join("gzip members", "gzip",
			gzipped(tb, gzip.Header{Name: "a.txt", Comment: "note", Extra: []byte("XY\x01\x00z")}, "one\n", "two\n"),
			gzipped(tb, gzip.Header{}), uncompressed, gzipped(tb, gzip.Header{}, "last")),
		join("BGZF", "gzip", bgzfBlock(tb, "first\n"), bgzfBlock(tb, "second\n"), member{bgzip[:marker], lines}, member{data: bgzip[marker:]}),
		join("zstd", "zstd", ofLines("lines.zst")),
		join("zstd frames", "zstd",
			skippable(0, "note"), zstdFramed(tb, "one\n", strings.Repeat("z", 300), lines[:200]),
			skippable(15, ""), zstdFramed(tb), zstdFramed(tb, lines[:400]), skippable(14, "index")),
		join("lz4 frames", "lz4", ofLines("lines.lz4"), skippable(3, "note"), empty("empty.lz4"), ofLines("blocks.lz4"), skippable(0, "")),
		join("bzip2 streams", "bzip2", empty("empty.bz2"), ofLines("lines.bz2"), empty("empty.bz2"), ofLines("lines.bz2")),
		join("xz streams", "xz", ofLines("lines.xz"), empty("empty.xz"), ofLines("filters.xz")),
		join("xz blocks", "xz", ofLines("blocks.xz")),
	}
}

// A feed gives data in reads of random sizes, some of them empty if it has an
// rng, and then end, which may come with the last bytes.
type feed struct {
	data  string
	end   error // nil means io.EOF
	rng   *rand.Rand
	limit int
	ended bool
}

func whole(data string) *feed { return &feed{data: data} }

func chopped(rng *rand.Rand, data string) *feed {
	return &feed{data: data, rng: rng, limit: 1 << rng.IntN(12)}
}

func (f *feed) then(end error) *feed {
	f.end = end
	return f
}

func (f *feed) Read(p []byte) (int, error) {
	if f.ended {
		panic("read after the end, where a terminal would wait")
	}
	if f.rng != nil {
		p = p[:min(len(p), f.rng.IntN(f.limit+1))]
	}
	n := copy(p, f.data)
	f.data = f.data[n:]
	if f.data == "" && (n == 0 || f.rng != nil && f.rng.IntN(2) == 0) {
		f.ended = true
		return n, cmp.Or(f.end, io.EOF)
	}
	return n, nil
}

// drain reads r to its first error in reads of size, and checks that it is final.
func drain(tb testing.TB, r io.Reader, size int) (string, error) {
	var text []byte
	for p := make([]byte, size); ; {
		n, err := r.Read(p)
		text = append(text, p[:n]...)
		if err == nil {
			require.NotZero(tb, n, "a read gives data or an error")
			continue
		}
		n, again := r.Read(p)
		require.True(tb, n == 0 && again == err, "%v was followed by %d, %v", err, n, again)
		if err == io.EOF {
			err = nil
		}
		return string(text), err
	}
}

// unpack returns the content of src, compressed or not, up to any error.
func unpack(tb testing.TB, src io.Reader, opt Options, readSize int) (string, error) {
	in := NewReader(src, 4096)
	content, err := Decompress(in, opt)
	switch {
	case err != nil:
		return "", err
	case content == nil:
		return drain(tb, in, readSize)
	}
	defer func() { require.NoError(tb, content.Close()) }()
	return drain(tb, content, readSize)
}

func unpackAll(tb testing.TB, data string) (string, error) {
	return unpack(tb, whole(data), Options{}, 4096)
}

// stride is the step between the positions that a test tries.
func stride() int {
	if testing.Short() {
		return 11
	}
	return 1
}
