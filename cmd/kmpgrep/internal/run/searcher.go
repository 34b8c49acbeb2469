package run

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/advice"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/catalog"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/internal/walk"
	"github.com/kmpgrep/kmpgrep/stream"
)

// sharedSize is the smallest file that gets threads of its own while others are
// searched too. It would hold up their results for long.
const sharedSize = 32 << 20

// errPassedOver is for a file of which nothing is said, not even a count.
var errPassedOver = errors.New("the file is passed over")

// A searcher searches one file at a time, with memory that it keeps.
type searcher struct {
	search  *search
	company int  // how many searchers there are, with this one
	inOrder bool // their files wait for each other, as followed ones do not
	inline  bool // it searches on the goroutine that calls it, and no other
	input   stream.Input
	scanner stream.Scanner
	printer *report.Printer
	flushed time.Time
	mates   pairing

	// Methods that are bound once, so that a file allocates nothing.
	onWarning  func(string)
	onReserve  func(int64) error
	onProgress func(stream.Progress) bool
	onHit      func(*stream.Hit) bool
	onPlainHit func(*stream.Hit) bool
	onExcerpt  func(*stream.Excerpt) bool
	onPair     func(first, second *stream.Excerpt) bool

	// afterBlock, unless nil, is called once a block's results are written. The
	// scan ends if it returns false.
	afterBlock func() bool

	// The file at hand.
	muted    bool // it has had its advice
	file     walk.File
	selected int64
	begun    bool // its scan has started

	// The text at hand. A followed file has one for each generation.
	seen      advice.Input
	patterns  *catalog.Compiled
	counts    []atomic.Int64  // nil unless patterns are counted
	tallied   stream.Progress // what the run's tally has of it
	inspected bool            // no more warnings can come of its head
}

func (s *search) newSearcher(company int) *searcher {
	f := &searcher{search: s, company: company, printer: s.process.out.NewPrinter(s.report)}
	f.onWarning, f.onProgress, f.onHit, f.onExcerpt = f.warnOfFile, f.progress, f.hit, f.printer.Line
	f.onReserve, f.onPair, f.onPlainHit = f.reserve, f.pair, f.printer.PlainRow
	if s.selection.Unit == cli.Records {
		f.onExcerpt = f.printer.Record
	}
	return f
}

// begin starts on a file.
func (f *searcher) begin(file walk.File) {
	f.file, f.seen.Name, f.selected, f.begun = file, advice.Name(file.Path), 0, false
}

// end prints what is said of the file as a whole, given how its search ended.
func (f *searcher) end(err error) {
	s := f.search
	if errors.Is(err, errPassedOver) {
		return
	} else if errors.Is(err, errStopped) {
		err = nil
	}
	if !f.begun {
		f.printer.Begin(f.seen.Name, false)
	}
	switch summary, found := s.selection.Summary, f.selected > 0; {
	case err != nil && !f.begun:
	case summary == cli.ListMatching && found, summary == cli.ListOthers && !found && err == nil:
		f.printer.FileName()
	case summary == cli.Count:
		f.printer.Count(f.selected)
	}
	f.printer.Flush()
	if err != nil && f.printer.AwaitTurn() {
		f.printer.Flush()
		s.process.failFile(f.seen.Name, err, s.selection.NoMessages)
	}
	if s.selection.Summary == cli.Quiet && f.selected > 0 || f.patterns != nil && f.patterns.Err != nil && s.fatal.Load() {
		f.printer.EndRun()
	}
}

func (f *searcher) warn(message string) {
	if f.printer.AwaitTurn() {
		f.search.process.out.Warn(message)
	}
}

func (f *searcher) warnOfFile(message string) { f.warn(f.seen.Name + ": " + message) }

// exhausted reports whether the file has given all that is wanted of it.
func (f *searcher) exhausted() bool {
	s := f.search
	return s.selection.MaxCount >= 0 && f.selected >= s.selection.MaxCount || s.scan.Any && f.selected > 0
}

// inputOptions returns how the file at hand is read.
func (f *searcher) inputOptions() stream.InputOptions {
	opt := f.search.input
	if opt.Warn, opt.Reserve = f.onWarning, f.onReserve; f.file.Found {
		opt.ExpectSequences = f.search.selection.SequenceOption != ""
	}
	if f.company > 1 && opt.Threads > 1 {
		opt.Threads = 0 // which leaves a small file to its one searcher
	}
	return opt
}

// reserve is asked for a decompressor's memory. Among files that are searched in
// order, only the one whose turn it is may have much: any other might keep it
// while waiting for that one.
func (f *searcher) reserve(bytes int64) error {
	windows := f.search.windows
	if f.inOrder && bytes > 0 && bytes > windows.Spare(f.company) && !f.printer.AwaitTurn() {
		return errStopped
	}
	return windows.Reserve(bytes, f.inOrder)
}

// readOnce searches the file from its start to its present end.
func (f *searcher) readOnce(ctx context.Context) error {
	if err := f.search.process.open(ctx, &f.input, f.file.Path, f.inputOptions()); err != nil {
		return err
	}
	defer f.input.Close()
	return f.searchInput()
}

// searchInput searches the text that is open.
func (f *searcher) searchInput() error {
	s := f.search
	switch {
	case f.exhausted():
		return nil
	case s.selection.Summary == cli.NoSummary && s.process.out.Feeds(f.input.SameFile):
		return errOutputIsInput
	}
	if err := f.identify(); err != nil {
		return err
	}
	if err := f.prepare(); err != nil {
		return err
	}
	f.inspect()
	selected, err := f.scan()
	f.begun = f.begun || err == nil
	f.record(stream.Progress{Read: f.tallied.Read, Selected: selected, Done: f.tallied.Done})
	if f.selected += selected; !f.muted && s.process.tally.Matches() == 0 {
		f.seen.Head, f.seen.Whole, _ = f.input.Head()
		s.advisor.NoteMiss(&f.seen)
	}
	return err
}

// identify decides whether the text is searched as sequences, or why not at all.
func (f *searcher) identify() (err error) {
	s, seen := f.search, &f.seen
	if seen.Content, err = f.input.Detect(); err != nil {
		return err
	}
	var fault error
	seen.Head, seen.Whole, fault = f.input.Head()
	seen.Sequences = seen.Content.Format == stream.FASTA || seen.Content.Format == stream.FASTQ
	wanted, detected := s.selection.SequenceOption != "", s.input.Format == stream.Auto
	switch {
	case s.selection.SkipBinary && f.input.Size() > 0 && bytes.IndexByte(seen.Head, 0) >= 0:
		return errPassedOver
	case seen.Sequences && f.file.Found && detected && !wanted:
		seen.Sequences = s.selection.LineOption == "" && s.advisor.SuitSequences()
	case seen.Sequences && s.selection.LineOption != "":
		return s.advisor.RefuseLines(seen.Content.Format)
	case seen.Sequences || !wanted:
	case f.file.Found:
		return cmp.Or(fault, errPassedOver)
	default: // a fault may have cut the very mark that was looked for
		seen.Sequences = true
		return cmp.Or(fault, s.advisor.RefuseText(seen))
	}
	return nil
}

// prepare sets the scanner and the printer up for the text.
func (f *searcher) prepare() error {
	s := f.search
	if f.patterns = s.compiled(f.seen.Sequences); f.patterns.Err != nil {
		if !f.seen.Sequences && s.report.CostKey == "" { // an exact pattern that is bad as text is bad in any file
			s.fatal.Store(true)
		}
		return f.patterns.Err
	}
	if s.used.Load() != f.patterns {
		s.used.Store(f.patterns)
	}
	if s.selection.Summary == cli.CountByPattern {
		f.counts = s.counts.Of(f.patterns)
	}
	f.printer.Begin(f.seen.Name, f.seen.Sequences)
	f.tallied, f.inspected = stream.Progress{}, f.muted

	opt := s.scan
	opt.Progress, opt.Spans, opt.Runs = f.onProgress, f.printer.WantsSpans(), f.printer.TakesRuns()
	opt.MaxMemory = max((s.process.limit.Work()-s.held())/int64(f.company), 1)
	if f.counts != nil {
		opt.EachPattern = f.count
	}
	if s.selection.MaxCount > 0 {
		opt.Limit = s.selection.MaxCount - f.selected
	}
	if size := f.input.Size(); f.inline || f.company > 1 && 0 <= size && size < sharedSize {
		opt.Threads = 1
	}
	f.scanner.Reset(f.patterns.Set, opt)
	return nil
}

// scan selects what the options ask for.
func (f *searcher) scan() (selected int64, err error) {
	onHit, onExcerpt, onPair := f.onHit, f.onExcerpt, f.onPair
	if f.search.selection.Summary != cli.NoSummary {
		if onExcerpt, onPair = nil, nil; f.counts == nil {
			onHit = nil
		}
	} else if f.printer.Plain() {
		onHit = f.onPlainHit
	}
	switch f.search.selection.Unit {
	case cli.Lines:
		return f.scanner.Lines(&f.input, onExcerpt)
	case cli.LineMatches:
		return f.scanner.LineMatches(&f.input, f.printer.LineMatch)
	case cli.Records:
		return f.scanner.Records(&f.input, onExcerpt)
	case cli.Pairs:
		return f.scanner.Pairs(&f.input, f.mates.input, onPair)
	default:
		return f.scanner.Matches(&f.input, onHit)
	}
}
