// Package catalog holds the patterns as they are given. What they mean depends on
// the kind of input, so it compiles them once for each kind that is met.
package catalog

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"sync"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/advice"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/budget"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/patterns"
	"github.com/kmpgrep/kmpgrep/stream"
)

// Options say how patterns are read and compiled.
type Options struct {
	// Form says what the files list.
	Form patterns.Form
	// Search has the Kind for input other than sequences.
	Search automaton.Options
	// Scan tells how much memory a thread will take.
	Scan stream.Options
	// Input is that of the files to search. Lists share its encoding, and whether
	// sequences are expected.
	Input stream.InputOptions
	Limit budget.Limit
}

// A Catalog is the patterns of a run. It is safe for concurrent use.
type Catalog struct {
	opt     Options
	list    patterns.List
	primers func() (*patterns.List, error) // readSheets, once

	mu       sync.Mutex
	compiled [2]*Compiled // for text, and for sequences
}

// Load reads the patterns of -e and -f.
func Load(ctx context.Context, sources []patterns.Source, stdin io.Reader, opt Options) (*Catalog, error) {
	c := &Catalog{opt: opt}
	c.primers = sync.OnceValues(c.readSheets)
	for _, source := range sources {
		if !source.IsFile {
			if err := c.list.Add(source.Value); err != nil {
				return nil, err
			}
		} else if err := c.loadFile(ctx, source.Value, stdin); err != nil {
			return nil, fmt.Errorf("%s: %w", advice.Name(source.Value), err)
		}
	}
	return c, nil
}

func (c *Catalog) loadFile(ctx context.Context, path string, stdin io.Reader) (err error) {
	var file stream.Input
	defer file.Close()
	how := stream.InputOptions{Format: stream.Text, MaxMemory: c.opt.Limit.Bytes, Threads: 1}
	if path == "-" {
		err = file.Reset(ctx, stdin, how)
	} else {
		err = file.Open(ctx, path, how)
	}
	if err != nil {
		return err
	}
	return c.explain(c.list.Read(&file, advice.Name(path), patterns.Options{
		Form:      c.opt.Form,
		Encoding:  c.opt.Input.Encoding,
		Sequences: c.opt.Input.ExpectSequences,
		MaxMemory: c.opt.Limit.Work(),
	}))
}

// explain adds to a list's want of memory where the limit came from.
func (c *Catalog) explain(err error) error {
	if _, ok := errors.AsType[*patterns.MemoryError](err); ok {
		return c.opt.Limit.Explain(err)
	}
	return err
}

// readSheets returns the list as it applies to sequences.
func (c *Catalog) readSheets() (*patterns.List, error) {
	list, err := c.list.ForSequences(c.opt.Search.Wildcard, c.opt.Limit.Work())
	return list, c.explain(err)
}

// listFor returns the list as it applies to sequences, or to other input.
func (c *Catalog) listFor(sequences bool) (*patterns.List, error) {
	if sequences {
		return c.primers()
	}
	return &c.list, nil
}

// Texts yields the patterns as they are written, for text or for sequences.
func (c *Catalog) Texts(sequences bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		if list, err := c.listFor(sequences); err == nil { // else compiling them will report it
			list.All(yield)
		}
	}
}

// Held returns the memory that the patterns and their tables take so far.
func (c *Catalog) Held() int64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.held()
}

func (c *Catalog) held() int64 {
	held := c.list.Size()
	for _, other := range c.compiled {
		if other != nil && other.Err == nil {
			held += other.Set.Stats().TableBytes + other.extra(&c.list)
		}
	}
	return held
}

// For returns the patterns compiled for sequences, or for other input.
func (c *Catalog) For(sequences bool) *Compiled {
	c.mu.Lock()
	defer c.mu.Unlock()
	slot := &c.compiled[0]
	if sequences {
		slot = &c.compiled[1]
	}
	if *slot == nil {
		*slot = c.build(sequences)
	}
	return *slot
}
