// Package run carries out a command line: it loads the patterns, takes each
// file through a scan to the printer, and decides the exit status.
package run

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"sync/atomic"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/input"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/internal/decode"
)

// The exit statuses are grep's.
const (
	statusSelected = 0
	statusNothing  = 1
	statusError    = 2
)

// Streams are a process's standard streams.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// errStopped is why reading ends before the input does: time has run out, or
// the answer is known. It is no fault.
var errStopped = errors.New("the time given by --timeout ran out")

// A command is one run of kmpgrep.
type command struct {
	*cli.Options
	ctx    context.Context
	stdin  io.Reader
	out    *report.Output
	tally  *report.Tally
	failed atomic.Bool
}

// Main runs kmpgrep with the arguments after its name, and returns the exit
// status.
func Main(args []string, std Streams) int {
	c := &command{ctx: context.Background(), stdin: std.In, out: report.NewOutput(std.Out, std.Err), tally: report.NewTally()}
	selected, err := c.run(args, std)
	c.fail(err)
	c.fail(c.out.Close())
	switch {
	case selected && (c.Quiet || !c.failed.Load()):
		return statusSelected
	case c.failed.Load():
		return statusError
	default:
		return statusNothing
	}
}

func (c *command) run(args []string, std Streams) (selected bool, err error) {
	if c.Options, err = cli.Parse(args); err != nil {
		return false, err
	}
	if c.Topic != cli.NoTopic {
		return true, c.print(func(w io.Writer) error { return cli.Describe(w, c.Topic) })
	}
	defer c.boundGarbage()()
	if c.Timeout > 0 {
		var cancel context.CancelFunc
		c.ctx, cancel = context.WithTimeoutCause(c.ctx, c.Timeout, errStopped)
		defer cancel()
	}
	if terminal, ok := std.Err.(*os.File); ok && c.wantsProgress() && report.IsTerminal(terminal) {
		c.out.ShowProgress(c.tally, terminal)
	}
	if c.Task != cli.NoTask || c.Rotation {
		return c.solve()
	}
	return c.search()
}

// wantsProgress is false where a line of progress would be in the way of a
// trace, or of someone who types the input.
func (c *command) wantsProgress() bool {
	stdin, isFile := c.stdin.(*os.File)
	typed := isFile && slices.Contains(c.Files, input.Stdin) && report.IsTerminal(stdin)
	return !c.Trace && !c.Quiet && !typed
}

// print puts out what write writes. A failure of the output is reported once,
// when that is closed.
func (c *command) print(write func(io.Writer) error) error {
	printer := c.out.NewPrinter(c.Options)
	if err := write(printer); printer.Flush() {
		return err
	}
	return nil
}

// fail reports an error, if there is one.
func (c *command) fail(err error) {
	if err != nil {
		c.failed.Store(true)
		c.out.Warn(err.Error())
	}
}

// decode returns the content of the file with the given name.
func (c *command) decode(file *input.File, name string, encoding decode.Encoding) (*input.Text, error) {
	return input.Decode(file, input.Options{
		Raw:      c.Input == cli.InputRaw,
		Encoding: encoding,
		Decompress: decode.Options{
			MaxMemory:  c.Search.MaxMemory,
			Background: c.maxThreads() > 1,
			Warn:       func(message string) { c.out.Warn(name + ": " + message) },
		},
	})
}
