package run

import (
	"cmp"
	"errors"
	"io/fs"
	"iter"
	"runtime"
	"sync"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/advice"
	"github.com/kmpgrep/kmpgrep/internal/stack"
	"github.com/kmpgrep/kmpgrep/internal/walk"
)

const (
	// defaultSearchers is where more stop paying, as the walk is on one thread.
	defaultSearchers = 4
	// searcherBytes is about what one takes: its window, its buffers for input
	// and output, and a small decompressor.
	searcherBytes = 2 << 20
	// walkAhead files are listed before they are searched, so that the walk is
	// woken seldom.
	walkAhead = 256

	// Each file leaves its name behind, and the runtime would let megabytes of
	// them pile up. They are collected after so many.
	filesPerCollection = 4096
)

// An entry is a file to search, or the error in its place.
type entry struct {
	file   walk.File
	err    error
	ticket int64
}

// entries yields the files of the operands until the search is over.
func (s *search) entries(operands []string, opt walk.Options) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		seen := 0
		for file, err := range walk.Files(operands, opt) {
			if s.over() || !yield(entry{file: file, err: err}) {
				return
			}
			if seen++; seen%filesPerCollection == 0 {
				runtime.GC()
			}
		}
	}
}

// searchFiles searches several files at once, and prints what searching them one
// by one would.
func (s *search) searchFiles(operands []string, opt walk.Options) {
	p := s.process
	searchers := cmp.Or(s.scan.Threads, min(runtime.GOMAXPROCS(0), defaultSearchers))
	searchers = int(min(int64(searchers), (p.limit.Work()-s.held())/searcherBytes))
	if !opt.Recursive {
		searchers = min(searchers, len(operands))
	} else if len(operands) == 1 && !walk.IsDir(operands[0]) {
		searchers = 1
	}
	if searchers <= 1 {
		f := s.newSearcher(1)
		for e := range s.entries(operands, opt) {
			f.take(e)
		}
		return
	}

	queue, entries := p.out.NewQueue(), make(chan entry, walkAhead)
	var running sync.WaitGroup
	for range searchers {
		running.Go(func() {
			stack.Grow()
			f := s.newSearcher(searchers)
			f.inOrder = true
			for e := range entries {
				f.printer.Join(queue, e.ticket)
				if (mayPrecede(e.file) || f.printer.AwaitTurn()) && !f.superseded() {
					f.take(e)
				}
				f.printer.Leave()
			}
		})
	}
	for e := range s.entries(operands, opt) {
		e.ticket = queue.Ticket()
		entries <- e
	}
	close(entries)
	running.Wait()
}

// mayPrecede reports whether a file may be read ahead of its turn. Any but a
// regular one could block, or lose its data to a run that ends before it.
func mayPrecede(file walk.File) bool { return file.Found || walk.IsRegular(file.Path) }

// superseded reports whether the files before this one have ended the run.
func (f *searcher) superseded() bool {
	return f.search.over() && (!f.printer.AwaitTurn() || f.search.process.ctx.Err() != nil || f.search.process.out.Failed())
}

// take searches an entry, or reports its error.
func (f *searcher) take(e entry) {
	f.begin(e.file)
	switch {
	case errors.Is(e.err, walk.ErrLoop):
		f.warnOfFile(advice.Explain(e.err))
	case e.err != nil:
		f.end(&fs.PathError{Op: "walk", Path: e.file.Path, Err: e.err})
	default:
		f.end(f.readOnce(f.search.process.ctx))
	}
}
