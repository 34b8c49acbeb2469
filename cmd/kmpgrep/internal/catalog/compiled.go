package catalog

import (
	"errors"
	"runtime"
	"slices"
	"unsafe"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/advice"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/patterns"
	"github.com/kmpgrep/kmpgrep/internal/primer"
)

// An unnamed pattern takes distinctBytes while repeats are sought: its string, and
// its slot and index in [automaton.Distinct]. In a list that has any, each pattern
// that is kept takes keptBytes.
const (
	distinctBytes = int64(unsafe.Sizeof("") + 6 + unsafe.Sizeof(0))
	keptBytes     = 4
)

// From largeList patterns on, the garbage of dropping repeats is worth collecting
// before the tables are built, so that they reuse it and it adds nothing to the peak.
const largeList = 50_000

var errNoEnds = errors.New("a circular record has no ends for ^ or $: leave out --circular")

// A Compiled is the patterns as they apply to one kind of input.
type Compiled struct {
	Set      *automaton.Set
	Patterns int // in the set
	Err      error

	list *patterns.List
	kept []int32 // the list's index of each pattern of the set; nil if all are kept
}

// index returns where a pattern of the set is in the list.
func (c *Compiled) index(pattern int) int {
	if c.kept == nil {
		return pattern
	}
	return int(c.kept[pattern])
}

// Name returns what a pattern of the set goes by in the output.
func (c *Compiled) Name(pattern int) string { return c.list.Name(c.index(pattern)) }

func (c *Compiled) text(pattern int) string { return c.list.Text(c.index(pattern)) }

// extra returns the memory held beside the set and the list as it was given.
func (c *Compiled) extra(given *patterns.List) int64 {
	return c.list.Size() - given.Size() + keptBytes*int64(len(c.kept))
}

func (c *Catalog) build(sequences bool) *Compiled {
	list, err := c.listFor(sequences)
	if err != nil {
		return &Compiled{Err: err}
	}
	opt, limit, result := c.opt.Search, c.opt.Limit, &Compiled{list: list}
	if sequences {
		opt.Kind = automaton.Sequence
	}
	held, unnamed := c.held(), 0
	for range list.Unnamed {
		unnamed++
	}
	if need := held + result.extra(&c.list) + distinctBytes*int64(unnamed) + keptBytes*int64(list.Len()); need > limit.Work() {
		return &Compiled{Err: limit.Refusal(need)}
	}
	opt.MaxMemory = limit.Work()
	if result.dropRepeats(unnamed, opt); unnamed >= largeList {
		runtime.GC()
	}
	result.Set, result.Err = limit.Compile(result.Patterns, result.text, held+result.extra(&c.list), opt, c.opt.Scan)
	if sequences && c.opt.Scan.Circular && result.Err == nil {
		result.Err = result.refuseAnchors(opt.Wildcard)
	}
	if bad, ok := errors.AsType[*automaton.PatternError](result.Err); ok {
		i := result.index(bad.Pattern)
		result.Err = advice.PatternError(list.Origin(i), list.Text(i), bad.Err)
	}
	return result
}

// dropRepeats keeps the patterns that are named or repeat no earlier unnamed one.
func (c *Compiled) dropRepeats(unnamed int, opt automaton.Options) {
	distinct := automaton.Distinct(slices.AppendSeq(make([]string, 0, unnamed), c.list.Unnamed), opt)
	if c.Patterns = c.list.Len() - unnamed + len(distinct); c.Patterns == c.list.Len() {
		return
	}
	c.kept = make([]int32, 0, c.Patterns)
	for i, n := 0, 0; i < c.list.Len(); i++ { // n counts the unnamed
		keep := c.list.Named(i)
		if !keep {
			if keep = len(distinct) > 0 && distinct[0] == n; keep {
				distinct = distinct[1:]
			}
			n++
		}
		if keep {
			c.kept = append(c.kept, int32(i))
		}
	}
}

func (c *Compiled) refuseAnchors(wildcard string) error {
	for pattern := range c.Patterns {
		if primer.Anchored(c.text(pattern), wildcard) {
			return &automaton.PatternError{Pattern: pattern, Err: errNoEnds}
		}
	}
	return nil
}
