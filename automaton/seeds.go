package automaton

import "errors"

// maxSeed letters are all that the skip can use.
const maxSeed = 24

// A seed is a run of plain letters of a motif. Of k+1 disjoint ones, k mismatches
// or edits must leave one intact, so an exact search for the seeds of all the
// motifs at once finds every match.
type seedUse struct {
	motif uint32
	at    int32
}

// seedsOf returns where n disjoint runs of plain positions start, and their
// length, which is as great as it can be. It returns nil if that is below least.
func seedsOf(positions, n, least int, plain func(position int) bool) (starts []int, length int) {
	for length := min(positions/n, maxSeed); length >= least; length-- {
		starts = starts[:0]
		for i, run := 0, 0; i < positions; i++ {
			if run++; !plain(i) {
				run = 0
			}
			if run < length {
				continue
			}
			if starts, run = append(starts, i+1-length), 0; len(starts) == n {
				return starts, length
			}
		}
	}
	return nil, 0
}

// seedSet compiles seeds within the memory that is left.
func (c *compiler) seedSet(seeds []string) (*Set, error) {
	opt := Options{Kind: Bytes, IgnoreCase: c.IgnoreCase, Algorithm: c.Algorithm, Trace: c.Trace}
	if c.Kind == Sequence {
		opt.Kind = Sequence
	}
	if c.MaxMemory > 0 {
		opt.MaxMemory = max(c.MaxMemory-c.stats.TableBytes-c.stats.MatcherBytes, 1)
	}
	inner := newCompiler(opt, c.lean)
	set, err := inner.compile(rosterOf(seeds))
	if tooBig, ok := errors.AsType[*MemoryError](err); ok {
		return nil, &MemoryError{Need: c.needed + tooBig.Need}
	} else if err != nil {
		return nil, err
	}
	set.trace = nil // a seed is no match
	c.needed += inner.needed
	c.stats.Nodes = set.stats.Nodes
	c.stats.TableBytes += set.stats.TableBytes
	c.stats.MatcherBytes += set.stats.MatcherBytes
	return set, nil
}

// findSeeds searches one text, whose offsets count from 0.
func findSeeds(seeds *Matcher, text []byte) {
	seeds.Reset(0)
	seeds.Feed(text)
	seeds.End()
}
