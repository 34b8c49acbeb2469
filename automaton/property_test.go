package automaton

import (
	"cmp"
	"encoding/hex"
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var seed = flag.Uint64("seed", 1, "the seed of the property tests")

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(*seed, 0)) }

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

// A family is a kind of search. Its alphabets are letters parted by '|'.
type family struct {
	name      string
	opt       Options
	alphabets []string
	noise     string // letters that only the text holds
}

const (
	latin       = "a|b|c|d|e|f|g|h|i|j|k|l|m|n|o|p|q|r|s|t|u|v|w|x|y|z| |0|_"
	mixedCase   = "a|A|k|K|\u212a|é|É|я|Я|р|Р|σ|ς|Σ|ß|ẞ|ⴀ|Ⴀ|𐐀|𐐨|[|{|\xff"
	brokenUTF8  = "a|b|é|€|😀|\xc3|\xa9|\xe2\x82|\xf0\x9f|\x80"
	binaryBytes = "\x00|\x01|\x7f|\x80|\xff|\xdf|a|A|\xc3|\xa9|\xe1|\xc1"
	textNoise   = "\n|\n|Z|é|€|😀|\xe2|\x82|\xff"
	wordNoise   = " | |\n|-|_|7|é|€|😀|\u0301|\ufe0f|\xe2|\x82"
	lineNoise   = "\n|\n|\n|\r\n|\r|\n\ufeff|\ufeff"
	baseNoise   = "\n|\n|N|n|R|Q|D|1|-|\xc1|a|u"
)

var (
	textAlphabets = []string{"a", "a|b", "a|b|c|d", latin, "я|ю|a", brokenUTF8}
	caseAlphabets = []string{"a|A|b", latin + "|E|T|A", "я|Я|р|Р", mixedCase}
	wordAlphabets = []string{"a| ", "a|b|.| ", latin, "я|Я|€| ", brokenUTF8}
	lineAlphabets = []string{"a|\n", "a|B|\r|\n", latin}
	baseAlphabets = []string{"A", "A|T", "A|C|G|T", "A|C|G|T", "A|C|G|T|a|c|g|u|N|-"}
	codeAlphabets = []string{"A|T|W", "A|C|G|T|A|C|G|T|A|C|G|T|N|R", "A|C|G|T|R|Y|S|W|K|M|B|D|H|V|N|-"}
)

var families = []family{
	{"text", Options{}, textAlphabets, textNoise},
	{"case", folded, caseAlphabets, textNoise},
	{"wildcards", wild, textAlphabets, textNoise},
	{"wildcards in ASCII", wild, []string{"a|b|c|d", latin}, strings.Repeat("Z|", 40) + "é|😀"},
	{"wildcards and case", Options{Wildcard: "?", IgnoreCase: true}, caseAlphabets, textNoise},
	{"within lines", Options{Wildcard: "?", WithinLine: true}, textAlphabets, textNoise},
	{"bytes", Options{Kind: Bytes, Wildcard: "?", IgnoreCase: true}, []string{binaryBytes, latin}, textNoise},
	{"words", Options{Boundary: WholeWord}, wordAlphabets, wordNoise},
	{"words, wildcards and case", Options{Boundary: WholeWord, Wildcard: "?", IgnoreCase: true}, wordAlphabets, wordNoise},
	{"words of bytes", Options{Boundary: WholeWord, Kind: Bytes}, wordAlphabets, wordNoise},
	{"lines", Options{Boundary: WholeLine}, lineAlphabets, lineNoise},
	{"lines of bytes", Options{Boundary: WholeLine, Kind: Bytes, IgnoreCase: true}, lineAlphabets, lineNoise},
	{"hex", hexBytes, []string{binaryBytes, "\x00|\xff"}, textNoise},
	{"proteins", Options{Kind: Sequence, Mismatches: 2}, []string{"M|K|L|E|Q|F|p|w|*|.|U|Z"}, baseNoise},
	{"sequences", dna, baseAlphabets, baseNoise},
	{"sequence wildcards", Options{Kind: Sequence, Wildcard: "?"}, baseAlphabets, baseNoise},
	{"IUPAC", Options{Kind: Sequence, IUPAC: true, Wildcard: "?"}, codeAlphabets, baseNoise},
	{"mismatches", Options{Kind: Sequence, Mismatches: 3}, baseAlphabets, baseNoise},
	{"everything", Options{Kind: Sequence, IUPAC: true, Wildcard: "?", Mismatches: 2}, codeAlphabets, baseNoise},
}

// A generator makes one random search of a family.
type generator struct {
	*rand.Rand
	opt            Options
	letters, noise []string
	wildOdds       int // one position in so many is a wildcard; 0 for none
}

func (f family) search(random *rand.Rand, count, shortest, longest, size int) search {
	g := generator{Rand: random, opt: f.opt, noise: strings.Split(f.noise, "|")}
	// Hundreds of patterns of one or two letters would all match everywhere.
	for g.letters == nil || count > 100 && len(g.letters) < 3 {
		g.letters = strings.Split(pick(random, f.alphabets...), "|")
	}
	if g.opt.Wildcard != "" || g.opt.Kind == Hex {
		g.wildOdds = pick(random, 2, 4, 10, 40)
	}
	if g.opt.Kind == Sequence && !slices.Contains(g.letters, "*") {
		g.opt.Strand = pick(random, Forward, Reverse, Both)
	}
	if g.opt.Mismatches > 0 {
		g.opt.Mismatches = 1 + g.IntN(g.opt.Mismatches)
	}
	var words [][]string
	var patterns []string
	for range count {
		word := g.word(words, shortest+g.IntN(longest-shortest+1))
		words, patterns = append(words, word), append(patterns, g.spell(word))
	}
	return search{patterns, g.opt, g.text(words, size)}
}

// word returns a pattern's letters, with "" for a wildcard. It may be periodic,
// or share a part with an earlier word.
func (g *generator) word(earlier [][]string, length int) (word []string) {
	if len(earlier) > 0 && g.IntN(3) == 0 {
		other := pick(g.Rand, earlier...)
		other = other[g.IntN(2)*g.IntN(len(other)):]
		word = slices.Clone(other[:min(len(other), length)])
	}
	period := pick(g.Rand, 1, 2, 3, length, length, length, length, length)
	for len(word) < length {
		switch {
		case len(word) >= period && g.IntN(16) > 0:
			word = append(word, word[len(word)-period])
		case g.wildOdds > 0 && g.IntN(g.wildOdds) == 0:
			word = append(word, "")
		default:
			word = append(word, pick(g.Rand, g.letters...))
		}
	}
	for len(strings.Join(word, "")) <= g.opt.Mismatches {
		word = append(word, pick(g.Rand, g.letters...))
	}
	return word
}

func (g *generator) spell(word []string) string {
	var pattern strings.Builder
	for _, letter := range word {
		switch {
		case g.opt.Kind == Hex && letter == "":
			letter = "??"
		case g.opt.Kind == Hex:
			letter = hex.EncodeToString([]byte(letter)) + pick(g.Rand, "", " ")
		case letter == "":
			letter = g.opt.Wildcard
		}
		pattern.WriteString(letter)
	}
	return pattern.String()
}

// text alternates patches in which the words are rare with those in which they
// crowd, so that the skip runs, backs off and comes back.
func (g *generator) text(words [][]string, size int) string {
	var text []byte
	for len(text) < size {
		end := min(len(text)+1+g.IntN(size/3+1), size)
		gap, filler := pick(g.Rand, 1, 4, 60, 2000), pick(g.Rand, g.letters, g.letters, g.noise, []string{"#"})
		for len(text) < end {
			text = g.appendNearMatch(text, pick(g.Rand, words...))
			for n := g.IntN(gap); n > 0 && len(text) < end; n-- {
				text = append(text, pick(g.Rand, filler...)...)
			}
		}
	}
	return string(text)
}

func (g *generator) appendNearMatch(text []byte, word []string) []byte {
	if g.IntN(4) == 0 {
		word = word[:g.IntN(len(word))+1]
	}
	if g.opt.Strand != Forward && g.IntN(2) == 0 {
		word = strings.Split(naiveComplement.Replace(strings.Join(word, "|")), "|")
		slices.Reverse(word)
	}
	faithful := g.IntN(2) == 0
	for _, letter := range word {
		if meaning, ok := naiveCodes[naiveCell(letter)]; ok && g.opt.IUPAC {
			letter = string(meaning[g.IntN(len(meaning))])
		}
		switch {
		case faithful:
			letter = cmp.Or(letter, pick(g.Rand, g.letters...))
		case letter == "" || g.IntN(len(word)) <= g.opt.Mismatches:
			letter = pick(g.Rand, pick(g.Rand, g.letters, g.letters, g.noise)...)
		case (g.opt.IgnoreCase || g.opt.Kind == Sequence) && g.IntN(4) == 0:
			letter = pick(g.Rand, strings.ToUpper, strings.ToLower)(letter)
		}
		text = append(text, letter...)
	}
	return text
}

func TestAgainstOracle(t *testing.T) {
	for _, scale := range []struct {
		name                     string
		rounds, count            int
		shortest, longest, bytes int
	}{
		{"tiny", 30, 4, 1, 6, 40},
		{"one", 8, 1, 1, 40, 2000},
		{"few", 5, 12, 1, 30, 2000},
		{"short and dense", 2, 10, 1, 4, 3000},
		{"dozens", 1, 90, 3, 30, 800},
		{"hundreds", 1, 300, 2, 40, 400},
		{"many", 1, 900, 12, 40, 150},
		{"long patterns", 1, 2, 900, 2200, 4000},
		{"long text", 1, 3, 4, 16, 36_000},
	} {
		if testing.Short() && scale.rounds == 1 {
			continue
		}
		for i, f := range families {
			t.Run(scale.name+"/"+f.name, func(t *testing.T) {
				t.Parallel()
				random := rand.New(rand.NewPCG(*seed, uint64(i)))
				for round, matches := 0, 0; round < scaled(scale.rounds) || matches == 0; round++ {
					require.Less(t, round, scale.rounds+20, "no text holds a match")
					count := scale.count - random.IntN(scale.count*3/4+1)
					shortest := scale.shortest + random.IntN(2)*random.IntN(scale.longest-scale.shortest)
					matches += verify(t, f.search(random, count, shortest, scale.longest, scale.bytes), random)
				}
			})
		}
	}
}

// The text crowds with marks for long enough to rest the skip again and again,
// and then leaves it idle for long enough to come back.
func TestSkipBacksOffAndReturns(t *testing.T) {
	if testing.Short() {
		t.Skip("the oracle needs a second")
	}
	text := strings.Repeat("ab", 8*stretch) + strings.Repeat(strings.Repeat("z", 4000)+"aéab", 3*maxRest)
	for _, patterns := range []string{"a?a ?b", strings.Repeat("ab", 30) + "c bab éa"} {
		s := search{strings.Fields(patterns), wild, text}
		r := newRig(t, s, mustCompile(t, s.patterns, s.opt))
		var pace *pace
		switch d := r.matcher.driver.(type) {
		case *skipper:
			pace = &d.pace
		case *spotter:
			pace = &d.pace
		}
		r.begin(text, oracle(s.patterns, s.opt, text), 0)
		r.feed(16 * stretch)
		require.NotZero(t, pace.plain.last, patterns)
		r.finish(always(5*stretch + 1))
		require.Zero(t, pace.plain.left, patterns)
	}
}
