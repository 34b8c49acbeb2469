package automaton

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBadPattern(t *testing.T) {
	for _, c := range []struct {
		pattern string
		opt     Options
		want    string
	}{
		{"", Options{}, "empty pattern"},
		{" ", hexBytes, "empty pattern"},
		{" \t", dna, "empty pattern"},
		{"??", wild, "only wildcards"},
		{"?? ??", hexBytes, "only wildcards"},
		{"abc", hexBytes, `"c" is half a byte`},
		{"a b", hexBytes, `"a" is half a byte`},
		{"4?", hexBytes, `"4?" is not a pair`},
		{"a\nb", Options{WithinLine: true}, "newline"},
		{"0a??", Options{Kind: Hex, WithinLine: true}, "newline"},
		{"AC1", dna, "'1' is not a letter"},
		{"A\nC", dna, "not a letter"},
		{"AЖ", dna, "'Ж' is not a letter"},
		{"MEL", Options{Kind: Sequence, Strand: Both}, "'E' is no nucleotide code"},
		{"A*", Options{Kind: Sequence, IUPAC: true}, "'*' is no nucleotide code"},
		{"A?C", Options{Kind: Sequence, Wildcard: "?", Mismatches: 2}, "2 mismatches in 2 positions"},
	} {
		_, err := Compile([]string{"acac", c.pattern}, c.opt)
		var fault *PatternError
		require.ErrorAs(t, err, &fault, "%q", c.pattern)
		assert.Equal(t, 1, fault.Pattern)
		assert.ErrorContains(t, err, c.want)
		if strings.Contains(c.want, "not a letter") {
			assert.ErrorIs(t, err, ErrNotSequence)
		} else {
			assert.NotErrorIs(t, err, ErrNotSequence)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, c := range []struct {
		patterns string
		opt      Options
		want     string
	}{
		{"a", Options{Kind: Sequence + 1}, "unknown kind"},
		{"a", Options{Wildcard: "??"}, "one character"},
		{"aa", Options{Kind: Hex, Wildcard: "?"}, "wildcard of hex"},
		{"a", Options{Strand: Both}, "kind Sequence"},
		{"a", Options{Kind: Sequence, Mismatches: -1}, "from 0 to 16"},
		{"a", Options{Kind: Sequence, Mismatches: 17}, "from 0 to 16"},
		{"a b", Options{Algorithm: KMP}, "kmp takes one exact pattern"},
		{"", Options{Algorithm: KMP}, "kmp takes one exact pattern"},
		{"a?", Options{Algorithm: BoyerMoore, Wildcard: "?"}, "boyer-moore takes one exact pattern"},
		{"AN", Options{Algorithm: KMP, Kind: Sequence, IUPAC: true}, "one exact pattern"},
		{"a", Options{MaxMemory: 1}, "need at least"},
	} {
		_, err := Compile(strings.Fields(c.patterns), c.opt)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestNoPatterns(t *testing.T) {
	for _, f := range families {
		assert.Zero(t, verify(t, search{nil, f.opt, "ACGT é"}, newRandom()))
	}
}

// Any limit from the least one up is enough, and is kept.
func TestMaxMemory(t *testing.T) {
	t.Parallel()
	random := newRandom()
	for _, f := range families {
		s := f.search(random, 100, 1, 30, 0)
		least := leastMemory(t, s.patterns, s.opt)
		for extra := int64(0); extra < int64(scaled(200_000)); extra = 12*extra + 1 {
			s.opt.MaxMemory = least + extra
			stats := mustCompile(t, s.patterns, s.opt).Stats()
			require.LessOrEqual(t, stats.TableBytes+stats.MatcherBytes, s.opt.MaxMemory, f.name)
		}
		s.opt.MaxMemory = least - 1
		_, err := Compile(s.patterns, s.opt)
		require.Equal(t, &MemoryError{Need: least}, err, f.name)
	}
}

func TestDistinct(t *testing.T) {
	for _, c := range []struct {
		patterns string
		opt      Options
		want     []int
	}{
		{"a|A|a|ab", Options{}, []int{0, 1, 3}},
		{"Disk|DISK|ς|Σ|k|\u212a", folded, []int{0, 2, 4, 5}},
		{"a?|?a|a|a?|a??", wild, []int{0, 1, 2, 4}},
		{"dead|DE AD|de??|de ??", hexBytes, []int{0, 2}},
		{"ACGT|ac gu|TGCA", dna, []int{0, 2}},
		{"||1", Options{}, []int{0, 1, 2}},
	} {
		assert.Equal(t, c.want, Distinct(strings.Split(c.patterns, "|"), c.opt), c.patterns)
	}
}

func TestNodesAndSpan(t *testing.T) {
	for _, c := range []struct {
		patterns    string
		opt         Options
		nodes, span int
	}{
		{"", Options{}, 1, 0},
		{"CC", Options{}, 3, 2},
		{"CC", Options{Algorithm: AhoCorasick}, 3, 2},
		{"TAGT TAG T TAG", Options{}, 5, 4},
		{"he she his hers", Options{}, 10, 4},
		{"Ab aB", folded, 3, 2},
		{"A??A?", wild, 2, 14},
		{"41????41??", hexBytes, 2, 5},
	} {
		set := mustCompile(t, strings.Fields(c.patterns), c.opt)
		assert.Equal(t, c.nodes, set.Stats().Nodes, c.patterns)
		assert.Equal(t, c.span, set.Span(), c.patterns)
	}
}

func TestScanDoesNotAllocate(t *testing.T) {
	random, run := newRandom(), strings.Repeat("a", 6000)
	searches := []search{{[]string{"a" + strings.Repeat("?", 1500)}, wild, run}, {[]string{"a?", "?" + run[:300]}, wild, run}}
	for _, f := range families {
		for _, count := range []int{1, 5, 40} {
			searches = append(searches, f.search(random, count, 3, 16, scaled(2500)))
		}
	}
	for _, s := range searches {
		text := []byte(s.text)
		for _, r := range rigs(t, s) {
			// Each run, and the warm-up, gets a new matcher. The average is rounded
			// down, which forgives the runtime a stray allocation of its own.
			const runs = 4
			var matchers []*Matcher
			for range runs + 1 {
				matchers = append(matchers, r.set.NewMatcher(func(Match) bool { return true }))
			}
			assert.Zero(t, testing.AllocsPerRun(runs, func() {
				m := matchers[0]
				matchers = matchers[1:]
				m.Feed(text)
				m.FeedByte(text[0])
				m.End()
				m.Reset(0)
			}), "%v", r.search)
		}
	}
}

// binaryWords returns all the words of 0 and 1 up to a length.
func binaryWords(longest int) (words []string) {
	for n := 1; n < 2<<longest; n++ {
		words = append(words, fmt.Sprintf("%b", n)[1:])
	}
	return words
}

func TestPrefixTable(t *testing.T) {
	for _, pattern := range binaryWords(10) {
		want := make([]int, len(pattern))
		for i := range want {
			for want[i] = i; !strings.HasSuffix(pattern[:i+1], pattern[:want[i]]); {
				want[i]--
			}
		}
		require.Equal(t, want, PrefixTable(pattern), pattern)
	}
}

// A shift that is too small would change no result, only the speed.
func TestGoodSuffixShiftsAreTheLeastThatFit(t *testing.T) {
	for _, p := range binaryWords(10)[1:] {
		for i, got := range goodSuffixShifts(p) {
			fits := func(shift int) bool {
				from := max(i+1, shift)
				return p[from:] == p[from-shift:len(p)-shift] && (i < shift || p[i] != p[i-shift])
			}
			want := 1
			for !fits(want) {
				want++
			}
			require.Equal(t, want, int(got), "%s at %d", p, i)
		}
	}
}

func TestRotation(t *testing.T) {
	words := binaryWords(6)
	for _, a := range words {
		for _, b := range words {
			want := -1
			if len(a) == len(b) {
				want = strings.Index(a+a, b)
			}
			require.Equal(t, want, Rotation(a, b), "%s %s", a, b)
		}
	}
	long := strings.Repeat("a", 10_000) + "b"
	for _, i := range []int{1, 4095, 4096, 4097, 10_000} {
		assert.Equal(t, i, Rotation(long, long[i:]+long[:i]))
	}
}

// A container would kill the process for what it takes on the way to a refusal.
func TestRefusalStaysWithinMaxMemory(t *testing.T) {
	random := newRandom()
	patterns := make([]string, 20_000)
	for i := range patterns {
		patterns[i] = randomText(random, "ACGT", 12) + "N" + randomText(random, "ACGT", 12)
	}
	for _, opt := range []Options{{}, {Wildcard: "N"}, {Kind: Sequence, IUPAC: true}, {Kind: Sequence, Mismatches: 1}} {
		for opt.MaxMemory = 256 << 10; ; opt.MaxMemory += opt.MaxMemory / 2 {
			before := liveBytes()
			c := newCompiler(opt, false)
			_, err := c.compile(rosterOf(patterns))
			require.LessOrEqual(t, liveBytes()-before, opt.MaxMemory, "%+v", opt)
			runtime.KeepAlive(c)
			if err == nil {
				break
			}
			require.IsType(t, &MemoryError{}, err)
		}
	}
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
