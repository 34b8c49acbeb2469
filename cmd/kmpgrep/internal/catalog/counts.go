package catalog

import (
	"iter"
	"slices"
	"sync"
	"sync/atomic"
)

// Counts are the selections of each pattern, in all the files. They are safe for
// concurrent use.
type Counts struct {
	mu    sync.Mutex
	kinds []*Compiled
	of    [][]atomic.Int64 // by kind, then by the pattern of its set
}

// Of returns the counts of a set's patterns, which All will then list.
func (c *Counts) Of(kind *Compiled) []atomic.Int64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.Index(c.kinds, kind)
	if i < 0 {
		i = len(c.kinds)
		c.kinds, c.of = append(c.kinds, kind), append(c.of, make([]atomic.Int64, kind.Patterns))
	}
	return c.of[i]
}

// Empty reports whether no set has been counted.
func (c *Counts) Empty() bool { return len(c.kinds) == 0 }

// All yields each pattern's name and count, in the order given. A pattern that
// is in the sets of both kinds comes once, unless only one read it from a sheet.
func (c *Counts) All() iter.Seq2[string, int64] {
	return func(yield func(string, int64) bool) {
		for next := make([]int, len(c.kinds)); ; {
			var first *Compiled
			var index int
			for k, kind := range c.kinds {
				if next[k] < kind.Patterns && (first == nil || kind.list == first.list && kind.index(next[k]) < index) {
					first, index = kind, kind.index(next[k])
				}
			}
			if first == nil {
				return
			}
			var sum int64
			for k, kind := range c.kinds {
				if next[k] < kind.Patterns && kind.list == first.list && kind.index(next[k]) == index {
					sum += c.of[k][next[k]].Load()
					next[k]++
				}
			}
			if !yield(first.list.Name(index), sum) {
				return
			}
		}
	}
}
