package run

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/dustin/go-humanize"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/input"
	"github.com/kmpgrep/kmpgrep/internal/scan"
)

const (
	// processBytes is what the program and the Go runtime take before any work.
	processBytes = 4 << 20
	// Held under leastHeap, the runtime would collect without pause.
	leastHeap = 8 << 20

	// defaultThreads is where more stop paying: the memory bus and the turns
	// in which results are written do not get faster.
	defaultThreads = 4
	// threadedSize is the smallest file whose search takes longer than
	// starting threads does.
	threadedSize = 4 << 20
	// lightPatterns can be searched for faster than a pipe delivers.
	lightPatterns = 16
)

// budget returns what is left of --max-memory beside the process itself. A limit
// that is too small to hold any Go program still bounds the rest.
func (c *command) budget() int64 {
	return c.Search.MaxMemory - min(processBytes, c.Search.MaxMemory/2)
}

// boundGarbage has the runtime collect before the process passes --max-memory,
// where it would otherwise let the heap double. It returns how to undo that.
func (c *command) boundGarbage() (restore func()) {
	before := debug.SetMemoryLimit(-1) // GOMEMLIMIT may ask for less
	debug.SetMemoryLimit(min(before, max(c.budget(), leastHeap)))
	return func() { debug.SetMemoryLimit(before) }
}

// An engine is a compiled set, and how it is to be scanned for.
type engine struct {
	set      *automaton.Set
	scan     scan.Options
	patterns int
	fitting  int // how many threads fit in memory
}

// compile builds an engine within --max-memory, of which the patterns
// themselves hold some.
func (c *command) compile(patterns []string, held int64, opt automaton.Options, scanOpt scan.Options) (*engine, error) {
	opt.MaxMemory = max(c.budget()-held, 1)
	if c.Trace {
		opt.Trace = c.out.Trace()
	}
	if c.Dot && opt.Algorithm == automaton.Auto && (opt.IUPAC || opt.Mismatches > 0) {
		opt.Algorithm = automaton.AhoCorasick // the vector kernel has no graph
	}
	set, err := automaton.Compile(patterns, opt)
	if tooLarge, ok := errors.AsType[*automaton.MemoryError](err); ok {
		return nil, c.memoryError(held + tooLarge.Need)
	} else if err != nil {
		return nil, err
	}
	held += set.Stats().TableBytes
	worker := scan.New(set, scanOpt).WorkerBytes()
	if held+worker > c.budget() {
		return nil, c.memoryError(held + worker)
	}
	return &engine{set, scanOpt, len(patterns), int(min((c.budget()-held)/worker, int64(c.maxThreads())))}, nil
}

// memoryError names the least limit whose budget covers the need.
func (c *command) memoryError(need int64) error {
	const mebibyte = 1 << 20
	need += min(processBytes, need)
	return fmt.Errorf("the search needs at least %s of memory: raise --max-memory from %s",
		humanize.IBytes(uint64(need+mebibyte-1)&^(mebibyte-1)), humanize.IBytes(uint64(c.Search.MaxMemory)))
}

// maxThreads follows GOMAXPROCS, which knows a container's CPU quota.
func (c *command) maxThreads() int {
	if c.Trace {
		return 1
	}
	return cmp.Or(c.Threads, min(runtime.GOMAXPROCS(0), defaultThreads))
}

// threads returns how many workers search a text. Unless the user says, there
// are several only where they can read at once, which sequences do not allow, or
// where the search is slower than the reading.
func (c *command) threads(e *engine, text *input.Text) int {
	slow := e.patterns > lightPatterns || c.Search.Mismatches > 0 || c.Search.Algorithm != automaton.Auto
	section := text.File.Section
	switch {
	case c.Threads > 0:
		return e.fitting
	case section != nil && section.Size() < threadedSize:
		return 1
	case slow || text.At() != nil && e.set.Kind() != automaton.Sequence:
		return e.fitting
	default:
		return 1
	}
}

// scanInput describes a text to the scanner, with the threads that suit it.
func (c *command) scanInput(e *engine, text *input.Text) scan.Input {
	in := scan.Input{Reader: text.Reader, At: text.At(), Measure: text.Measure(), Threads: c.threads(e, text)}
	if in.Threads > 1 {
		text.File.AllowInterrupt()
		in.Unblock = text.File.Interrupt
	}
	return in
}

func (c *command) overlap() scan.Overlap {
	switch {
	case c.NoOverlap:
		return scan.KeepApart
	case c.Intersecting:
		return scan.KeepIntersecting
	default:
		return scan.KeepAll
	}
}
