package automaton

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

// padded repeats a short text among filler, which gives the skip room to run.
func padded(text string, padding uint8) string {
	return strings.Repeat(text+strings.Repeat("z", int(padding)), 3) + text
}

func FuzzEngines(f *testing.F) {
	for i, c := range cases {
		flags := uint8(c.opt.Kind)
		if c.opt.IgnoreCase {
			flags |= 4
		}
		if c.opt.IUPAC {
			flags |= 8
		}
		f.Add(c.patterns, c.text, flags|uint8(c.opt.Strand)<<4|uint8(c.opt.Mismatches)<<6, uint8(5*i))
	}
	f.Fuzz(func(t *testing.T, patterns, text string, flags, padding uint8) {
		opt := Options{Kind: Kind(flags & 3), IgnoreCase: flags&4 != 0, WithinLine: flags&8 != 0}
		if opt.Kind != Hex {
			opt.Wildcard = "?"
		}
		if opt.Kind == Sequence {
			opt.IUPAC, opt.Strand, opt.Mismatches = flags&8 != 0, Strand(flags>>4&3%3), int(flags>>6)
		}
		// Part of a character has no case, and so no one meaning when case is ignored.
		if len(patterns) > 200 || len(text) > 400 || opt.Kind == Text && opt.IgnoreCase && !utf8.ValidString(patterns) {
			t.Skip()
		}
		s := search{strings.Split(patterns, "|"), opt, padded(text, padding)}
		_, err := Compile(s.patterns, opt)
		if _, refused := errors.AsType[*PatternError](err); !refused {
			verify(t, s, newRandom())
		}
	})
}

func FuzzHex(f *testing.F) {
	for _, pattern := range []string{"", "??", "dead BEEF", "00??ff", " 0a\t?? ", "a", "+1", "é"} {
		f.Add(pattern)
	}
	f.Fuzz(func(t *testing.T, pattern string) {
		if strings.ContainsAny(pattern, "xX,:") || strings.Contains(strings.ReplaceAll(pattern, "??", ""), "?") {
			t.Skip("the oracle reads only plain pairs")
		}
		cells, ok := naiveHex(pattern, hexBytes)
		_, err := Compile([]string{pattern}, hexBytes)
		if !ok || !slices.ContainsFunc(cells, func(c naiveCell) bool { return c != "" }) {
			require.Error(t, err)
			return
		}
		var text []byte
		for _, c := range cells {
			text = append(text, (c + "\n")[0])
		}
		require.GreaterOrEqual(t, verify(t, search{[]string{pattern}, hexBytes, padded(string(text), 60)}, newRandom()), 4)
	})
}
