package run

import (
	"time"

	"github.com/kmpgrep/kmpgrep/stream"
)

// The methods here take what a searcher's scanner gives.

// flushGap is how long the results of a regular file may wait. A write for each
// block would take a tenth of a quick search.
const flushGap = 20 * time.Millisecond

func (f *searcher) count(pattern int) { f.counts[pattern].Add(1) }

func (f *searcher) hit(h *stream.Hit) bool {
	if f.counts != nil {
		f.count(h.Pattern)
		return true
	}
	name := ""
	if f.printer.NamesPatterns() { // in a large list, the lookup misses the cache
		name = f.patterns.Name(h.Pattern)
	}
	return f.printer.Row(h, name)
}

// progress is called after each block.
func (f *searcher) progress(p stream.Progress) bool {
	f.begun = true
	f.record(p)
	f.inspect()
	if f.afterBlock != nil {
		return f.printer.Flush() && f.afterBlock()
	}
	return f.flush() && f.search.process.ctx.Err() == nil
}

// flush writes the results so far, unless that was just done and no read can block.
func (f *searcher) flush() bool {
	if f.input.Size() > 0 && time.Since(f.flushed) < flushGap {
		return !f.search.process.out.Failed()
	}
	f.flushed = time.Now()
	return f.printer.Flush()
}

// record brings the run's tally up to date.
func (f *searcher) record(p stream.Progress) {
	if p != f.tallied {
		f.search.process.tally.Add(p.Read-f.tallied.Read, p.Selected-f.tallied.Selected, p.Done)
		f.tallied = p
	}
}

// inspect warns of what the head shows so far.
func (f *searcher) inspect() {
	if !f.inspected {
		f.seen.Head, f.seen.Whole, _ = f.input.Head()
		f.search.advisor.Inspect(&f.seen, f.warn)
		f.inspected = f.seen.Whole || f.seen.Content.Format == stream.Raw
	}
}
