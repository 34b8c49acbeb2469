package automaton

import (
	"cmp"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A fullTable finds near matches as the rule is worded: it fills a whole table
// for each start, lists every candidate, and drops those that a better one beats.
type fullTable struct {
	opt     Options
	units   []string // folded characters
	offsets []int    // of each, and of the end
	text    string
}

type candidate struct {
	edits, gaps, start, end int
}

func newFullTable(opt Options, text string) *fullTable {
	f := &fullTable{opt: opt, text: text, units: naiveSplit(naiveFold(text, opt), opt.Kind), offsets: []int{0}}
	for i, unit := range f.units {
		f.offsets = append(f.offsets, f.offsets[i]+len(unit))
	}
	return f
}

func (f *fullTable) wall(i int) bool {
	if f.opt.Kind == Text {
		return f.units[i] == "\n" || f.units[i] == "\ufeff" || strings.HasPrefix(f.text[f.offsets[i]:], "\r\n")
	}
	return f.units[i] == "\n" && (f.opt.WithinLine || f.opt.Kind == Sequence)
}

func (f *fullTable) admits(cell naiveCell, i int) bool {
	return cell == "" || string(cell) == f.units[i] || f.opt.Kind == Sequence && strings.Contains(string(cell), f.units[i])
}

var wordCharacter = regexp.MustCompile(`^[\pL\d_]$`)

func (f *fullTable) fits(start, end int, atStart, atEnd bool) bool {
	before, after := f.text[:f.offsets[start]], f.text[f.offsets[end]:]
	switch f.opt.Boundary {
	case WholeWord:
		return (start == 0 || !wordCharacter.MatchString(f.units[start-1])) && (after == "" || !wordCharacter.MatchString(f.units[end]))
	case WholeLine:
		if after, atStart, atEnd = strings.TrimPrefix(after, "\r"), true, true; f.opt.Kind == Text {
			before = strings.TrimSuffix(before, "\ufeff")
		}
	}
	return (!atStart || before == "" || before[len(before)-1] == '\n') && (!atEnd || after == "" || after[0] == '\n')
}

// candidates lists the near alignments of cells with the text from one start.
func (f *fullTable) candidates(cells []naiveCell, first, last, start int) (all []candidate) {
	const gap, far = 1<<10 + 1, 1 << 20
	limit, indel := f.opt.Edits+f.opt.Mismatches, gap
	if f.opt.Edits == 0 {
		indel = far
	}
	price := func(edit int, allowed bool) int {
		if allowed {
			return edit
		}
		return far
	}
	loose := func(i int) bool { return first <= i && i < len(cells)-last }
	column := make([]int, len(cells)+1)
	for i := range cells {
		column[i+1] = min(column[i]+price(indel, loose(i)), far)
	}
	for end := start; end < len(f.units) && !f.wall(end) && slices.Min(column)>>10 <= limit; end++ {
		diagonal := column[0]
		column[0] = min(column[0]+price(indel, first == 0), far)
		for i, cell := range cells {
			if !f.admits(cell, end) {
				diagonal += price(1<<10, loose(i))
			}
			insertion := column[i+1] + price(indel, first <= i+1 && i+1 <= len(cells)-last)
			diagonal, column[i+1] = column[i+1], min(diagonal, insertion, column[i]+price(indel, loose(i)), far)
		}
		if cost := column[len(cells)]; cost>>10 <= limit {
			all = append(all, candidate{cost >> 10, cost & 1023, start, end + 1})
		}
	}
	return all
}

func (f *fullTable) matches(patterns []string) (want []Match) {
	for index, pattern := range patterns {
		atStart, atEnd, first, last := false, false, f.opt.ExactStart, f.opt.ExactEnd
		if f.opt.Kind == Sequence {
			pattern, atStart = strings.CutPrefix(pattern, "^")
			pattern, atEnd = strings.CutSuffix(pattern, "$")
		}
		for _, p := range naivePatterns([]string{pattern}, f.opt) {
			if p.reverse {
				atStart, atEnd, first, last = atEnd, atStart, last, first
			}
			var all []candidate
			for start := range f.units {
				all = append(all, f.candidates(p.cells, first, last, start)...)
			}
			all = slices.DeleteFunc(all, func(c candidate) bool { return !f.fits(c.start, c.end, atStart, atEnd) })
			slices.SortFunc(all, func(a, b candidate) int {
				return cmp.Or(a.edits-b.edits, a.gaps-b.gaps, (b.end-b.start)-(a.end-a.start))
			})
			starts, ends := map[int]bool{}, map[int]bool{}
			for _, c := range all {
				if !starts[c.start] && !ends[c.end] {
					want = append(want, Match{int64(f.offsets[c.start]), int64(f.offsets[c.end]), index, c.edits, p.reverse})
				}
				starts[c.start], ends[c.end] = true, true
			}
		}
	}
	slices.SortStableFunc(want, func(a, b Match) int { return cmp.Compare(a.Start, b.Start) })
	return want
}

// nearSearch returns patterns of about a length, and a text with damaged copies.
func nearSearch(random *rand.Rand, count, length, limit, size int) search {
	opt := Options{Kind: pick(random, Sequence, Sequence, Text, Text, Bytes), Edits: limit, Wildcard: "?"}
	if random.IntN(4) == 0 {
		opt.Edits, opt.Mismatches = 0, min(limit, maxMismatches)
	}
	var letters, noise []string
	if opt.Kind == Sequence {
		letters, noise = strings.Split(pick(random, "AC", "ACGT", "ACGT", "AAAAAAAT"), ""), strings.Split("\n\nNacu", "")
		opt.Strand, opt.IUPAC = Strand(random.IntN(3)), random.IntN(2) == 0
		opt.ExactStart, opt.ExactEnd = pick(random, 0, 0, 1), pick(random, 0, 0, min(limit, 3))
	} else {
		letters = strings.Split(pick(random, "ab", "abcdefghijklm ", "aAbяЯÏ€😀 "), "")
		noise = []string{"\n", "\r\n", "\r", " ", "\ufeff", "\xe2\x82", "\x8f", "é", "B"}
		opt.IgnoreCase, opt.WithinLine = random.IntN(2) == 0, random.IntN(2) == 0
		if opt.Boundary = pick(random, Anywhere, Anywhere, WholeWord, WholeLine); random.IntN(3) == 0 {
			noise = noise[:4]
		}
	}
	word := func(length int) (word []string) {
		for range length {
			word = append(word, pick(random, letters...))
		}
		return word
	}

	s := search{opt: opt}
	var words [][]string
	for range count {
		w := word(limit + 1 + length + pick(random, 0, random.IntN(length+1)))
		words = append(words, slices.Clone(w))
		if len(w) > limit+1 && random.IntN(4) == 0 {
			if w[random.IntN(len(w))] = "?"; opt.Kind == Sequence && random.IntN(2) == 0 {
				w[slices.Index(w, "?")] = pick(random, "N", "R", "S")
			}
		}
		pattern := strings.Join(w, "")
		if opt.Kind == Sequence {
			pattern = pick(random, "", "", "", "", "^") + pattern + pick(random, "", "", "", "", "$")
		}
		s.patterns = append(s.patterns, pattern)
	}
	var text []string
	for len(text) < size {
		site := slices.Clone(pick(random, words...))
		for range random.IntN(limit + 2) {
			at := random.IntN(len(site) + 1)
			site = slices.Replace(site, at, min(at+random.IntN(2), len(site)), pick(random, nil, word(1), word(1), []string{pick(random, noise...)})...)
		}
		text = slices.Concat(text, site, pick(random, nil, noise[:1], []string{pick(random, noise...)}), word(pick(random, 0, 0, 3, random.IntN(size/4+1))))
		text = append(text, pick(random, "", "\n", pick(random, noise...)))
	}
	s.text = strings.Join(text, "")
	return s
}

// dueAt returns how much input must be enough to report a match of a lone motif.
func dueAt(s search, m Match) int {
	due, wait := int(m.End), 2*s.opt.Edits+2
	for ; wait > 0 && due < len(s.text); wait-- {
		_, size := utf8.DecodeRuneInString(s.text[due:])
		if due += size; size == 1 && s.text[due-1] >= utf8.RuneSelf {
			wait++ // it may be the start of a character
		}
	}
	return due + wait
}

// verifyNear holds the tuned and the plain engine to the full table.
func verifyNear(t *testing.T, s search, random *rand.Rand) (matches int, algorithm string) {
	want := newFullTable(s.opt, s.text).matches(s.patterns)
	plain := s.opt
	plain.Algorithm = AhoCorasick
	tuned := mustCompile(t, s.patterns, s.opt)
	for _, set := range []*Set{tuned, mustCompile(t, s.patterns, plain)} {
		var got []Match
		base := random.Int64N(1 << 40)
		matcher := set.NewMatcher(func(m Match) bool {
			m.Start, m.End = m.Start-base, m.End-base
			got = append(got, m)
			return true
		})
		for _, size := range []func() int{always(len(s.text)), randomSizes(random, len(s.text)), randomSizes(random, max(len(s.text)/64, 4))} {
			got = nil
			matcher.Reset(base)
			for fed := 0; fed < len(s.text); {
				chunk := s.text[fed:min(fed+size(), len(s.text))]
				matcher.Feed([]byte(chunk))
				fed += len(chunk)
				settled := int(matcher.Settled() - base)
				lag := set.Span() + set.Margin()
				if set.WithinLine() {
					lag = min(lag, fed-1-strings.LastIndexByte(s.text[:fed], '\n'))
				}
				if settled < fed-lag || settled > fed {
					require.FailNow(t, "Settled is off", "%d after %d: %v", settled, fed, s)
				}
				if len(got) < len(want) {
					if next := want[len(got)]; int(next.Start) < settled || len(s.patterns) == 1 && dueAt(s, next) <= fed {
						require.FailNow(t, "a match is late or lost", "%+v after %d: %v", next, fed, s)
					}
				}
			}
			matcher.End()
			require.Equal(t, want, got, "%s: %v", set.Stats().Algorithm, s)
		}
	}

	// What yield skips is dropped, and nothing else.
	var got, unskipped []Match
	gap, floor := 1+random.Int64N(40), int64(0)
	for _, m := range want {
		if m.Start >= floor {
			unskipped, floor = append(unskipped, m), m.Start+gap
		}
	}
	var skipper *Matcher
	skipper = tuned.NewMatcher(func(m Match) bool {
		got = append(got, m)
		skipper.SkipTo(m.Start + gap)
		return true
	})
	skipper.Feed([]byte(s.text))
	skipper.End()
	require.Equal(t, unskipped, got, "skipping %d: %v", gap, s)

	// A match depends on nothing beyond its margin.
	for range min(len(want), 3) {
		m := pick(random, want...)
		require.LessOrEqual(t, int(m.End-m.Start), tuned.Span())
		from, to := max(int(m.Start)-tuned.Margin(), 0), min(int(m.End)+tuned.Margin(), len(s.text))
		m.Start, m.End = m.Start-int64(from), m.End-int64(from)
		require.Contains(t, slices.Collect(tuned.All([]byte(s.text[from:to]))), m, "from %d to %d: %v", from, to, s)
	}
	return len(want), tuned.Stats().Algorithm
}

func TestNearMatchesAgainstAFullTable(t *testing.T) {
	random, algorithms := newRandom(), ""
	for _, c := range []struct{ rounds, count, length, limit, size int }{
		{800, 1, 3, 2, 40},
		{300, 3, 6, 3, 100},
		{40, 5, 14, 2, 700},
		{20, 2, 14, 4, 2000},
		{10, 20, 20, 2, 700},
		{6, 1, 100, 20, 600},
		{5, 1, 8, 2, 20_000},
		{1, 1, 8, 2, 70_000},
	} {
		matches := 0
		for range scaled(c.rounds) {
			n, algorithm := verifyNear(t, nearSearch(random, c.count, random.IntN(c.length/2+2)+c.length/2-1, 1+random.IntN(c.limit), c.size), random)
			matches, algorithms = matches+n, algorithms+algorithm
		}
		if !testing.Short() { // a single round may have none
			assert.Positive(t, matches, "%+v", c)
		}
	}
	if !testing.Short() {
		assert.Contains(t, algorithms, "sieve")
		assert.Contains(t, algorithms, "seeds")
	}
}

func TestAnchorsWithoutEdits(t *testing.T) {
	random := newRandom()
	for range scaled(300) {
		if s := nearSearch(random, pick(random, 1, 3, 30), random.IntN(8), 0, 100); s.opt.Kind == Sequence {
			verifyNear(t, s, random)
		}
	}
}

// Every start is a match, so they overflow the room of a stretch.
func TestEditsInARun(t *testing.T) {
	const size = 6000
	run := []byte(strings.Repeat("A", size))
	for _, count := range []int{1, 8} {
		set := mustCompile(t, slices.Repeat([]string{string(run[:30])}, count), Options{Kind: Sequence, Edits: 1})
		assert.Equal(t, count*(size-29), set.Count(run))
	}
	set := mustCompile(t, []string{"ACNNGT"}, Options{Kind: Sequence, Edits: 2, IUPAC: true})
	assert.Zero(t, set.Count([]byte(strings.Repeat("N", size))))
}

// A short pattern does not wait for a long one that cannot come first.
func TestNearMatchesComeAtOnce(t *testing.T) {
	for _, opt := range []Options{{Edits: 1}, {Mismatches: 1}} {
		var got []Match
		matcher := mustCompile(t, []string{"a much longer pattern", "word"}, opt).NewMatcher(func(m Match) bool {
			got = append(got, m)
			return true
		})
		matcher.Feed([]byte("one wurd. "))
		assert.Equal(t, []Match{{Start: 4, End: 8, Pattern: 1, Mismatches: 1}}, got)
	}
}

func TestEditsKeepToTheirMemory(t *testing.T) {
	random := newRandom()
	for range scaled(20) {
		s := nearSearch(random, pick(random, 1, 50), 20, 2, 3000)
		s.opt.MaxMemory = leastMemory(t, s.patterns, s.opt)
		set := mustCompile(t, s.patterns, s.opt)
		require.LessOrEqual(t, set.Stats().TableBytes+set.Stats().MatcherBytes, s.opt.MaxMemory)

		text, before := []byte(s.text), liveBytes()
		matcher := set.NewMatcher(func(Match) bool { return true })
		require.LessOrEqual(t, liveBytes()-before, set.Stats().MatcherBytes*5/4, "%v", s)
		require.Zero(t, testing.AllocsPerRun(4, func() {
			matcher.Feed(text)
			matcher.End()
			matcher.Reset(0)
		}), "%v", s)
	}
}

func TestTraceOfEdits(t *testing.T) {
	var trace strings.Builder
	require.Equal(t, 1, mustCompile(t, []string{"кот"}, Options{Edits: 1, Trace: &trace}).Count([]byte("кит")))
	for _, line := range []string{
		`  "о": 010`,
		`text[2] = 'и': pattern 1 is at distance 2 from here`,
		`text[0] = 'к': pattern 1 is at distance 1 from here`,
		`  "кит" at 0, edits = 1: the best with its start and with its end`,
	} {
		assert.Contains(t, trace.String(), line+"\n")
	}
}

func TestRefusedEdits(t *testing.T) {
	for _, c := range []struct {
		pattern string
		opt     Options
		want    string
	}{
		{"abc", Options{Edits: 65}, "from 0 to 64"},
		{"abc", Options{Edits: 1, Mismatches: 1}, "only one of them"},
		{"ab?", Options{Edits: 2, Wildcard: "?"}, "2 edits in 2 positions"},
		{"a\nb", Options{Edits: 1}, "newline"},
		{"abc", Options{Edits: 1, Algorithm: KMP}, "one exact pattern"},
		{"abc", Options{ExactEnd: 1}, "kind Sequence"},
		{"ACG", Options{Kind: Sequence, ExactEnd: -1}, "negative"},
		{"ACG", Options{Kind: Sequence, ExactStart: 2, ExactEnd: 2}, "longer than the pattern"},
		{"A{1025}", Options{Kind: Sequence, Edits: 1}, "1024 positions"},
	} {
		_, err := Compile([]string{c.pattern}, c.opt)
		assert.ErrorContains(t, err, c.want)
	}
}

func BenchmarkEdits(b *testing.B) {
	const prose = "eeeeetttaaooiinnsshrdlcumwfgypb      "
	for _, c := range []struct {
		name                 string
		kind                 Kind
		letters              string
		count, length, edits int
	}{
		{"primer", Sequence, "ACGT", 1, 23, 3},
		{"8-in-50", Sequence, "ACGT", 1, 50, 8},
		{"16-guides", Sequence, "ACGT", 16, 23, 3},
		{"300-probes", Sequence, "ACGT", 300, 30, 1},
		{"run", Sequence, "A", 1, 20, 3},
		{"word", Text, prose, 1, 6, 1},
		{"name", Text, prose, 1, 11, 2},
	} {
		b.Run(c.name, func(b *testing.B) {
			random := newRandom()
			patterns, text := make([]string, c.count), []byte(randomText(random, c.letters, 256<<10))
			for i := range patterns {
				patterns[i] = randomText(random, c.letters, c.length)
			}
			set := mustCompile(b, patterns, Options{Kind: c.kind, Edits: c.edits})
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				set.Count(text)
			}
		})
	}
}
