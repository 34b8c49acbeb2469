package run

import (
	"io"
	"sync/atomic"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/advice"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/budget"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/catalog"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/patterns"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/stream"
)

// checkedAhead is the most memory of a list that is compiled as text before the
// kind of input is known, so that a bad pattern is refused before any read can
// block. A larger one would waste time and memory if the input is FASTA.
const checkedAhead = 32 << 10

// listForms say what a list holds for each field of a record.
var listForms = [...]patterns.Form{stream.InSequence: patterns.Patterns, stream.InName: patterns.Names, stream.InHeader: patterns.Lines}

// A search is what the searchers of all the files share.
type search struct {
	process  *process
	patterns *catalog.Catalog
	advisor  *advice.Advisor
	windows  *budget.Windows
	counts   catalog.Counts // for --count-by-pattern

	selection cli.Selection
	input     stream.InputOptions
	scan      stream.Options
	report    report.Options

	used  atomic.Pointer[catalog.Compiled] // by the latest file
	fatal atomic.Bool                      // no file can be searched
}

// searchAll searches the files of a command line.
func searchAll(p *process, opt *cli.Options) (selected bool, err error) {
	if opt.Dot && opt.Search.Algorithm == automaton.Auto {
		opt.Search.Algorithm = graphed(opt.Search)
	}
	s := &search{process: p, selection: opt.Select, input: opt.Input, scan: opt.Scan, report: opt.Report}
	s.patterns, err = catalog.Load(p.ctx, opt.Patterns, p.stdin, catalog.Options{
		Form: listForms[opt.Scan.In], Search: opt.Search, Scan: opt.Scan, Input: opt.Input, Limit: p.limit,
	})
	if err != nil {
		return false, err
	}
	if err := s.compileAhead(opt); err != nil {
		return false, err
	}
	if err := p.redirect(opt); err != nil {
		return false, err
	}
	if opt.Dot {
		return true, p.draw(s.used.Load().Set, s.used.Load().Patterns, opt.Stats)
	}
	s.windows = budget.NewWindows(p.limit, s.held)
	s.advisor = advice.New(advice.Options{
		Patterns: s.patterns.Texts, Wildcard: opt.Search.Wildcard,
		Format: opt.Input.Format, EncodingGiven: opt.Input.Encoding != "",
		IUPAC: opt.Search.IUPAC, ForwardOnly: opt.Search.Strand == automaton.Forward, InHeaders: opt.Scan.In != stream.InSequence,
		SequenceOption: opt.Select.SequenceOption, LineOption: opt.Select.LineOption,
		Terminal: p.out.MessagesAreSeen(),
	})
	switch {
	case opt.Follow != cli.NoFollow || opt.State != "":
		err := s.watch(opt)
		return p.tally.Matches() > 0, err
	case opt.Select.Unit == cli.Pairs:
		s.searchPairs(opt.Files)
	default:
		s.searchFiles(opt.Files, opt.Walk)
	}
	s.summarize(opt.Stats)
	return p.tally.Matches() > 0, nil
}

// graphed returns an algorithm that has a graph, which the vector kernels of
// inexact search do not.
func graphed(opt automaton.Options) automaton.Algorithm {
	if opt.IUPAC || opt.Mismatches > 0 || opt.Edits > 0 {
		return automaton.AhoCorasick
	}
	return automaton.Auto
}

// onlySequences reports whether the options allow no other input.
func (s *search) onlySequences() bool {
	return s.selection.SequenceOption != "" || s.input.Format == stream.FASTA || s.input.Format == stream.FASTQ
}

// compileAhead refuses a bad pattern at once, where that does not depend on the
// input. How many mismatches are too many does.
func (s *search) compileAhead(opt *cli.Options) error {
	certain := opt.Dot || s.onlySequences() || s.input.Format != stream.Auto || s.selection.LineOption != ""
	if !certain && (s.patterns.Held() > checkedAhead || opt.Trace || opt.Report.CostKey != "") {
		return nil
	}
	compiled := s.compiled(s.onlySequences() || opt.Dot && opt.Input.ExpectSequences)
	if compiled.Err == nil {
		s.used.Store(compiled)
	}
	return compiled.Err
}

// compiled returns the patterns for a text that is searched as sequences, or is
// not. Those of names and headers are text either way.
func (s *search) compiled(sequences bool) *catalog.Compiled {
	return s.patterns.For(sequences && s.scan.In == stream.InSequence)
}

// held returns the memory that is taken before any file is searched.
func (s *search) held() int64 { return s.patterns.Held() + s.process.writing }

// over reports whether more files could not change the outcome, or cannot be
// searched.
func (s *search) over() bool {
	p := s.process
	return s.selection.Summary == cli.Quiet && p.tally.Matches() > 0 || s.fatal.Load() || p.ctx.Err() != nil || p.outputFailed()
}

// summarize prints what is said of all the files together.
func (s *search) summarize(stats bool) {
	p := s.process
	if s.selection.Summary == cli.CountByPattern {
		s.printCounts()
	}
	if p.tally.Matches() == 0 && !p.failed.Load() {
		for _, hint := range s.advisor.Hints() {
			p.out.Warn(hint)
		}
	}
	switch used := s.used.Load(); {
	case !stats:
	case used == nil:
		p.out.Stats(p.tally, automaton.Stats{Algorithm: "none"}, 0)
	default:
		p.out.Stats(p.tally, used.Set.Stats(), used.Patterns)
	}
}

// printCounts prints a row for each pattern that some input was searched for, or
// would have been.
func (s *search) printCounts() {
	if s.counts.Empty() && !s.process.failed.Load() {
		compiled := s.compiled(s.onlySequences())
		if s.process.fail(compiled.Err); compiled.Err == nil {
			s.counts.Of(compiled)
		}
	}
	printer := s.process.out.NewPrinter(s.report)
	for name, count := range s.counts.All() {
		if !printer.PatternCount(name, count) {
			break
		}
	}
	printer.Flush()
}

// draw prints the graph of a set of so many patterns.
func (p *process) draw(set *automaton.Set, patterns int, stats bool) error {
	err := p.print(func(w io.Writer) error { return set.WriteDot(w) })
	if stats {
		p.out.Stats(p.tally, set.Stats(), patterns)
	}
	return err
}
