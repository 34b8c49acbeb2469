package automaton

import (
	"bytes"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAllDoesNotAllocate(t *testing.T) {
	random := newRandom()
	for _, f := range families {
		s := f.search(random, 5, 3, 16, 300)
		set, text, matches := mustCompile(t, s.patterns, s.opt), []byte(s.text), 0
		// Under the race detector a pool drops some of what it is given.
		least := 1.0
		for range 50 {
			least = min(least, testing.AllocsPerRun(1, func() {
				for range set.All(text) {
					matches++
				}
				set.Contains(text)
				set.Count(text)
			}))
		}
		assert.Zero(t, least, "%v", s)
	}
}

func TestAllIsReentrant(t *testing.T) {
	set, text := mustCompile(t, []string{"ab", "b"}, Options{}), bytes.Repeat([]byte("ab "), maxBatch)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			seen := 0
			for m := range set.All(text) {
				if seen++; seen%1000 == 0 {
					assert.Len(t, slices.Collect(set.All(text[m.Start:][:2])), 1)
				}
				if seen == maxBatch {
					break
				}
			}
			assert.Equal(t, maxBatch, seen)
			assert.Equal(t, 2*maxBatch, set.Count(text))
		})
	}
	group.Wait()
}

// Dense marks are counted in bulk, and lines of any length are skipped.
func TestCountsOfDenseMatches(t *testing.T) {
	random := newRandom()
	for _, patterns := range []string{"a", "ab", "a|b", "a|ab|ab|b a", "\n|a\n", "aa|ab|ac|ba|bb|bc|ca|cb|cc|a |b ", "abababab"} {
		for _, opt := range []Options{{}, folded, {Boundary: WholeWord}} {
			s := search{strings.Split(patterns, "|"), opt, ""}
			for _, letters := range []string{"aabbcA \n", "ab", "z\n", "ababababababababababababababababab B\n"} {
				s.text += randomText(random, letters, random.IntN(3*stretch))
			}
			r, want := newRig(t, s, mustCompile(t, s.patterns, opt)), oracle(s.patterns, opt, s.text)
			r.whole(s.text, want)
			r.counting(s.text, want, random)
		}
	}
}

func TestWithinLine(t *testing.T) {
	assert.True(t, mustCompile(t, []string{"a", "b"}, Options{}).WithinLine())
	assert.True(t, mustCompile(t, []string{"a?"}, Options{Wildcard: "?", WithinLine: true}).WithinLine())
	assert.True(t, mustCompile(t, []string{"A?"}, Options{Wildcard: "?", Kind: Sequence}).WithinLine())
	assert.False(t, mustCompile(t, []string{"a?"}, wild).WithinLine())
	assert.False(t, mustCompile(t, []string{"61", "0a"}, hexBytes).WithinLine())
}
