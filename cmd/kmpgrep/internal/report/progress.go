package report

import (
	"fmt"
	"io/fs"
	"math"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/kmpgrep/kmpgrep/internal/units"
)

const (
	progressDelay    = time.Second // a shorter run needs no reassurance
	progressInterval = 200 * time.Millisecond
	barWidth         = 20
	// Before progressAfter bytes, the writer may still be asking for a password.
	progressAfter = 16 << 20
)

// A progress is the one line on a terminal that shows how a run is going.
type progress struct {
	tally   *Tally
	forced  bool // it is drawn even where it may be in the way
	stop    chan struct{}
	stopped chan struct{}

	width int   // of what is on the screen; guarded by Output.mu
	read  int64 // when that was drawn
}

// ShowProgress draws t where messages go, until Close. Unless it is to be drawn
// always, it keeps off a terminal that another program may be using.
func (o *Output) ShowProgress(t *Tally, when When) {
	if when != Always && o.info != nil && o.info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0 {
		return
	}
	o.progress = &progress{tally: t, forced: when == Always, stop: make(chan struct{}), stopped: make(chan struct{})}
	go o.animate(o.progress)
}

func (o *Output) animate(p *progress) {
	defer close(p.stopped)
	select {
	case <-time.After(progressDelay):
	case <-p.stop:
		return
	}
	ticks := time.NewTicker(progressInterval)
	defer ticks.Stop()
	for {
		// A write that is stuck holds the lock, and has erased the line.
		if o.mu.TryLock() {
			o.drawProgress()
			o.mu.Unlock()
		}
		select {
		case <-ticks.C:
		case <-p.stop:
			return
		}
	}
}

// Abandon cleans the terminal for a process that is about to die. Nothing can be
// written after it.
func (o *Output) Abandon() {
	for deadline := time.Now().Add(progressInterval); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if o.mu.TryLock() {
			o.eraseProgress()
			_ = o.messages.Flush()
			break
		}
	}
}

func (o *Output) drawProgress() {
	p := o.progress
	read := p.tally.read.Load()
	if o.midLine && !o.toFile() || p.width > 0 && read == p.read {
		return
	}
	if !p.forced && (read < progressAfter || !inForeground(o.screen)) {
		return
	}
	line := p.tally.progressLine()
	if columns, _, err := term.GetSize(int(o.screen.Fd())); err == nil && columns > 1 {
		line = line[:min(len(line), columns-1)] // a line that wraps cannot be erased
	}
	_, _ = fmt.Fprintf(o.messages, "\r%-*s\r", p.width, line)
	_ = o.messages.Flush()
	p.width, p.read = len(line), read
}

func (t *Tally) progressLine() string {
	line := fmt.Sprintf("%s  %s  matches: %s", units.Size(t.read.Load()), t.speed(), units.Count(t.Matches()))
	if share := math.Float64frombits(t.share.Load()); share > 0 {
		line = fmt.Sprintf("[%-*s] %3.0f%%  %s", barWidth, strings.Repeat("=", int(share*barWidth)), 100*share, line)
	}
	return line
}

// eraseProgress needs o.mu held, and a flush of the messages after it.
func (o *Output) eraseProgress() {
	if p := o.progress; p != nil && p.width > 0 {
		_, _ = fmt.Fprintf(o.messages, "\r%*s\r", p.width, "")
		p.width = 0
	}
}

func (o *Output) stopProgress() {
	if o.progress == nil {
		return
	}
	close(o.progress.stop)
	<-o.progress.stopped
	o.mu.Lock()
	defer o.mu.Unlock()
	o.eraseProgress()
	o.progress = nil
}
