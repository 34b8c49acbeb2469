package run

import (
	"bufio"
	"context"
	"errors"
	"io"
	"sync"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/advice"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/task"
	"github.com/kmpgrep/kmpgrep/stream"
)

// solve answers --task or --rotation.
func solve(p *process, opt *cli.Options) (succeeded bool, err error) {
	if opt.Rotation {
		return compareCircles(p, opt)
	}
	return withText(p, opt, opt.Files[0], func(in io.Reader, content stream.Content) error {
		problem, err := task.Read(opt.Task, bufio.NewReaderSize(in, statementBuffer), p.limit.Bytes)
		if err != nil {
			return err
		}
		if err := answer(p, opt, problem); err != nil || opt.Dot || p.out.Failed() || !content.Compressed {
			return err
		}
		_, err = io.Copy(io.Discard, in) // the checksum is at the end
		return err
	}), nil
}

// statementBuffer is the most of a streamed text that is searched at a time.
const statementBuffer = 128 << 10

func compareCircles(p *process, opt *cli.Options) (rotated bool, err error) {
	var circles [2]string
	for i, path := range opt.Files {
		read := withText(p, opt, path, func(in io.Reader, content stream.Content) (err error) {
			circles[i], err = task.ReadCircle(bufio.NewReader(in), content.Format == stream.FASTA, p.limit.Bytes)
			return err
		})
		if !read {
			return false, nil
		}
	}
	problem := task.Circles(circles[0], circles[1])
	err = answer(p, opt, problem)
	return problem.Found(), err
}

// A sharedInput is one that a thread of the search may have been left reading.
type sharedInput struct {
	mu    sync.Mutex
	input stream.Input
}

func (s *sharedInput) Read(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.input.Read(p)
}

func (s *sharedInput) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.input.Close()
}

// withText calls use with the text of a file. After any error, which it reports,
// it returns false.
func withText(p *process, opt *cli.Options, path string, use func(io.Reader, stream.Content) error) bool {
	text, how := new(sharedInput), opt.Input
	in, ctx := &text.input, p.ctx
	defer text.close()
	if opt.Scan.Threads > 1 {
		var interrupt context.CancelFunc
		ctx, interrupt = context.WithCancel(ctx)
		defer interrupt()
	}
	if how.Warn = func(message string) { p.out.Warn(advice.Name(path) + ": " + message) }; !opt.Rotation {
		how.Format = stream.Text
	}
	var content stream.Content
	err := p.open(ctx, in, path, how)
	if err == nil && p.out.Feeds(in.SameFile) {
		err = errOutputIsInput
	}
	if err == nil {
		content, err = in.Detect()
	}
	if err == nil {
		err = use(text, content)
	}
	p.failFile(advice.Name(path), err, opt.Select.NoMessages)
	return err == nil
}

// answer solves a problem.
func answer(p *process, opt *cli.Options, problem *task.Problem) error {
	search, held := opt.Search, int64(0)
	if search.Wildcard = problem.Wildcard; len(problem.Patterns) == 0 {
		search.Algorithm = automaton.Auto // one for a single pattern would refuse
	}
	for _, pattern := range problem.Patterns {
		held += int64(len(pattern))
	}
	scan := stream.Options{Overlap: opt.Scan.Overlap, Characters: true, Threads: max(opt.Scan.Threads, 1)}
	set, err := p.limit.Compile(len(problem.Patterns), func(i int) string { return problem.Patterns[i] }, held, search, scan)
	if bad, ok := errors.AsType[*automaton.PatternError](err); ok {
		return advice.PatternError(problem.Origin(bad.Pattern), problem.Patterns[bad.Pattern], bad.Err)
	} else if err != nil {
		return err
	}
	if opt.Dot {
		return p.draw(set, len(problem.Patterns), opt.Stats)
	}

	printer := p.out.NewPrinter(report.Options{})
	var tallied stream.Progress
	scan.MaxMemory = p.limit.Work() - held - set.Stats().TableBytes
	scan.Progress = func(now stream.Progress) bool {
		p.tally.Add(now.Read-tallied.Read, now.Selected-tallied.Selected, -1)
		tallied = now
		return printer.Flush()
	}
	found, err := problem.Solve(stream.NewScanner(set, scan), printer)
	if scan.Progress(stream.Progress{Read: tallied.Read, Selected: found}) && err == nil {
		err = problem.CheckRest()
	}
	if opt.Stats {
		p.out.Stats(p.tally, set.Stats(), len(problem.Patterns))
	}
	return err
}
