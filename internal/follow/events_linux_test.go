package follow

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/kmpgrep/kmpgrep/internal/walk"
)

var schemes = map[string]func(*scene){"new names": func(s *scene) { s.rotate() }, "shifted": (*scene).shift}

// stall makes the follower take no event, and no turn, while do runs.
func (s *scene) stall(do func(*events)) {
	e := s.follower.events
	e.mu.Lock()
	defer e.mu.Unlock()
	do(e)
}

func TestQuickRotations(t *testing.T) {
	for name, files := range map[string]int{"new names": 200, "shifted": 30} {
		t.Run(name, func(t *testing.T) {
			s := newScene(t, false)
			s.begin("")
			var want []string
			for i := range files {
				want = append(want, fmt.Sprintf("line %05d\n", i))
				s.add("log", want[i])
				schemes[name](s)
			}
			// On a stalled machine a file may be found late, and be out of order.
			assert.Equal(t, want, slices.Sorted(strings.Lines(s.await(&s.text, files*len(want[0])))))
		})
	}
}

func TestLateEvents(t *testing.T) {
	for name, rotate := range schemes {
		t.Run(name, func(t *testing.T) {
			s, want := newScene(t, false), ""
			s.begin("first\n")
			s.stall(func(*events) {
				for i := range 8 {
					rotate(s)
					line := fmt.Sprintf("file %d\n", i)
					s.add("log", line)
					want += line
				}
			})
			s.expect(want)
		})
	}
}

func TestLogAboveALinkedWorkingDirectory(t *testing.T) {
	s := newScene(t, false)
	require.NoError(t, os.MkdirAll("real/sub", 0o700))
	s.link("real/sub", "link")
	linked, err := filepath.Abs("link")
	require.NoError(t, err)
	t.Chdir(linked)
	s.opt.Operands = []string{"../log"}
	s.begin("one\n")
	s.stall(func(*events) {
		for _, text := range []string{"two\n", "three\n"} {
			s.rotate()
			s.add("../log", text)
		}
	})
	s.expect("two\nthree\n")
}

func TestOverflowLeadsToASurveyAndAWarning(t *testing.T) {
	s := newScene(t, false)
	s.begin("one\n")
	s.stall(func(e *events) {
		for _, text := range []string{"two\n", "three\n"} {
			s.shift()
			s.add("log", text)
		}
		_, err := unix.Read(e.fd, make([]byte, 64<<10)) // so these are lost
		require.NoError(t, err)
		e.handle(-1, unix.IN_Q_OVERFLOW, 0, "")
	})
	s.expect("two\nthree\n")
	assert.Contains(t, s.await(&s.notices, 0), overflowNotice)
}

func TestMissedFileIsReported(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for the audit")
	}
	s := newScene(t, false)
	s.begin("one\n")
	s.stall(func(*events) {
		s.rotate()
		s.add("log", "never seen\n")
		s.rm(s.rotate())
		s.add("log", "three\n")
	})
	s.expect("three\n")
	s.noticed(replacedNotice, missedNotice)
}

// watching returns events that are taken by the test alone.
func watching(t *testing.T, name string) *events {
	e := newEvents(Options{Wait: true}, func(string) bool { return false })
	t.Cleanup(e.close)
	e.watchName(walk.File{Path: name})
	return e
}

func TestOtherFilesMakeNoNews(t *testing.T) {
	s, e := newScene(t, false), watching(t, "log")
	s.add("other", "written\n")
	s.mv("other", "another")
	assert.Zero(t, e.take())
	s.add("log", "")
	assert.True(t, e.take().renamed)
}

func TestFileIsCaughtBeforeItCanBeRemoved(t *testing.T) {
	s, e := newScene(t, false), watching(t, "log")
	s.add("log", "brief\n")
	e.take()
	s.rm("log")
	require.Len(t, e.caught, 1)
	text := make([]byte, 6)
	_, err := e.caught[0].file.ReadAt(text, 0)
	require.NoError(t, err)
	assert.Equal(t, "brief\n", string(text))
}

func TestNothingIsLeftOpen(t *testing.T) {
	open := func() int {
		descriptors, err := os.ReadDir("/proc/self/fd")
		require.NoError(t, err)
		return len(descriptors)
	}
	s, before := newScene(t, false), open()
	s.begin("one\n")
	s.rotate()
	s.add("log", "two\n")
	s.expect("two\n")
	s.rotate()
	s.add("log", "perhaps caught\n")
	s.stop()
	assert.LessOrEqual(t, open(), before)
}
