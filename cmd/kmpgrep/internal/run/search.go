package run

import (
	"io"
	"slices"
	"sync/atomic"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
)

// checkedAhead is the largest list that is compiled as text before the kind of
// input is known, so that a bad pattern is refused before any read can block.
// A larger one would waste time and memory if the input is FASTA.
const checkedAhead = 16 << 10

// A search is a run over the files.
type search struct {
	catalog
	counts []atomic.Int64 // by pattern, for --count-by-pattern
	hint   atomic.Pointer[string]
	fatal  atomic.Bool // no file can be searched
}

// wantsAny reports whether the first selection answers for a file.
func (c *command) wantsAny() bool { return c.Quiet || c.ListMatching || c.ListOthers }

// printsEach reports whether what is selected is printed, not just counted.
func (c *command) printsEach() bool { return !c.wantsAny() && !c.Count && !c.CountByPattern }

func (c *command) search() (selected bool, err error) {
	s := &search{catalog: catalog{command: c}}
	if err := s.load(); err != nil {
		return false, err
	}
	if err := s.compileAhead(); err != nil {
		return false, err
	}
	if c.Dot {
		return true, c.draw(s.forKind(c.expectsSequences(), true).engine)
	}
	if c.CountByPattern {
		s.counts = make([]atomic.Int64, len(s.list.Texts))
	}
	printer := c.out.NewPrinter(c.Options)
	if c.Follow != cli.NoFollow {
		s.followAll()
	} else {
		s.searchAll(printer)
	}
	s.summarize(printer)
	return c.tally.Matches() > 0, nil
}

func (s *search) compileAhead() error {
	certain := s.Dot || s.expectsSequences() || s.Input != cli.InputAuto || s.LineOption != ""
	size := 0
	for _, text := range s.list.Texts {
		size += len(text) + 1
	}
	if certain || size <= checkedAhead && !s.Trace {
		return s.forKind(s.expectsSequences(), false).err
	}
	return nil
}

func (c *command) draw(e *engine) error {
	err := c.print(func(w io.Writer) error { return e.set.WriteDot(w) })
	c.stats(e)
	return err
}

func (s *search) searchAll(printer *report.Printer) {
	files := s.newSearcher(printer)
	for _, path := range s.Files {
		files.searchFile(s.ctx, path, files.readOnce)
		if s.over() {
			return
		}
	}
}

// over reports whether more files could not change the outcome, or cannot be
// searched.
func (s *search) over() bool {
	return s.Quiet && s.tally.Matches() > 0 || s.fatal.Load() || s.ctx.Err() != nil || s.out.Failed()
}

func (s *search) summarize(printer *report.Printer) {
	if s.CountByPattern && !s.Quiet {
		s.printCounts(printer)
	}
	printer.Flush()
	if hint := s.hint.Load(); hint != nil && s.tally.Matches() == 0 && !s.failed.Load() {
		s.out.Warn(*hint)
	}
	var shown *engine
	for _, c := range s.compiled {
		if c != nil && c.err == nil && (shown == nil || c.used) {
			shown = c.engine
		}
	}
	s.stats(shown)
}

// printCounts prints a row for each pattern that some input was searched for, or
// would have been.
func (s *search) printCounts(printer *report.Printer) {
	if !s.failed.Load() && !slices.ContainsFunc(s.compiled[:], func(c *compiled) bool { return c != nil && c.used }) {
		s.fail(s.forKind(s.expectsSequences(), true).err)
	}
	searched := make([]bool, len(s.counts))
	for _, c := range s.compiled {
		if c != nil && c.used {
			for pattern := range c.patterns {
				searched[c.index(pattern)] = true
			}
		}
	}
	for i := range s.counts {
		if searched[i] && !printer.PatternCount(s.list.Name(i), s.counts[i].Load()) {
			return
		}
	}
}

// stats prints the statistics, if they are asked for. The engine may be nil.
func (c *command) stats(e *engine) {
	switch {
	case !c.Stats:
	case e == nil:
		c.out.Stats(c.tally, automaton.Stats{Algorithm: "none"}, 0)
	default:
		c.out.Stats(c.tally, e.set.Stats(), e.patterns)
	}
}
