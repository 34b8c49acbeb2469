package follow

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fsnotify/fsnotify"
	"github.com/stretchr/testify/require"
)

// hang is how long a test may wait before it is taken to be stuck. In a
// synctest bubble that takes no time.
const hang = time.Minute

// A followedLog is a path, with its writer and its reader.
type followedLog struct {
	*testing.T
	ctx       context.Context
	path      string
	file      *File
	gen       *Generation
	notices   []string
	rotations int
}

func newLog(t *testing.T) *followedLog { return logAt(t, filepath.Join(t.TempDir(), "log")) }

func logAt(t *testing.T, path string) *followedLog {
	ctx, cancel := context.WithTimeout(context.Background(), hang)
	l := &followedLog{T: t, ctx: ctx, path: path}
	l.file = New(path, false, func(message string) { l.notices = append(l.notices, message) })
	t.Cleanup(func() {
		cancel()
		require.NoError(t, l.file.Close())
	})
	return l
}

func useWatcher(t *testing.T, newWatcher func() (*fsnotify.Watcher, error)) {
	usual := events.newWatcher
	events.newWatcher = newWatcher
	t.Cleanup(func() { events.newWatcher = usual })
}

// polled runs test without events, in a bubble: time passes only when all wait,
// and a goroutine left behind is a failure.
func polled(t *testing.T, test func(*followedLog)) {
	useWatcher(t, func() (*fsnotify.Watcher, error) { return nil, errors.New("too many instances") })
	synctest.Test(t, func(t *testing.T) { test(newLog(t)) })
}

// bothWays runs test by polling, and then with events in real time.
func bothWays(t *testing.T, test func(*followedLog)) {
	t.Run("polled", func(t *testing.T) { polled(t, test) })
	if !testing.Short() {
		t.Run("events", func(t *testing.T) { test(newLog(t)) })
	}
}

func appendTo(path, text string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	_, err = f.WriteString(text)
	return errors.Join(err, f.Close())
}

func (l *followedLog) write(text string) { require.NoError(l, appendTo(l.path, text)) }

// writeLater appends to path while the reader goes on.
func (l *followedLog) writeLater(delay time.Duration, path, text string) {
	done := make(chan error, 1)
	time.AfterFunc(delay, func() { done <- appendTo(path, text) })
	l.Cleanup(func() { require.NoError(l, <-done) })
}

// rotate renames the file, and returns its new name.
func (l *followedLog) rotate() string {
	l.rotations++
	name := fmt.Sprintf("%s.%d", l.path, l.rotations)
	require.NoError(l, os.Rename(l.path, name))
	return name
}

func (l *followedLog) next() {
	l.Helper()
	var err error
	l.gen, err = l.file.Next(l.ctx)
	require.NoError(l, err)
}

// expect reads text, and no more.
func (l *followedLog) expect(text string) {
	l.Helper()
	got := make([]byte, len(text))
	n, err := io.ReadFull(l.gen, got)
	require.Equal(l, text, string(got[:n]))
	require.NoError(l, err)
}

// expectLast reads text, and then the end of the generation.
func (l *followedLog) expectLast(text string) {
	l.Helper()
	got, err := io.ReadAll(l.gen)
	require.Equal(l, text, string(got))
	require.NoError(l, err)
}

// begin writes text, and reads it as the start of the next generation.
func (l *followedLog) begin(text string) {
	l.Helper()
	l.write(text)
	l.next()
	l.expect(text)
}

// expectSilence, in a bubble, wants nothing more until the context ends.
func (l *followedLog) expectSilence() {
	l.Helper()
	got, err := io.ReadAll(l.gen)
	require.Empty(l, string(got))
	require.ErrorIs(l, err, context.DeadlineExceeded)
}

func (l *followedLog) noticed(notices ...string) {
	l.Helper()
	require.Equal(l, notices, l.notices)
}
