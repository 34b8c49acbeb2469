// Package scan drives matchers over an input. It has the one scan loop:
//
//	source -> window -> matcher -> selector -> sink
//
// Each worker takes the next block of the input into its own window and
// searches it. The workers then take turns, in the order of their blocks, to
// pass their matches through the selector to the sink, which makes hits, lines
// or records of them. One thread is the same loop with one worker.
package scan

import (
	"bufio"
	"cmp"
	"io"
	"sync"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// defaultBlockSize makes the cost of a read and of a turn small, and leaves the
// window in the L2 cache between the kernel's copy and the search.
const defaultBlockSize = 256 << 10

// Options say which matches count and what is told of them.
type Options struct {
	// Bytes says that the input is not UTF-8: a character is one byte.
	Bytes bool

	Boundary Boundary
	Overlap  Overlap

	// Circular lets a match run over the end of a record into its start.
	Circular bool

	// Around is the size of a hit's flanks.
	Around int

	// CountLines gives each hit and line its number.
	CountLines bool

	// Any says that the caller stops at the first match and does not care which
	// it is, so none need be held back for its place in the order.
	Any bool

	// BlockSize, unless zero, is how much is read at a time.
	BlockSize int
}

// An Input is one stream to search.
type Input struct {
	// Reader gives the text, or with a Format, the FASTA or FASTQ.
	Reader *bufio.Reader
	Format fastx.Format

	// At, unless nil, gives the same bytes by their offset. Then threads read
	// text at once, and a long line or record needs no temporary file.
	At io.ReaderAt

	// Origin is the position of the first byte.
	Origin Position

	// Measure, unless nil, returns how far some whole characters of the text
	// advance an offset. They take at most maxExpansion bytes for each unit.
	// For [Scanner.Lines] the lengths must add up wherever the text is cut.
	Measure func(text []byte) int

	// Threads is the number of workers. With more than one, the callbacks run
	// on several goroutines, but never at once.
	Threads int

	// Unblock, unless nil, is called when the scan is over. It must make a read
	// return that another worker is still waiting for, or is about to begin.
	Unblock func()

	// Progress, unless nil, is called after each block and before a read could
	// hold up its results, with the bytes read. The scan ends if it returns false.
	Progress func(read int) bool
}

// maxExpansion is the most bytes of UTF-8 that one byte of input can become.
const maxExpansion = 3

// A Scanner searches inputs for one set, one after another, and reuses its
// memory between them.
type Scanner struct {
	set     *automaton.Set
	opt     Options
	workers []*worker
}

// New returns a Scanner. For lines the set must be compiled WithinLine, and for
// FASTA and FASTQ as a Sequence.
func New(set *automaton.Set, opt Options) *Scanner {
	opt.BlockSize = cmp.Or(opt.BlockSize, defaultBlockSize)
	return &Scanner{set: set, opt: opt}
}

// Margin returns how far from its start the bytes can lie on which a hit depends.
func (s *Scanner) Margin() int {
	return s.replay() + s.set.Span() + s.context()
}

// WorkerBytes returns the memory that each thread takes.
func (s *Scanner) WorkerBytes() int64 {
	return s.set.Stats().MatcherBytes + int64(2*s.history()+s.opt.BlockSize) + heldMatchBytes
}

// context returns the most bytes on either side of a match that are looked at.
func (s *Scanner) context() int {
	return maxExpansion*s.opt.Around + 2*utf8.UTFMax
}

// replay returns how far before a block a match can start that the blocks
// before it could not pass on: it was unsettled, or lacked its context.
func (s *Scanner) replay() int {
	return s.set.Span() + s.context() + utf8.UTFMax
}

// history returns how many bytes a window keeps before its block.
func (s *Scanner) history() int {
	const cacheLine = 64 // reads are fastest into aligned memory
	history := s.replay() + s.context()
	if s.opt.Overlap != KeepAll {
		history += s.set.Span()
	}
	return (history + cacheLine - 1) &^ (cacheLine - 1)
}

// A sink takes the selected matches. Its methods return false to end the scan.
type sink interface {
	match(w *window, m *automaton.Match) bool

	// leave is called last for each window. No match that is still to come
	// starts before horizon.
	leave(w *window, horizon int64) bool
}

// run scans the input to its end, or until the sink has had enough.
func (s *Scanner) run(j *job, out sink) error {
	var threads int
	j.source, threads = s.source(j.Input, j.keepRaw)
	j.selector, j.turns, j.replay = newSelector(s, j.Input, out), newTurns(threads), s.replay()
	j.oneALine = j.oneALine && j.selector.passesFirst()
	j.eager = s.opt.Any && j.selector.passesFirst() && s.history() <= defaultBlockSize
	for len(s.workers) < threads {
		s.workers = append(s.workers, nil)
	}
	work := func(i int) {
		// Each processor allocates from its own pages. Made here, workers do not
		// share cache lines, which they would then fight over at every match.
		if s.workers[i] == nil {
			s.workers[i] = newWorker(s.set, 2*s.history()+s.opt.BlockSize)
		}
		s.workers[i].work(j)
	}
	var others sync.WaitGroup
	for i := 1; i < threads; i++ {
		others.Go(func() { work(i) })
	}
	work(0)
	others.Wait()
	return j.err
}

// source returns the input as blocks, and the number of workers to read them.
func (s *Scanner) source(in *Input, keepRaw bool) (source, int) {
	threads, history := max(in.Threads, 1), s.history()
	if threads > 1 && in.At != nil && in.Format == fastx.None {
		return &fileSource{file: in.At, history: history, block: history + s.opt.BlockSize}, threads
	}
	if history > defaultBlockSize {
		threads = 1 // each would search more history than a read brings
	}
	src := &streamSource{text: in.Reader, history: history, block: s.opt.BlockSize}
	if in.Format != fastx.None {
		opt := fastx.Options{KeepRaw: keepRaw}
		if s.opt.Circular {
			opt.Wrap = s.set.Span() - 1
		}
		src.sequences = fastx.NewReader(in.Reader, in.Format, opt)
	}
	return src, threads
}
