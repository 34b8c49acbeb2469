package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// patience is how long a command may take, over all its runs, and still be run again.
const patience = 2 * time.Second

// A command is a process to measure.
type command struct {
	argv []string
	dir  string                                         // "" for the current one
	feed func(ctx context.Context, pipe *os.File) error // if not nil, writes the standard input
}

// A cost is what a command took.
type cost struct {
	time time.Duration
	peak int64 // resident bytes; 0 if unknown
}

// A tally gathers the runs of one command: its best time and its highest peak.
type tally struct {
	cost
	runs  int
	spent time.Duration
}

func (t *tally) add(c cost) {
	if t.runs == 0 || c.time < t.time {
		t.time = c.time
	}
	t.peak = max(t.peak, c.peak)
	t.runs++
	t.spent += c.time
}

func (t *tally) wantsMore(runs int) bool {
	return t.runs < runs && t.spent < patience
}

// A meter runs commands, one at a time, and measures them.
//
// The peak that Linux reports for a child is at least that of the process
// that started it, which here is larger than kmpgrep's. So commands are
// started by GNU time, which is about 1 MiB itself.
type meter struct {
	scratch string
	gnuTime string // "" if memory is not measured
	runs    int
}

func newMeter(ctx context.Context, scratch string, runs int) (*meter, error) {
	scratch, err := filepath.Abs(scratch)
	if err != nil {
		return nil, err
	}
	m := &meter{scratch: scratch, runs: runs}
	for _, name := range []string{"time", "gtime"} {
		if banner, err := output(exec.CommandContext(ctx, name, "--version")); err == nil && strings.Contains(banner, "GNU") {
			m.gnuTime = name
			return m, nil
		}
	}
	log.Print("GNU time is not installed, so memory is not measured")
	return m, nil
}

// outputFile holds what the last command printed. The null device would not
// do: the greps notice it and stop at the first match.
func (m *meter) outputFile() string { return filepath.Join(m.scratch, "output") }

// once runs c one time.
func (m *meter) once(ctx context.Context, c command) (cost, error) {
	if m.gnuTime == "" {
		elapsed, err := m.clock(ctx, c)
		return cost{time: elapsed}, err
	}
	peakFile := filepath.Join(m.scratch, "peak")
	c.argv = append([]string{m.gnuTime, "-q", "-f", "%M", "-o", peakFile}, c.argv...)
	elapsed, err := m.clock(ctx, c)
	if err != nil {
		return cost{}, err
	}
	report, err := os.ReadFile(peakFile)
	if err != nil {
		return cost{}, err
	}
	kib, err := strconv.ParseInt(string(bytes.TrimSpace(report)), 10, 64)
	return cost{elapsed, kib << 10}, err
}

// best runs c as often as its speed allows.
func (m *meter) best(ctx context.Context, c command) (cost, error) {
	var t tally
	for t.wantsMore(m.runs) {
		took, err := m.once(ctx, c)
		if err != nil {
			return cost{}, err
		}
		t.add(took)
	}
	return t.cost, nil
}

// clock runs c and returns the time from its start to its exit.
func (m *meter) clock(ctx context.Context, c command) (time.Duration, error) {
	// A file that is truncated and rewritten makes ext4 flush it to disk on close.
	if err := os.RemoveAll(m.outputFile()); err != nil {
		return 0, err
	}
	out, err := os.Create(m.outputFile())
	if err != nil {
		return 0, err
	}
	defer closeQuietly(out)
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, c.argv[0], c.argv[1:]...)
	cmd.Env = append(os.Environ(), "LC_ALL=C") // GNU grep's fastest locale
	cmd.Dir, cmd.Stdout, cmd.Stderr = c.dir, out, &stderr
	cmd.WaitDelay = time.Second

	start := time.Now()
	if c.feed == nil {
		err = searchError(cmd.Run())
	} else {
		err = runFed(ctx, cmd, c.feed)
	}
	elapsed := time.Since(start)
	return elapsed, explain(err, stderr.String())
}

// runFed runs cmd while feed writes to its standard input.
func runFed(ctx context.Context, cmd *exec.Cmd, feed func(context.Context, *os.File) error) error {
	r, w, err := blockingPipe()
	if err != nil {
		return err
	}
	cmd.Stdin = r
	err = cmd.Start()
	closeQuietly(r)
	if err != nil {
		closeQuietly(w)
		return err
	}
	feedErr := feed(ctx, w)
	closeQuietly(w)
	if err := searchError(cmd.Wait()); err != nil {
		return err
	}
	if feedErr != nil {
		return fmt.Errorf("writing its input: %w", feedErr)
	}
	return nil
}

// blockingPipe returns a pipe like a shell's. Calling Fd takes both ends out
// of non-blocking mode.
func blockingPipe() (r, w *os.File, err error) {
	if r, w, err = os.Pipe(); err == nil {
		r.Fd()
		w.Fd()
	}
	return r, w, err
}

// searchError drops exit status 1, which only means that nothing matched.
func searchError(err error) error {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 {
		return nil
	}
	return err
}

// lastAnswer reads what the last command printed.
func (m *meter) lastAnswer(f form) (answer, error) {
	out, err := os.Open(m.outputFile())
	if err != nil {
		return answer{}, err
	}
	defer closeQuietly(out)
	return readAnswer(out, f)
}

// closeQuietly closes a file that has no write of ours to lose.
func closeQuietly(c io.Closer) { _ = c.Close() }
