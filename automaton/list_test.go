package automaton

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/internal/hashtrie"
)

// verifyList holds the engine of large lists to the oracle, however few the
// patterns are. It returns nil if they are no list of keywords.
func verifyList(t *testing.T, s search, random *rand.Rand) (set *Set, matches int) {
	t.Helper()
	var want []expectation
	for _, lean := range []bool{true, false} {
		var err error
		if set, err = newCompiler(s.opt, lean).list(rosterOf(s.patterns)); err == errNoList {
			return nil, 0
		}
		require.NoError(t, err)
		if want == nil {
			want = oracle(s.patterns, s.opt, s.text)
		}
		r := newRig(t, s, set)
		r.begin(s.text, want, random.Int64N(1<<40))
		r.stopAt = random.IntN(len(want) + 1)
		r.finish(randomSizes(random, len(s.text)))
		for _, size := range []func() int{always(len(s.text)), randomSizes(random, len(s.text)), randomSizes(random, max(len(s.text)/500, 2))} {
			r.begin(s.text, want, random.Int64N(4))
			r.finish(size)
		}
		r.whole(s.text, want)
		r.skipping(s.text, want, random)
	}
	return set, len(want)
}

var listFamilies = []family{
	{"text", Options{}, textAlphabets, textNoise},
	{"newlines", Options{}, []string{"a|b|\n"}, textNoise},
	{"case", folded, caseAlphabets, textNoise},
	{"words", Options{Boundary: WholeWord, IgnoreCase: true}, []string{"a|B| ", "я|Я|.|a"}, " | |\n|é"},
	{"lines", Options{Boundary: WholeLine}, []string{"a|b|c", "a|b", "a|b|\r", "a|a|\n"}, "\n|\n|\r\n|\n\ufeff"},
	{"bytes", Options{Kind: Bytes, IgnoreCase: true}, []string{binaryBytes, latin}, textNoise},
	{"sequences", dna, append([]string{"A|C|G|T| "}, baseAlphabets...), baseNoise},
	{"IUPAC", Options{Kind: Sequence, IUPAC: true}, []string{"A|c|G|u"}, baseNoise},
}

func TestListsAgainstOracle(t *testing.T) {
	for i, f := range listFamilies {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			random, matches := rand.New(rand.NewPCG(*seed, uint64(i))), 0
			for _, scale := range []struct{ rounds, count, shortest, longest, bytes int }{
				{40, 5, 1, 6, 60}, {6, 30, 1, 30, 1000}, {4, 30, 20, 90, 1500}, {1, 400, 2, 40, 600},
				{2, 6, 100, 300, 3000}, {1, 3, 4, 24, 3 * listPiece},
			} {
				for range scaled(scale.rounds) {
					shortest := scale.shortest + random.IntN(2)*random.IntN(scale.longest-scale.shortest)
					_, n := verifyList(t, f.search(random, 1+random.IntN(scale.count), shortest, scale.longest, scale.bytes), random)
					matches += n
				}
			}
			assert.NotZero(t, matches)
		})
	}
}

// What would break the bound on a lookup goes to the full trie, and its matches
// keep their places among the others.
func TestListsLeaveHostilePatternsToTheTrie(t *testing.T) {
	random := newRandom()
	long := randomText(random, "ACGT", hashtrie.MaxLength+1)
	var periodic, deep, others []string
	for n := 1; n < 80; n++ {
		periodic = append(periodic, strings.Repeat("AC", n/2+1)+long[n:n+n%3])
		deep = append(deep, long[:n]+"N")
		others = append(others, long[n:n+5+n%40])
	}
	for name, patterns := range map[string][]string{
		"long":              {long},
		"long and periodic": {strings.Repeat("AC", 70)},
		"periodic prefixes": periodic,
		"deep":              append(deep, long[:90]),
		"repeats":           slices.Repeat([]string{long[:30]}, 2100),
	} {
		s := search{slices.Concat(patterns, others), Options{Kind: Sequence, Strand: Both}, long[:200] + "\n" + strings.Repeat("AC", 80) + strings.Repeat("gu", 80)}
		if name == "long" {
			s.text += long + long[:500]
		}
		random.Shuffle(len(s.patterns), func(i, j int) { s.patterns[i], s.patterns[j] = s.patterns[j], s.patterns[i] })
		set, matches := verifyList(t, s, random)
		assert.NotZero(t, matches, name)
		assert.Contains(t, set.Stats().Algorithm, "aho-corasick", name)
	}
}

func TestListsInPeriodicText(t *testing.T) {
	random := newRandom()
	for range scaled(20) {
		s := search{opt: Options{Boundary: pick(random, Anywhere, WholeWord)}}
		unit := randomText(random, "ab ", 1+random.IntN(6))
		run := strings.Repeat(unit, 1500/len(unit))
		for range 1 + random.IntN(12) {
			s.patterns = append(s.patterns, run[random.IntN(6):][:1+random.IntN(50)]+pick(random, "c", "c", "c", "ca", ""))
		}
		for range 6 {
			s.text += run[:random.IntN(len(run))] + pick(random, "c", "b", "ca")
		}
		verifyList(t, s, random)
	}
}

func TestListsOfLines(t *testing.T) {
	random, matches := newRandom(), 0
	for range scaled(30) {
		s := search{opt: Options{Boundary: WholeLine, IgnoreCase: random.IntN(2) == 0}}
		for range 1 + random.IntN(20) {
			s.patterns = append(s.patterns, randomText(random, "aAb", 1+random.IntN(pick(random, 4, 80)))+pick(random, "", "", "é"))
		}
		for range 20 {
			line := pick(random, "", "", "", "\ufeff", "a", "é") + pick(random, s.patterns...) + pick(random, "\n", "\n", "\r\n", "\r", "a\n", "\r\r\n", "")
			s.text += strings.Repeat(line, pick(random, 1, 1, 1, 1+1000/len(line)/4))
		}
		_, n := verifyList(t, s, random)
		matches += n
	}
	assert.NotZero(t, matches)
}

// numberedList returns patterns of one format, which lie in one string.
func numberedList(format string, count int) []string {
	var all strings.Builder
	for i := range count {
		fmt.Fprintf(&all, format+"\n", uint32(i)*2654435761)
	}
	return strings.Fields(all.String())
}

func TestWhichSetsAreLists(t *testing.T) {
	many := numberedList("%08x", listKeywords)
	for _, c := range []struct {
		patterns []string
		opt      Options
		want     bool
	}{
		{many, Options{}, true},
		{many, Options{Wildcard: "?", IgnoreCase: true}, true},
		{many, hexBytes, true},
		{many[1:], Options{}, false},
		{many, Options{Algorithm: AhoCorasick}, false},
		{append(many, "a?c"), wild, false},
		{many, Options{Mismatches: 1}, false},
		{many, Options{Edits: 1}, false},
		{[]string{strings.Repeat("x", listBytes)}, Options{}, false},
	} {
		set := mustCompile(t, c.patterns, c.opt)
		assert.Equal(t, c.want, strings.HasPrefix(set.Stats().Algorithm, "hashed trie"), "%d patterns, %+v", len(c.patterns), c.opt)
	}

	_, err := Compile(append(many, ""), Options{})
	var fault *PatternError
	require.ErrorAs(t, err, &fault)
	assert.Equal(t, len(many), fault.Pattern)
}

func TestAListTooLargeForTheCache(t *testing.T) {
	const count = 300_000
	patterns := numberedList("/items/%x/", count)
	text, want := "", []Match(nil)
	for i := 0; i < count; i += count / 300 {
		want = append(want, Match{Start: int64(len(text)), End: int64(len(text) + len(patterns[i])), Pattern: i})
		text += patterns[i] + " " + strings.TrimSuffix(patterns[i], "/") + "g/ "
	}
	assert.Equal(t, want, slices.Collect(mustCompile(t, patterns, Options{}).All([]byte(text+"/items/"))))
}

func TestListDoesNotKeepItsSlice(t *testing.T) {
	patterns := numberedList("<%x>", listKeywords)
	set, text := mustCompile(t, patterns, Options{}), []byte(patterns[7])
	clear(patterns)
	runtime.GC()
	assert.Equal(t, []Match{{End: int64(len(text)), Pattern: 7}}, slices.Collect(set.All(text)))
}

func TestListKeepsWithinMaxMemory(t *testing.T) {
	patterns := append(numberedList("https://example.org/ITEMS/%d", 20_000), strings.Repeat("ab", 100))
	opt := Options{IgnoreCase: true}
	least := leastMemory(t, patterns, opt)
	assert.Less(t, least, int64(64*len(patterns)), "the text is not copied")
	for _, opt.MaxMemory = range []int64{least, least + 1000, 2 * least} {
		before := liveBytes()
		set := mustCompile(t, patterns, opt)
		stats := set.Stats()
		assert.LessOrEqual(t, stats.TableBytes+stats.MatcherBytes, opt.MaxMemory)
		assert.Less(t, liveBytes()-before, stats.TableBytes+64<<10)
		assert.Equal(t, 2, set.Count([]byte("HTTPS://example.org/items/0 "+patterns[len(patterns)-1])))
	}
}

func TestDistinctGivesUpOnWhatCannotBeCompiled(t *testing.T) {
	var patterns []string
	for n := range 100 {
		patterns = append(patterns, fmt.Sprintf("A{%d}", 1000+n))
	}
	patterns = append(patterns, patterns[0])
	assert.Len(t, Distinct(patterns, Options{Kind: Sequence}), 100)
	assert.Len(t, Distinct(patterns, Options{Kind: Sequence, MaxMemory: 10_000}), 101)
}
