package follow

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These tests need the two halves of a rename paired, as inotify pairs them.

// divertEvents gives each event to pass, which may hold it up, and delivers it
// only if that returns true.
func divertEvents(t *testing.T, pass func(fsnotify.Event) bool) {
	useWatcher(t, func() (*fsnotify.Watcher, error) {
		w, err := fsnotify.NewWatcher()
		if err != nil {
			return nil, err
		}
		in, out := w.Events, make(chan fsnotify.Event)
		w.Events = out
		go func() {
			defer close(out)
			for e := range in {
				if pass(e) {
					out <- e
				}
			}
		}()
		return w, nil
	})
}

// heldLog returns a log whose events are held up. release lets them go, and
// waits until they have been handled.
func heldLog(t *testing.T) (l *followedLog, release func()) {
	l = newLog(t)
	gate, handled := make(chan struct{}), make(chan struct{}, 1)
	divertEvents(t, func(e fsnotify.Event) bool {
		<-gate
		if filepath.Base(e.Name) == "last" && e.Has(fsnotify.Write) { // its creation has been taken
			signal(handled)
		}
		return true
	})
	open := sync.OnceFunc(func() { close(gate) })
	t.Cleanup(open)
	return l, func() {
		open()
		require.NoError(t, appendTo(filepath.Join(filepath.Dir(l.path), "last"), "event"))
		<-handled
	}
}

// readUntil reads across generations until the text holds size bytes.
func (l *followedLog) readUntil(size int) string {
	var text strings.Builder
	for {
		_, err := io.CopyN(&text, l.gen, int64(size-text.Len()))
		if err != io.EOF {
			assert.NoError(l, err)
			return text.String()
		}
		l.next()
	}
}

// shift rotates as logrotate does: every older file moves up by one.
func (l *followedLog) shift() {
	for i := l.rotations; i > 0; i-- {
		require.NoError(l, os.Rename(fmt.Sprintf("%s.%d", l.path, i), fmt.Sprintf("%s.%d", l.path, i+1)))
	}
	l.rotations++
	require.NoError(l, os.Rename(l.path, l.path+".1"))
}

var schemes = map[string]func(*followedLog){
	"new names": func(l *followedLog) { l.rotate() },
	"shifted":   (*followedLog).shift,
}

func TestQuickRotations(t *testing.T) {
	for name, files := range map[string]int{"new names": 300, "shifted": maxAliases - 2} {
		t.Run(name, func(t *testing.T) {
			const linesPerFile = 5
			var want []string
			for i := range files * linesPerFile {
				want = append(want, fmt.Sprintf("line %05d\n", i))
			}
			l := newLog(t)
			l.begin("")
			var writer sync.WaitGroup
			defer writer.Wait()
			writer.Go(func() {
				for lines := range slices.Chunk(want, linesPerFile) {
					for _, line := range lines {
						l.write(line)
					}
					schemes[name](l)
				}
			})
			// On a stalled machine a file may be found late, and be out of order.
			got := l.readUntil(len(want) * len(want[0]))
			assert.Equal(t, want, slices.Sorted(strings.Lines(got)))
			assert.NotContains(t, l.notices, missedNotice)
		})
	}
}

func TestLateEvents(t *testing.T) {
	for name, rotate := range schemes {
		t.Run(name, func(t *testing.T) {
			l, release := heldLog(t)
			l.begin("first\n")
			want := ""
			for i := range 10 {
				rotate(l)
				line := fmt.Sprintf("file %d\n", i)
				l.write(line)
				want += line
				tick := time.Unix(1e9+int64(i/4), 0) // of a coarse clock
				require.NoError(t, os.Chtimes(l.path, tick, tick))
			}
			release()
			assert.Equal(t, want, l.readUntil(len(want)))
		})
	}
}

func TestLostEvents(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for the polling")
	}
	divertEvents(t, func(fsnotify.Event) bool { return false })
	l := newLog(t)
	l.begin("one\n")
	l.writeLater(moment, l.path, "more\n")
	l.expect("more\n")
	l.rotate()
	l.write("two\n")
	l.expectLast("")
	l.next()
	l.expect("two\n")
}

func TestMissedFileIsReported(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for the audit")
	}
	l, release := heldLog(t)
	l.begin("one\n")
	// With the lock held, polling cannot come upon the short-lived file either.
	l.file.tracker.mu.Lock()
	l.rotate()
	l.write("never seen\n")
	require.NoError(t, os.Remove(l.rotate()))
	l.write("three\n")
	l.file.tracker.mu.Unlock()
	release()
	l.file.notify = func(message string) {
		if message == missedNotice {
			l.write("reported\n")
		}
	}
	assert.Equal(t, "three\nreported\n", l.readUntil(len("three\nreported\n")))
}

func TestNothingIsLeftAfterClose(t *testing.T) {
	dir := t.TempDir()
	openInDir := func() (count int) {
		links, _ := filepath.Glob("/proc/self/fd/*")
		for _, link := range links {
			if target, _ := os.Readlink(link); strings.HasPrefix(target, dir) {
				count++
			}
		}
		return count
	}
	goroutines := runtime.NumGoroutine()
	a, b := logAt(t, filepath.Join(dir, "a")), logAt(t, filepath.Join(dir, "b"))
	a.begin("one\n")
	b.begin("one\n")
	a.rotate()
	a.write("queued\n")
	a.expectLast("")
	require.NoError(t, a.file.Close())
	assert.Equal(t, []string{filepath.Dir(b.file.tracker.names[0])}, events.watcher.WatchList(), "b keeps the watch")
	require.NoError(t, b.file.Close())

	assert.Nil(t, events.watcher)
	assert.Zero(t, openInDir())
	for runtime.NumGoroutine() > goroutines { // one that is done may take a moment to go
		require.NoError(t, a.ctx.Err(), "a goroutine is left")
		time.Sleep(time.Millisecond)
	}
}
