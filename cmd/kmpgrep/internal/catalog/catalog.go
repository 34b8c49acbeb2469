// Package catalog holds the patterns as they are given. What they mean depends on
// the kind of input, so it compiles them once for each kind that is met.
package catalog

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"runtime/debug"
	"slices"
	"sync"
	"unsafe"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/advice"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/budget"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/patterns"
	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/primer"
	"github.com/kmpgrep/kmpgrep/internal/source"
	"github.com/kmpgrep/kmpgrep/stream"
)

const (
	// distinctBytes is what [automaton.Distinct] takes for each pattern.
	distinctBytes = 20
	// From largeList patterns on, that is worth collecting before the tables are
	// built, so that it does not add to the peak.
	largeList = 50_000
	// keptBytes is what a list with repeats takes for each pattern that is kept:
	// its index, and its place in the shorter list.
	keptBytes = int64(unsafe.Sizeof(0) + unsafe.Sizeof(""))
)

// Options say how patterns are read and compiled.
type Options struct {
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
	opt  Options
	list patterns.List

	mu       sync.Mutex
	compiled [2]*Compiled // for text, and for sequences
}

// A Compiled is the patterns as they apply to one kind of input.
type Compiled struct {
	Set      *automaton.Set
	Patterns int // in the set
	Err      error

	list *patterns.List
	kept []int // the list's index of each pattern of the set; nil if all are kept
}

// index returns where a pattern of the set is in the list.
func (c *Compiled) index(pattern int) int {
	if c.kept == nil {
		return pattern
	}
	return c.kept[pattern]
}

// Name returns what a pattern of the set goes by in the output.
func (c *Compiled) Name(pattern int) string { return c.list.Name(c.index(pattern)) }

// Load reads the patterns of -e and -f.
func Load(ctx context.Context, sources []patterns.Source, stdin io.Reader, opt Options) (*Catalog, error) {
	c := &Catalog{opt: opt}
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
	var file source.File
	if path == "-" {
		err = file.Reset(ctx, stdin)
	} else {
		err = file.Open(ctx, path)
	}
	if err != nil {
		return err
	}
	defer file.Close()
	var encoding decode.Encoding
	if c.opt.Input.Encoding != "" {
		if encoding, err = decode.LookupEncoding(c.opt.Input.Encoding); err != nil {
			return err
		}
	}
	return c.list.Read(&file, advice.Name(path), patterns.Options{
		Encoding:  encoding,
		Sequences: c.opt.Input.ExpectSequences,
		MaxMemory: c.opt.Limit.Bytes,
	})
}

// Texts yields the patterns as they are written, for text or for sequences.
func (c *Catalog) Texts(sequences bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		list := &c.list
		if sequences {
			var err error
			if list, err = list.ForSequences(c.opt.Search.Wildcard, c.opt.Limit.Bytes); err != nil {
				return // compiling them will report it
			}
		}
		for i := 0; i < list.Len() && yield(list.Text(i)); i++ {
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
			held += other.Set.Stats().TableBytes + keptBytes*int64(len(other.kept))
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

func (c *Catalog) build(sequences bool) *Compiled {
	opt, limit, list, held := c.opt.Search, c.opt.Limit, &c.list, c.held()
	if need := held + distinctBytes*int64(list.Len()); need > limit.Work() {
		return &Compiled{Err: limit.Refusal(need)}
	}
	if sequences {
		var err error
		if list, err = list.ForSequences(opt.Wildcard, limit.Bytes); err != nil {
			return &Compiled{Err: err}
		}
		opt.Kind = automaton.Sequence
	}
	texts := list.All()
	result := &Compiled{list: list, kept: distinct(list, texts, opt)}
	if held += keptBytes * int64(len(result.kept)); held > limit.Work() {
		return &Compiled{Err: limit.Refusal(held)}
	}
	if len(texts) >= largeList {
		debug.FreeOSMemory()
	}
	if result.kept != nil {
		texts = make([]string, len(result.kept))
		for i, index := range result.kept {
			texts[i] = list.Text(index)
		}
	}
	result.Patterns = len(texts)
	result.Set, result.Err = limit.Compile(texts, held, opt, c.opt.Scan)
	if sequences && c.opt.Scan.Circular && result.Err == nil {
		if i := slices.IndexFunc(texts, func(text string) bool { return primer.Anchored(text, opt.Wildcard) }); i >= 0 {
			result.Err = &automaton.PatternError{Pattern: i, Err: errors.New("a circular record has no ends for ^ or $: leave out --circular")}
		}
	}
	if bad, ok := errors.AsType[*automaton.PatternError](result.Err); ok {
		i := result.index(bad.Pattern)
		result.Err = advice.PatternError(list.Origin(i), list.Text(i), bad.Err)
	}
	return result
}

// distinct returns the indexes of the patterns that are named or repeat no
// earlier unnamed one, or nil if that is all of them.
func distinct(list *patterns.List, all []string, opt automaton.Options) []int {
	var named, unnamed []int
	for i := range all {
		if list.Named(i) {
			named = append(named, i)
		}
	}
	texts := all
	if named != nil {
		texts = nil
		for i, text := range all {
			if !list.Named(i) {
				texts, unnamed = append(texts, text), append(unnamed, i)
			}
		}
	}
	kept := automaton.Distinct(texts, opt)
	if len(kept) == len(texts) {
		return nil
	}
	if named == nil {
		return kept
	}
	for _, i := range kept {
		named = append(named, unnamed[i])
	}
	slices.Sort(named)
	return named
}
