// Package run carries out a command line. For each input it opens, scans and
// reports; then it decides the exit status.
package run

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync/atomic"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/advice"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/budget"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/stream"
)

// The exit statuses are grep's.
const (
	statusSelected = 0
	statusNothing  = 1
	statusError    = 2
)

// Streams are a process's standard streams. Main closes Out if it can be closed.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

var (
	// errStopped is why reading ends before the input does: time has run out, or
	// the answer is known. It is no fault.
	errStopped = errors.New("the time given by --timeout ran out")

	errOutputIsInput = errors.New("the input is also the output file: write to another")
)

// A process is what every part of a run shares.
type process struct {
	ctx     context.Context
	stdin   io.Reader
	out     *report.Output
	mates   *report.Output // unless nil, takes the second mate of each pair
	writing int64          // the memory that compressing the output takes
	tally   *report.Tally
	limit   budget.Limit
	failed  atomic.Bool

	interrupts interrupts
}

// Main runs kmpgrep with the arguments after its name, and returns the exit
// status.
func Main(args []string, std Streams) int {
	p := &process{ctx: context.Background(), stdin: std.In, out: report.NewOutput(std.Out, std.Err), tally: report.NewTally()}
	opt, err := cli.Parse(args)
	selected := false
	if err == nil {
		selected, err = p.run(opt)
	}
	p.fail(err)
	p.fail(p.out.Close())
	if p.mates != nil {
		p.fail(p.mates.Close())
	}
	p.interrupts.release()
	switch {
	case selected && (opt.Select.Summary == cli.Quiet || !p.failed.Load()):
		return statusSelected
	case p.failed.Load():
		return statusError
	default:
		return statusNothing
	}
}

func (p *process) run(opt *cli.Options) (selected bool, err error) {
	if opt.Topic != cli.NoTopic {
		return true, p.print(func(w io.Writer) error { return cli.Describe(w, opt.Topic) })
	}
	p.limit = budget.New(opt.MaxMemory)
	defer p.limit.BoundGarbage()()
	opt.Input.MaxMemory = p.limit.Bytes
	if opt.Trace {
		opt.Search.Trace = p.out.Trace()
	}
	if opt.Timeout > 0 {
		var cancel context.CancelFunc
		p.ctx, cancel = context.WithTimeoutCause(p.ctx, opt.Timeout, errStopped)
		defer cancel()
	}
	if opt.Progress == report.Always || opt.Progress == report.Auto && p.allowsProgress(opt) {
		p.out.ShowProgress(p.tally, opt.Progress)
		p.interrupts.catch(p.out)
	}
	if opt.Task != 0 || opt.Rotation {
		if err := p.redirect(opt); err != nil {
			return false, err
		}
		return solve(p, opt)
	}
	return searchAll(p, opt)
}

// allowsProgress is false where a line of progress would be in the way of a
// trace, or of someone who types the input.
func (p *process) allowsProgress(opt *cli.Options) bool {
	stdin, isFile := p.stdin.(*os.File)
	return p.out.MessagesAreSeen() && !opt.Trace && opt.Select.Summary != cli.Quiet &&
		(!isFile || !slices.Contains(opt.Files, cli.Stdin) || !report.IsTerminal(stdin))
}

func (p *process) outputFailed() bool { return p.out.Failed() || p.mates != nil && p.mates.Failed() }

// open opens an operand.
func (p *process) open(ctx context.Context, in *stream.Input, path string, opt stream.InputOptions) error {
	if path == cli.Stdin {
		return in.Reset(ctx, p.stdin, opt)
	}
	return in.Open(ctx, path, opt)
}

// print puts out what write writes. A failure of the output is reported once,
// when that is closed.
func (p *process) print(write func(io.Writer) error) error {
	printer := p.out.NewPrinter(report.Options{})
	if err := write(printer); printer.Flush() {
		return err
	}
	return nil
}

// fail reports an error, if there is one.
func (p *process) fail(err error) {
	if err != nil {
		p.failed.Store(true)
		p.out.Warn(advice.Explain(err))
	}
}

// failFile reports the error of an input, if there is one. If silent, that a file
// cannot be read shows only in the exit status.
func (p *process) failFile(name string, err error, silent bool) {
	if err == nil {
		return
	}
	if _, inaccessible := errors.AsType[*fs.PathError](err); inaccessible && silent {
		p.failed.Store(true)
		return
	}
	p.fail(fmt.Errorf("%s: %w", name, err))
}
