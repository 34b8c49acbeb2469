// Package budget shares out --max-memory: among the process itself, the
// patterns and their tables, the threads, and the decompressors.
package budget

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/units"
	"github.com/kmpgrep/kmpgrep/stream"
)

const (
	// defaultLimit holds the tables of millions of patterns, yet refuses a
	// runaway set before a laptop starts to swap.
	defaultLimit = 1 << 30
	// processBytes is what the program and the Go runtime take before any work.
	processBytes = 5 << 20
	// Held under leastHeap, the runtime would collect without pause.
	leastHeap = 8 << 20
)

// A Limit is the memory that a run may take.
type Limit struct {
	Bytes       int64
	ofContainer bool
}

// New returns the limit that was given. For 0 that is the default, or the
// container's if it is lower.
func New(given int64) Limit {
	if given > 0 {
		return Limit{Bytes: given}
	}
	if container := containerLimit("/"); container < defaultLimit {
		return Limit{container, true}
	}
	return Limit{Bytes: defaultLimit}
}

// Work returns what is left beside the process itself. A limit that is too small
// to hold any Go program still bounds the rest.
func (l Limit) Work() int64 { return l.Bytes - min(processBytes, l.Bytes/2) }

// BoundGarbage has the runtime collect before the process passes the limit,
// where it would otherwise let the heap double. It returns how to undo that.
func (l Limit) BoundGarbage() (restore func()) {
	before := debug.SetMemoryLimit(-1) // GOMEMLIMIT may ask for less
	debug.SetMemoryLimit(min(before, max(l.Work(), leastHeap)))
	return func() { debug.SetMemoryLimit(before) }
}

// Refusal names the least limit that leaves need bytes for the work.
func (l Limit) Refusal(need int64) error {
	const mebibyte = 1 << 20
	need += min(processBytes, need)
	return l.Explain(fmt.Errorf("the search needs at least %s of memory: raise --max-memory from %s",
		units.Size((need+mebibyte-1)&^(mebibyte-1)), units.Size(l.Bytes)))
}

// Explain adds to a refusal for want of memory where the limit came from, if the
// user did not give it.
func (l Limit) Explain(refusal error) error {
	if !l.ofContainer {
		return refusal
	}
	return fmt.Errorf("%w (its default here is the container's memory limit, so raise that too)", refusal)
}

// Compile builds a set that fits with one thread beside the bytes already held.
func (l Limit) Compile(n int, pattern func(int) string, held int64, opt automaton.Options, scan stream.Options) (*automaton.Set, error) {
	opt.MaxMemory = max(l.Work()-held, 1)
	set, err := automaton.CompileFunc(n, pattern, opt)
	if tooLarge, ok := errors.AsType[*automaton.MemoryError](err); ok {
		return nil, l.Refusal(held + tooLarge.Need)
	} else if err != nil {
		return nil, err
	}
	if need := held + set.Stats().TableBytes + stream.NewScanner(set, scan).ThreadBytes(); need > l.Work() {
		return nil, l.Refusal(need)
	}
	return set, nil
}
