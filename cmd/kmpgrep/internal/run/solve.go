package run

import (
	"bufio"
	"errors"
	"io"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/input"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/task"
	"github.com/kmpgrep/kmpgrep/internal/scan"
	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// solve answers --task or --rotation.
func (c *command) solve() (succeeded bool, err error) {
	if c.Rotation {
		return c.compareCircles()
	}
	return c.withText(c.Files[0], func(text *input.Text) error {
		problem, err := task.Read(c.Task, text.Reader, c.Search.MaxMemory)
		if err != nil {
			return err
		}
		if err := c.answer(problem, text.File); err != nil || c.Dot || c.out.Failed() {
			return err
		}
		return text.Verify()
	}), nil
}

func (c *command) compareCircles() (rotated bool, err error) {
	var circles [2]string
	for i, path := range c.Files {
		read := c.withText(path, func(text *input.Text) (err error) {
			circles[i], err = task.ReadCircle(text.Reader, path, c.Search.MaxMemory)
			return err
		})
		if !read {
			return false, nil
		}
	}
	problem := task.Rotation(circles[0], circles[1])
	err = c.answer(problem, nil)
	return problem.Found(), err
}

// withText calls use with the content of a file. After any error, which it
// reports, it returns false.
func (c *command) withText(path string, use func(*input.Text) error) bool {
	err := c.useText(path, use)
	c.failFile(input.Name(path), err)
	return err == nil
}

func (c *command) useText(path string, use func(*input.Text) error) error {
	file, err := input.Open(c.ctx, path, c.stdin)
	if err != nil {
		return err
	}
	if c.out.Feeds(file.Info) {
		file.Close()
		return errOutputIsInput
	}
	text, err := c.decode(file, input.Name(path), c.Encoding)
	if err != nil {
		return err
	}
	defer text.Close()
	return use(text)
}

// answer solves a problem. Unless it is nil, file is what the text streams from.
func (c *command) answer(p *task.Problem, file *input.File) error {
	opt, held := c.Search, int64(0)
	opt.Wildcard = p.Wildcard
	if len(p.Patterns) == 0 { // which an algorithm for one pattern would refuse
		opt.Algorithm = automaton.Auto
	}
	for _, pattern := range p.Patterns {
		held += int64(len(pattern))
	}
	e, err := c.compile(p.Patterns, held, opt, scan.Options{Overlap: c.overlap()})
	if bad, ok := errors.AsType[*automaton.PatternError](err); ok {
		return patternError(p.Origin(bad.Pattern), p.Patterns[bad.Pattern], bad.Err)
	} else if err != nil {
		return err
	}
	if c.Dot {
		return c.draw(e)
	}

	printer := c.out.NewPrinter(c.Options)
	in := scan.Input{Reader: bufio.NewReader(p.Text), Measure: countCharacters, Threads: min(c.Threads, e.fitting)}
	if in.Threads > 1 && file != nil {
		file.AllowInterrupt()
		in.Unblock = func() {
			if c.out.Failed() { // otherwise no read is waiting, and a line may follow
				file.Interrupt()
			}
		}
	}
	var matches int64
	in.Progress = func(read int) bool {
		c.tally.Add(int64(read), matches, -1)
		matches = 0
		return printer.Flush()
	}
	var row []byte
	err = scan.New(e.set, e.scan).Matches(in, func(h *scan.Hit) (more bool) {
		matches++
		row, more = p.AppendMatch(row[:0], h.Offset, h.Pattern)
		_, err := printer.Write(row)
		return more && err == nil
	})
	_, _ = io.WriteString(printer, p.Ending(err == nil))
	if in.Progress(0) && err == nil {
		err = p.CheckRest()
	}
	c.stats(e)
	return err
}

func countCharacters(text []byte) int {
	if simd.IsASCII(text) {
		return len(text)
	}
	return utf8.RuneCount(text)
}
