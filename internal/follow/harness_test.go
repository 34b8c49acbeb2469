package follow

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
	"github.com/kmpgrep/kmpgrep/internal/logfile"
	"github.com/kmpgrep/kmpgrep/internal/walk"
)

// hang is how long a test may wait before it is taken to be stuck. In a synctest
// bubble that takes no time.
const hang = time.Minute

// A scene is a working directory with a follower, whose Reader it is. It takes
// whole lines, and keeps them and the notices as text.
type scene struct {
	*testing.T
	opt       Options
	follower  *Follower
	stop      func()
	ready     chan struct{}
	rotations int

	mu            sync.Mutex // while a test holds it, the follower is stuck in its next turn
	text, notices string
	fault         error // unless nil, of every Read
	turns         int
}

func newScene(t *testing.T, poll bool) *scene {
	t.Chdir(t.TempDir())
	return &scene{T: t, opt: Options{Operands: []string{"log"}, Wait: true, poll: poll}, ready: make(chan struct{})}
}

// polled runs a test without events, in a bubble: time passes only when all wait.
func polled(t *testing.T, test func(*scene)) {
	synctest.Test(t, func(t *testing.T) { test(newScene(t, true)) })
}

// bothWays runs a test by polling, and then with any events in real time.
func bothWays(t *testing.T, test func(*scene)) {
	t.Run("polled", func(t *testing.T) { polled(t, test) })
	if !testing.Short() {
		t.Run("events", func(t *testing.T) { test(newScene(t, false)) })
	}
}

func (s *scene) start() {
	ctx, cancel := context.WithCancel(context.Background())
	ledger := checkpoint.New()
	s.follower = New(ledger, s, s.opt)
	var running sync.WaitGroup
	running.Go(func() { s.follower.Run(ctx) })
	s.stop = func() {
		cancel()
		running.Wait()
		ledger.Close()
	}
	s.Cleanup(s.stop)
	<-s.ready
}

// begin starts on a log that holds a text, and waits for that.
func (s *scene) begin(text string) {
	s.Helper()
	s.add(s.opt.Operands[0], text)
	s.start()
	s.expect(text)
}

func (s *scene) Read(turn Turn) (Outcome, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	from := turn.Entry.Place().Offset
	text, err := io.ReadAll(io.NewSectionReader(turn.Text, from, turn.Text.Size()-from))
	if s.turns++; err != nil || s.fault != nil {
		return Behind, errors.Join(err, s.fault)
	}
	if !turn.Last {
		text = text[:bytes.LastIndexByte(text, '\n')+1]
	}
	s.text += string(text)
	turn.Entry.Advance(checkpoint.Place{Offset: from + int64(len(text))})
	return CaughtUp, nil
}

func (s *scene) Skip(Turn) error              { return nil }
func (s *scene) Ready()                       { close(s.ready) }
func (s *scene) Release(*checkpoint.Entry)    {}
func (s *scene) Fail(f walk.File, err error)  { s.Notify(f, "failed: "+logfile.Cause(err).Error()) }
func (s *scene) Await(f walk.File, err error) { s.Notify(f, waiting) }

const waiting = "waiting"

func (s *scene) Notify(_ walk.File, message string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.notices += message + "\n"
}

// await waits until there are so many bytes of a text, and takes them all.
func (s *scene) await(text *string, size int) (taken string) {
	for deadline := time.Now().Add(hang); ; time.Sleep(time.Millisecond) {
		s.mu.Lock()
		taken, *text = taken+*text, ""
		s.mu.Unlock()
		if len(taken) >= size || time.Now().After(deadline) {
			return taken
		}
	}
}

func (s *scene) expect(text string) {
	s.Helper()
	require.Equal(s, text, s.await(&s.text, len(text)))
}

func (s *scene) noticed(notices ...string) {
	s.Helper()
	want := strings.Join(append(notices, ""), "\n")
	require.Equal(s, want, s.await(&s.notices, len(want)))
}

// quiet wants nothing more. Only in a bubble can it wait to be sure.
func (s *scene) quiet() {
	s.Helper()
	if s.opt.poll {
		time.Sleep(3 * maxLinger)
	}
	s.expect("")
	s.noticed()
}

func (s *scene) add(name, text string) {
	require.NoError(s, os.MkdirAll(filepath.Dir(name), 0o700))
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	require.NoError(s, err)
	_, err = f.WriteString(text)
	require.NoError(s, errors.Join(err, f.Close()))
}

func (s *scene) put(name, text string) { require.NoError(s, os.WriteFile(name, []byte(text), 0o600)) }
func (s *scene) mv(from, to string)    { require.NoError(s, os.Rename(from, to)) }
func (s *scene) rm(name string)        { require.NoError(s, os.RemoveAll(name)) }

func (s *scene) link(target, name string) {
	if err := os.Symlink(target, name+".new"); err != nil {
		s.T.Skip(err)
	}
	s.mv(name+".new", name)
}

// rotate gives the log a name that is not like its own, and returns that.
func (s *scene) rotate() string {
	s.rotations++
	name := fmt.Sprintf("%sold%d", strings.TrimSuffix(s.opt.Operands[0], "log"), s.rotations)
	s.mv(s.opt.Operands[0], name)
	return name
}

// shift rotates as logrotate does: every older file moves up by one.
func (s *scene) shift() {
	for i := s.rotations; i > 0; i-- {
		s.mv(fmt.Sprintf("log.%d", i), fmt.Sprintf("log.%d", i+1))
	}
	s.rotations++
	s.mv("log", "log.1")
}
