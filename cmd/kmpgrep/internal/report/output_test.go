package report

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type brokenWriter struct{ err error }

func (w brokenWriter) Write([]byte) (int, error) { return 0, w.err }

func TestAFailedWriteIsAnErrorButAClosedPipeIsNot(t *testing.T) {
	for cause, want := range map[error]string{errors.New("no room"): "cannot write the output: no room", syscall.EPIPE: ""} {
		out := NewOutput(brokenWriter{&fs.PathError{Op: "write", Path: "/dev/stdout", Err: cause}}, io.Discard)
		p := out.NewPrinter(Options{})
		assert.True(t, p.Count(1))
		assert.False(t, p.Flush())
		assert.True(t, out.Failed())
		if err := out.Close(); want == "" {
			assert.NoError(t, err)
		} else {
			assert.EqualError(t, err, want)
		}
	}
}

func TestAWarningIsOneLine(t *testing.T) {
	var messages strings.Builder
	NewOutput(io.Discard, &messages).Warn("a\nb\x1b: gone")
	assert.Equal(t, `kmpgrep: a\nb\x1b: gone`+"\n", messages.String())
}

func create(t *testing.T) (*os.File, fs.FileInfo) {
	file, err := os.Create(filepath.Join(t.TempDir(), "file"))
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, file.Close()) })
	info, err := file.Stat()
	require.NoError(t, err)
	return file, info
}

func is(file fs.FileInfo) func(fs.FileInfo) bool {
	return func(other fs.FileInfo) bool { return os.SameFile(file, other) }
}

func TestFeeds(t *testing.T) {
	file, info := create(t)
	_, other := create(t)
	out := NewOutput(file, io.Discard)
	assert.True(t, out.Feeds(is(info)))
	assert.False(t, out.Feeds(is(other)))
	assert.False(t, NewOutput(io.Discard, io.Discard).Feeds(is(info)))
}

func TestProgressIsErasedBeforeResultsAndKeptOutOfALine(t *testing.T) {
	var screen strings.Builder
	out, tally := NewOutput(&screen, &screen), NewTally()
	out.progress = &progress{tally: tally, forced: true}
	tally.Add(2048, 1234, 0.5)
	out.drawProgress()
	drawn := screen.String()
	require.Regexp(t, `\A\r\[={10} {10}\]  50%  2.0 KiB  .*/s  matches: 1,234\r\z`, drawn)

	out.write([]byte("0,2"))
	tally.Add(1, 0, 0.6)
	out.drawProgress()
	assert.Equal(t, drawn+"\r"+strings.Repeat(" ", len(drawn)-2)+"\r0,2", screen.String())
}
