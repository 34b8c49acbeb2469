package run

import (
	"context"
	"errors"
	"slices"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/advice"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/internal/walk"
	"github.com/kmpgrep/kmpgrep/stream"
)

// A pairing is what a searcher of pairs has beside its first input and printer.
type pairing struct {
	input   *stream.Input // nil for interleaved reads
	printer *report.Printer
}

// searchPairs searches the files two at a time, or a single one as interleaved.
func (s *search) searchPairs(operands []string) {
	f := s.newSearcher(1)
	if f.mates.printer = f.printer; s.process.mates != nil {
		f.mates.printer = s.process.mates.NewPrinter(s.report)
		f.mates.printer.Begin("", true)
		f.afterBlock = f.mates.printer.Flush
		defer f.mates.printer.Flush()
	}
	for pair := range slices.Chunk(operands, 2) {
		if s.over() {
			return
		}
		if f.begin(walk.File{Path: pair[0]}); len(pair) == 1 {
			f.end(f.readOnce(s.process.ctx))
			continue
		}
		err := f.readMates(pair[1])
		if second, ok := errors.AsType[*stream.MateError](err); ok {
			f.seen.Name, err = advice.Name(pair[1]), second.Err
		}
		f.end(err)
	}
}

// readMates searches the file at hand with that of its mates. Both are opened at
// once, as one program may be about to write to either of two FIFOs first.
func (f *searcher) readMates(path string) error {
	p := f.search.process
	ctx, cancel := context.WithCancelCause(p.ctx)
	defer cancel(nil)
	if f.mates.input == nil {
		f.mates.input = new(stream.Input)
	}
	first := f.inputOptions()
	first.ReadAhead = true
	second := first
	second.Warn = func(message string) { f.warn(advice.Name(path) + ": " + message) }

	opened := make(chan struct{})
	go func() {
		defer close(opened)
		if err := p.open(ctx, f.mates.input, path, second); err != nil {
			cancel(&stream.MateError{Err: err})
		}
	}()
	if err := p.open(ctx, &f.input, f.file.Path, first); err != nil {
		cancel(err)
	}
	<-opened
	defer f.input.Close()
	defer f.mates.input.Close()
	if err := context.Cause(ctx); err != nil {
		return err
	}
	if f.search.selection.Summary == cli.NoSummary && p.out.Feeds(f.mates.input.SameFile) {
		return &stream.MateError{Err: errOutputIsInput}
	}
	return f.searchInput()
}

// pair prints two mates. Where they go to two pipes, neither may get far ahead,
// or a program that reads them in step would wait for ever.
func (f *searcher) pair(first, second *stream.Excerpt) bool {
	mates := f.mates.printer
	if !f.printer.Record(first) || !mates.Record(second) {
		return false
	}
	return mates == f.printer || max(f.printer.Buffered(), mates.Buffered()) < mateLead || f.printer.Flush() && mates.Flush()
}

// mateLead is half of what a pipe holds.
const mateLead = 32 << 10
