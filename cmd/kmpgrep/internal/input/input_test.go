package input

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var errTest = errors.New("a cause")

func saved(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "input")
	require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func opened(t *testing.T, path string, stdin io.Reader, opt Options) *Text {
	file, err := Open(t.Context(), path, stdin)
	require.NoError(t, err)
	text, err := Decode(file, opt)
	require.NoError(t, err)
	t.Cleanup(text.Close)
	return text
}

func content(t *testing.T, r io.Reader) string {
	all, err := io.ReadAll(r)
	require.NoError(t, err)
	return string(all)
}

func gzipped(t *testing.T, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	require.NoError(t, errors.Join(err, w.Close()))
	return packed.String()
}

func TestOpenGivesTheBareCause(t *testing.T) {
	dir := t.TempDir()
	for path, cause := range map[string]error{filepath.Join(dir, "gone"): fs.ErrNotExist, dir: errDirectory} {
		_, err := Open(t.Context(), path, nil)
		require.ErrorIs(t, err, cause)
		assert.ErrorAs(t, err, new(*AccessError))
		assert.NotContains(t, err.Error(), dir)
	}
}

func TestARefusedReadIsAnAccessError(t *testing.T) {
	_, err := Wrap(t.Context(), iotest.ErrReader(&fs.PathError{Op: "read", Path: "f", Err: errTest})).Read(make([]byte, 1))
	assert.Equal(t, &AccessError{errTest}, err)
}

func TestDecode(t *testing.T) {
	const utf16 = "\xff\xfea\x00\x4f\x04"
	for _, c := range []struct {
		stored, head, text string
		raw, byOffset      bool
	}{
		{stored: "aя", head: "aя", text: "aя", byOffset: true},
		{stored: utf16, head: utf16, text: "\ufeffaя"},
		{stored: gzipped(t, utf16), head: utf16, text: "\ufeffaя"},
		{stored: gzipped(t, "a"), head: "a", text: "a"},
		{stored: utf16, head: utf16, text: utf16, raw: true, byOffset: true},
	} {
		text := opened(t, saved(t, c.stored), nil, Options{Raw: c.raw})
		assert.Equal(t, c.text, content(t, text))
		assert.Equal(t, c.head, string(text.Head()))
		assert.Equal(t, c.byOffset, text.At() != nil)
		assert.Equal(t, c.head == c.text, text.Measure() == nil)
		assert.Equal(t, 1.0, text.Share(int64(len(c.text))))
		assert.NoError(t, text.Fault())
	}
}

func TestAPartIsDecodedLikeTheWhole(t *testing.T) {
	text := opened(t, saved(t, "\xfe\xff\x00a\x04\x4f\x00b"), nil, Options{})
	assert.Equal(t, "я", content(t, text.Part(4, 6)))
	assert.Equal(t, "\ufeffaяb", content(t, text))
}

func TestStandardInputIsTakenWhereItStandsAndLeftOpen(t *testing.T) {
	stdin, err := os.Open(saved(t, "head body"))
	require.NoError(t, err)
	_, err = stdin.Seek(5, io.SeekStart)
	require.NoError(t, err)
	text := opened(t, Stdin, stdin, Options{})
	assert.Equal(t, "body", content(t, io.NewSectionReader(text.At(), 0, 100)))
	assert.Equal(t, "body", content(t, text))
	text.Close()
	assert.NoError(t, stdin.Close())
}

func TestAStreamHasNoSizeAndABoundedHead(t *testing.T) {
	text := opened(t, Stdin, strings.NewReader(strings.Repeat("a", 3*headSize)), Options{})
	assert.Len(t, content(t, text), 3*headSize)
	assert.Len(t, text.Head(), headSize)
	assert.Nil(t, text.At())
	assert.Negative(t, text.Share(1))
}

func TestAFaultDuringDetectionIsKept(t *testing.T) {
	text := opened(t, Stdin, io.MultiReader(strings.NewReader("\x1f"), iotest.ErrReader(errTest)), Options{})
	assert.Equal(t, errTest, text.Fault())
	all, err := io.ReadAll(text)
	assert.Equal(t, "\x1f", string(all))
	assert.Equal(t, errTest, err)
}

func TestVerifyReadsOnlyWhatHasAChecksum(t *testing.T) {
	packed := gzipped(t, "text")
	assert.NoError(t, opened(t, Stdin, strings.NewReader(packed), Options{}).Verify())
	assert.Error(t, opened(t, Stdin, strings.NewReader(packed[:len(packed)-1]), Options{}).Verify())
	assert.NoError(t, opened(t, Stdin, io.MultiReader(strings.NewReader("text"), iotest.ErrReader(errTest)), Options{}).Verify())
}

// The bubble's clock moves only once the read is waiting, and it fails the test
// if the relay is left.
func TestAWaitingReadCanBeEnded(t *testing.T) {
	for name, open := range map[string]func(*testing.T, *io.PipeReader) (*File, error){
		"by a deadline": func(t *testing.T, r *io.PipeReader) (*File, error) {
			ctx, cancel := context.WithTimeoutCause(t.Context(), time.Hour, errTest)
			t.Cleanup(cancel)
			file, err := Open(ctx, Stdin, r)
			require.NoError(t, err)
			return file, errTest
		},
		"through a relay": func(t *testing.T, r *io.PipeReader) (*File, error) {
			file, err := Open(t.Context(), Stdin, r)
			require.NoError(t, err)
			file.AllowInterrupt()
			time.AfterFunc(time.Hour, file.Interrupt)
			return file, context.Canceled
		},
		"by the reader itself": func(t *testing.T, r *io.PipeReader) (*File, error) {
			file := Wrap(t.Context(), r)
			file.OnInterrupt(func() { assert.NoError(t, r.Close()) })
			time.AfterFunc(time.Hour, file.Interrupt)
			return file, io.ErrClosedPipe
		},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				r, w := io.Pipe()
				file, want := open(t, r)
				go func() { _, _ = io.WriteString(w, "so far") }()
				all, err := io.ReadAll(file)
				assert.Equal(t, "so far", string(all))
				assert.Equal(t, want, err)
				assert.NoError(t, w.Close())
			})
		})
	}
}
