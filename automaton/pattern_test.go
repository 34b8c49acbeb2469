package automaton

import (
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/internal/primer"
)

func TestSpellingsOfOnePattern(t *testing.T) {
	for _, c := range []struct {
		opt       Options
		spellings []string
	}{
		{Options{Kind: Hex}, []string{"7f45", "0x7f45", `\x7f\x45`, "7F:45", "0x7f, 0X45,"}},
		{Options{Kind: Hex}, []string{"7f??45", "7f ? 45", "7f:?:45", `\x7f\x??\x45`}},
		{Options{Kind: Sequence}, []string{"GAAAT", "5'-ga{3}u-3'", "/5Phos/GA[A]A[TU]"}},
		{Options{Kind: Sequence, Wildcard: "x"}, []string{"Nxx[ST]", "nx{2}[tst]"}},
		{Options{Kind: Sequence, IUPAC: true}, []string{"ANT", "AiT"}},
	} {
		mustCompile(t, c.spellings, c.opt)
		assert.Equal(t, []int{0}, Distinct(c.spellings, c.opt), "%q", c.spellings)
	}
	different := []string{"AG", "[AG]", "R", "[AG]G", "A[AG]"}
	assert.Len(t, Distinct(different, Options{Kind: Sequence}), len(different))
}

func TestMalformedMarks(t *testing.T) {
	for _, c := range []struct {
		pattern string
		opt     Options
		want    string
	}{
		{"0x", Options{Kind: Hex}, `"0x" is not a pair`},
		{"0x7, 0x45", Options{Kind: Hex}, "half a byte"},
		{"7f?", Options{Kind: Hex}, "half a byte"},
		{"A[CG", Options{Kind: Sequence}, "written [AG]"},
		{"A[C?]", Options{Kind: Sequence, Wildcard: "?"}, "written [AG]"},
		{"AC/T/G", Options{Kind: Sequence}, "written /5Phos/"},
		{"A{2,3}", Options{Kind: Sequence}, "written A{10}"},
		{"A^C", Options{Kind: Sequence}, "may only begin"},
		{"3'-ACGT-5'", Options{Kind: Sequence}, "from 5' to 3'"},
		{"5'-/5Phos/-3'", Options{Kind: Sequence}, "empty pattern"},
		{"A[CE]", Options{Kind: Sequence, Strand: Both}, "'E' is no nucleotide code"},
		{"AIC", Options{Kind: Sequence, Strand: Both}, "inosine"},
	} {
		_, err := Compile([]string{c.pattern}, c.opt)
		assert.ErrorContains(t, err, c.want, c.pattern)
	}
}

func TestPlainPatternsAreParsedInPlace(t *testing.T) {
	for _, opt := range []Options{{}, {Kind: Bytes}, {Kind: Sequence, Strand: Both, Wildcard: "?"}} {
		p := newParser(opt)
		assert.Zero(t, testing.AllocsPerRun(10, func() { _, _ = p.parse("GATTACA") }))
	}
}

func FuzzParse(f *testing.F) {
	f.Add("5'-/5Phos/a{3}[AG]{2}?uI-3'", "?", uint8(Sequence), true)
	f.Add(`0x7f, \x45:? ??`, "", uint8(Hex), false)
	f.Fuzz(func(t *testing.T, pattern, wildcard string, kind uint8, iupac bool) {
		opt := Options{Kind: Kind(kind % 4), Wildcard: wildcard, IUPAC: iupac}
		if opt.check() != nil {
			return
		}
		p := newParser(opt)
		parsed, err := p.parse(pattern)
		if err != nil {
			return
		}
		end := 0
		for _, piece := range parsed.pieces {
			require.GreaterOrEqual(t, piece.at, end)
			require.Positive(t, piece.length)
			end = piece.at + piece.length
		}
		require.LessOrEqual(t, end, parsed.length)
		if opt.Kind == Sequence && utf8.ValidString(wildcard) {
			require.True(t, primer.IsSequence(pattern, wildcard))
		}
		mustCompile(t, []string{pattern}, opt)
	})
}
