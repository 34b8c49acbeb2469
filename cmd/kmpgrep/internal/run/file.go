package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/input"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/scan"
)

var errOutputIsInput = errors.New("the input is also the output file: write to another")

// A searcher searches one file at a time.
type searcher struct {
	*search
	printer  *report.Printer
	scanners map[*compiled]*scan.Scanner

	// The file at hand.
	path, name string
	limit      int64 // how many selections answer for it
	selected   int64
	tallied    int64 // how many of those the tally has
	begun      bool  // its scan has started
}

func (s *search) newSearcher(printer *report.Printer) *searcher {
	return &searcher{search: s, printer: printer, scanners: make(map[*compiled]*scan.Scanner)}
}

// searchFile has read search the file at path, and prints what is said of the
// file as a whole.
func (s *searcher) searchFile(ctx context.Context, path string, read func(context.Context) error) {
	s.path, s.name, s.limit = path, input.Name(path), math.MaxInt64
	s.selected, s.tallied, s.begun = 0, 0, false
	if s.MaxCount >= 0 {
		s.limit = s.MaxCount
	}
	if s.wantsAny() {
		s.limit = min(s.limit, 1)
	}
	s.printer.Begin(s.name, false)
	err := read(ctx)
	if errors.Is(err, errStopped) {
		err = nil
	}
	switch found := s.selected > 0; {
	case s.Quiet || err != nil && !s.begun:
	case s.ListMatching || s.ListOthers:
		if found && s.ListMatching || !found && s.ListOthers && err == nil {
			s.printer.FileName()
		}
	case s.Count:
		s.printer.Count(s.selected)
	}
	s.printer.Flush()
	s.failFile(s.name, err)
}

// failFile reports the error of an input, if there is one. With -s, that a file
// cannot be read shows only in the exit status.
func (c *command) failFile(name string, err error) {
	_, inaccessible := errors.AsType[*input.AccessError](err)
	switch {
	case err == nil:
	case inaccessible && c.NoMessages:
		c.failed.Store(true)
	default:
		c.fail(fmt.Errorf("%s: %w", name, err))
	}
}

// readOnce searches the file from its start to its present end.
func (s *searcher) readOnce(ctx context.Context) error {
	file, err := input.Open(ctx, s.path, s.stdin)
	if err != nil {
		return err
	}
	if s.limit == 0 || s.printsEach() && s.out.Feeds(file.Info) {
		file.Close()
		if s.limit == 0 {
			return nil
		}
		return errOutputIsInput
	}
	text, err := s.decode(file, s.name, s.Encoding)
	if err != nil {
		return err
	}
	defer text.Close()
	return s.searchWhole(text)
}

func (s *searcher) searchWhole(text *input.Text) error {
	format, err := s.detect(text, s.path)
	if err != nil {
		return err
	}
	return s.searchText(text, format, scan.Position{})
}

// searchText searches a text whose first byte is at origin.
func (s *searcher) searchText(text *input.Text, format fastx.Format, origin scan.Position) (err error) {
	sequences := format != fastx.None
	patterns := s.forKind(sequences, true)
	if patterns.err != nil {
		s.fatal.Store(!sequences) // a pattern that is bad as text is bad in any file
		return patterns.err
	}
	scanner := s.scanners[patterns]
	if scanner == nil {
		scanner = scan.New(patterns.set, patterns.scan)
		s.scanners[patterns] = scanner
	}
	part := part{text: text, origin: origin, to: math.MaxInt64}
	if s.Shards > 0 {
		if part, err = s.shard(text, format, scanner); err != nil {
			return err
		}
	}
	in := s.scanInput(patterns.engine, part.text)
	in.Format, in.Origin, in.Progress = format, part.origin, s.progress(part.text)
	s.printer.Begin(s.name, sequences)
	s.begun = true
	if s.Lines || s.Records {
		err = s.selectExcerpts(scanner, in)
	} else {
		err = scanner.Matches(in, s.matchVisitor(patterns, part.from, part.to))
	}
	in.Progress(0)
	if s.selected == 0 {
		s.noteHint(text, sequences)
	}
	return cmp.Or(err, part.fault)
}

// progress returns what is done after each block of a text.
func (s *searcher) progress(text *input.Text) func(read int) bool {
	var total int64
	return func(read int) bool {
		total += int64(read)
		s.tally.Add(int64(read), s.selected-s.tallied, text.Share(total))
		s.tallied = s.selected
		return s.printer.Flush() && s.ctx.Err() == nil
	}
}

// matchVisitor returns what is done with each hit that starts in [from, to).
func (s *searcher) matchVisitor(patterns *compiled, from, to int64) func(*scan.Hit) bool {
	prints, names := s.printsEach(), s.printer.NamesPatterns()
	return func(h *scan.Hit) bool {
		if h.Offset < from || h.Offset >= to {
			return h.Offset < to
		}
		s.selected++
		if s.counts != nil {
			s.counts[patterns.index(h.Pattern)].Add(1)
		}
		name := ""
		if names { // in a large list, the lookup misses the cache
			name = s.list.Name(patterns.index(h.Pattern))
		}
		return (!prints || s.printer.Row(h, name)) && s.selected < s.limit
	}
}

func (s *searcher) selectExcerpts(scanner *scan.Scanner, in scan.Input) error {
	want := scan.Excerpts{
		Invert:    s.Invert,
		Limit:     s.limit - s.selected,
		CountOnly: !s.printsEach(),
		Before:    s.Before,
		After:     s.After,
		Spans:     s.printer.WantsSpans(),
		Runs:      !s.printsEach() || s.printer.TakesRuns(),
	}
	find, show := scanner.Lines, s.printer.Line
	if s.Records {
		find, show = scanner.Records, s.printer.Record
	}
	return find(in, want, func(e *scan.Excerpt) bool {
		s.selected += e.Selected
		return want.CountOnly || show(e)
	})
}
