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

// What each pattern takes for a while: in the slice that is compiled, in
// [automaton.Distinct], and among those that are kept of a list with repeats.
const (
	stringBytes   = int64(unsafe.Sizeof(""))
	distinctBytes = 6 + int64(unsafe.Sizeof(0))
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
	held := c.held() + stringBytes*int64(list.Len())
	if need := held + result.extra(&c.list) + (distinctBytes+keptBytes)*int64(list.Len()); need > limit.Work() {
		return &Compiled{Err: limit.Refusal(need)}
	}
	texts := result.dropRepeats(opt)
	result.Patterns = len(texts)
	result.Set, result.Err = limit.Compile(texts, held+result.extra(&c.list), opt, c.opt.Scan)
	if sequences && c.opt.Scan.Circular && result.Err == nil {
		if i := slices.IndexFunc(texts, func(text string) bool { return primer.Anchored(text, opt.Wildcard) }); i >= 0 {
			result.Err = &automaton.PatternError{Pattern: i, Err: errNoEnds}
		}
	}
	if bad, ok := errors.AsType[*automaton.PatternError](result.Err); ok {
		i := result.index(bad.Pattern)
		result.Err = advice.PatternError(list.Origin(i), list.Text(i), bad.Err)
	}
	return result
}

// dropRepeats returns the patterns that are named or repeat no earlier unnamed one.
func (c *Compiled) dropRepeats(opt automaton.Options) []string {
	texts := slices.AppendSeq(make([]string, 0, c.list.Len()), c.list.Unnamed)
	unnamed := len(texts)
	distinct := automaton.Distinct(texts, opt)
	if repeats := unnamed - len(distinct); repeats > 0 {
		c.kept = make([]int32, 0, c.list.Len()-repeats)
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
	if unnamed >= largeList {
		runtime.GC()
	}
	if unnamed < c.list.Len() {
		texts = slices.AppendSeq(texts[:0], c.list.All)
	}
	if c.kept == nil {
		return texts
	}
	for pattern, i := range c.kept {
		texts[pattern] = texts[i]
	}
	return texts[:len(c.kept)]
}
