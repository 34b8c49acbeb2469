package run

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(1000) // or the buffers of every other run start a collection
	m.Run()
}

// A result is all that a user sees of a run.
type result struct {
	out, err string
	status   int
}

// kmpgrep runs a command line whose arguments hold no spaces.
func kmpgrep(line string, in io.Reader, more ...string) result {
	var out, messages bytes.Buffer
	status := Main(append(strings.Fields(line), more...), Streams{In: in, Out: &out, Err: &messages})
	return result{out.String(), strayBytes.ReplaceAllString(messages.String(), ""), status}
}

// strayBytes is the warning that texts draw which are cut or garbled on purpose.
var strayBytes = regexp.MustCompile(`(?m)^.*a pattern is UTF-8 and this is not.*\n`)

func piped(line, in string) result { return kmpgrep(line, strings.NewReader(in)) }

// save writes a file in a folder, and returns its path.
func save(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

// workIn makes a folder of the given files the current one.
func workIn(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		save(t, ".", name, content)
	}
}

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
)

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	stored, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return stored
}

type compressor interface {
	io.WriteCloser
	Flush() error
}

// compressed flushes after each line, so that a part of the result can be read.
func compressed(t *testing.T, text string, open func(io.Writer) compressor) string {
	t.Helper()
	var packed strings.Builder
	w := open(&packed)
	for line := range strings.Lines(text) {
		_, err := io.WriteString(w, line)
		require.NoError(t, err)
		require.NoError(t, w.Flush())
	}
	require.NoError(t, w.Close())
	return packed.String()
}

func gzipped(t *testing.T, text string) string {
	return compressed(t, text, func(w io.Writer) compressor { return gzip.NewWriter(w) })
}

func zstandard(t *testing.T, text string) string {
	return compressed(t, text, func(w io.Writer) compressor {
		z, err := zstd.NewWriter(w, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(zstd.MinWindowSize))
		require.NoError(t, err)
		return z
	})
}

// A feed gives each piece in reads of its own, and then its end. An empty piece
// is a read of nothing.
type feed struct {
	pieces []string
	end    error
}

func (f *feed) Read(p []byte) (int, error) {
	if len(f.pieces) == 0 {
		return 0, f.end
	}
	n := copy(p, f.pieces[0])
	if f.pieces[0] = f.pieces[0][n:]; f.pieces[0] == "" {
		f.pieces = f.pieces[1:]
	}
	return n, nil
}

func endingIn(end error, pieces ...string) io.Reader { return &feed{pieces, end} }
