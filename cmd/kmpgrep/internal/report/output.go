// Package report writes all that kmpgrep prints: rows, lines, messages,
// progress and statistics.
package report

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"syscall"

	"golang.org/x/term"
)

// An Output is standard output and standard error, shared by any number of
// goroutines. Results reach it through a [Printer].
type Output struct {
	info     fs.FileInfo // of results, or nil
	terminal bool        // results go to one
	colors   bool        // which can show colour
	screen   *os.File    // unless nil, the terminal that messages go to
	failed   atomic.Bool // err is set
	hungUp   atomic.Bool // the reader of results is known to have left
	grouped  atomic.Bool // a line has been printed, so a new group needs "--"

	mu       sync.Mutex
	results  io.Writer
	name     string // of results, for an error
	messages *bufio.Writer
	err      error // the first failed write of results
	midLine  bool  // the last result written did not end its line
	progress *progress
}

// NewOutput returns an Output to the given streams.
func NewOutput(results, messages io.Writer) *Output {
	o := &Output{results: results, name: "the output", messages: bufio.NewWriter(messages)}
	if file, ok := results.(*os.File); ok {
		o.describe(file)
	}
	if file, ok := messages.(*os.File); ok && IsTerminal(file) {
		o.screen = file
	}
	return o
}

// describe notes what kind of file the results go to.
func (o *Output) describe(file *os.File) {
	o.info, _ = file.Stat() // a write will tell what is wrong
	o.terminal = o.info != nil && o.info.Mode()&fs.ModeCharDevice != 0 && IsTerminal(file)
	o.colors = o.terminal && allowColor(file)
}

// IsTerminal reports whether a file is a terminal.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// MessagesAreSeen reports whether messages go to a terminal.
func (o *Output) MessagesAreSeen() bool { return o.screen != nil }

// Feeds reports whether results go into a file, where a search of it would find
// them again. The file is known by a test of whether it is the same as another.
func (o *Output) Feeds(same func(fs.FileInfo) bool) bool { return o.toFile() && same(o.info) }

func (o *Output) toFile() bool { return o.info != nil && o.info.Mode().IsRegular() }

// write puts out results, with o.mu held. It returns false once that has failed.
func (o *Output) write(p []byte) bool {
	if len(p) > 0 && !o.toFile() { // even through a pipe they may reach the terminal
		o.eraseProgress()
	}
	_ = o.messages.Flush() // there is nowhere to report a failure
	if len(p) > 0 && o.err == nil {
		_, err := o.results.Write(p)
		o.fail(err)
		o.midLine = p[len(p)-1] != '\n'
	}
	return o.err == nil
}

// fail keeps the first error of the results, with o.mu held.
func (o *Output) fail(err error) {
	if err != nil && o.err == nil {
		o.err = err
		o.failed.Store(true)
	}
}

// Failed reports whether results can no longer be written.
func (o *Output) Failed() bool { return o.failed.Load() }

// Warn writes a message as one line, whatever the names in it hold.
func (o *Output) Warn(message string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.eraseProgress()
	_, _ = o.messages.Write(append(appendEscaped([]byte("kmpgrep: "), message), '\n'))
	_ = o.messages.Flush()
}

// Trace returns a writer to standard error that is flushed with the results.
func (o *Output) Trace() io.Writer { return traceWriter{o} }

type traceWriter struct{ out *Output }

func (w traceWriter) Write(p []byte) (int, error) {
	w.out.mu.Lock()
	defer w.out.mu.Unlock()
	return w.out.messages.Write(p)
}

// Close ends the progress display and closes the results, as a network file
// system may report a failed write only then. It returns the error with which
// they could not be written. A reader that has gone away is none.
func (o *Output) Close() error {
	o.stopProgress()
	o.mu.Lock()
	defer o.mu.Unlock()
	if closer, ok := o.results.(io.Closer); ok {
		o.fail(closer.Close())
	}
	if o.write(nil) || isClosedPipe(o.err) {
		return nil
	}
	cause := o.err
	if pathErr, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", o.name, cause)
}

func isClosedPipe(err error) bool {
	const brokenPipe, pipeClosing = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, pipeClosing))
}
