package automaton

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	folded   = Options{IgnoreCase: true}
	wild     = Options{Wildcard: "?"}
	hexBytes = Options{Kind: Hex}
	dna      = Options{Kind: Sequence}
)

// Patterns are parted by '|'. A match is START-END:PATTERN, then r on the reverse
// strand, and ~ with its mismatches.
var cases = []struct {
	name, patterns string
	opt            Options
	text, want     string
}{
	{"no text", "a", Options{}, "", ""},
	{"one byte", "a", Options{}, "aba", "0-1:0 2-3:0"},
	{"longer than the text", "abcd", Options{}, "abc", ""},
	{"overlapping", "abab", Options{}, "abababab", "0-4:0 2-6:0 4-8:0"},
	{"fall back twice", "aabaaab", Options{}, "aabaabaaab", "3-10:0"},
	{"newline", "a\nb", Options{}, "a\na\nb", "2-5:0"},
	{"NUL and invalid", "\x00\xff", Options{}, "\xff\x00\xff\x00", "1-3:0"},
	{"textbook", "he|she|his|hers", Options{}, "ushers", "1-4:1 2-4:0 2-6:3"},
	{"nested", "abc|b|ab|a", Options{}, "abcab", "0-3:0 0-2:2 0-1:3 1-2:1 3-5:2 3-4:3 4-5:1"},
	{"short one first", "a|abc|ab", Options{}, "abcabx", "0-1:0 0-3:1 0-2:2 3-4:0 3-5:2"},
	{"repeats", "ab|b|ab", Options{}, "abab", "0-2:0 0-2:2 1-2:1 2-4:0 2-4:2 3-4:1"},
	{"held for a long one", "abcde|c", Options{}, "abcdxabc", "2-3:1 7-8:1"},

	{"ASCII case", "DiSk", folded, "disk DISK", "0-4:0 5-9:0"},
	{"signs have no case", "[@", folded, "{`[`[@", "4-6:0"},
	{"Cyrillic case", "ёЖ", folded, "Ёж ёж", "0-4:0 5-9:0"},
	{"three sigmas", "σ", folded, "Σςσ", "0-2:0 2-4:0 4-6:0"},
	{"unequal lengths", "k|s|ß", folded, "\u212aſẞK", "8-9:0"},
	{"long letters", "ⴀ|𐐀", folded, "Ⴀ𐐨", "0-3:0 3-7:1"},
	{"case beside invalid", "é\xff", folded, "\xc3É\xff\xc3", "1-4:0"},
	{"bytes fold ASCII only", "aé", Options{Kind: Bytes, IgnoreCase: true}, "AÉAé", "3-6:0"},

	{"wildcard", "a?c", wild, "abca\ncac", "0-3:0 3-6:0"},
	{"leading", "??a", wild, "aaaéa", "0-3:0 2-6:0"},
	{"trailing", "a??", wild, "aa€a", "0-5:0 1-6:0"},
	{"repeated pieces", "ab?ab?", wild, "abcabcabc", "0-6:0 3-9:0"},
	{"wide characters", "a?b", wild, "a😀baéb", "0-6:0 6-10:0"},
	{"invalid bytes count one each", "a??b", wild, "a\xe2\x82ba€b", "0-4:0"},
	{"cut at the end", "a?", wild, "a\xf0\x9f\x98", "0-2:0"},
	{"no piece inside a character", "?\xa9", wild, "aéa\xa9", "3-5:0"},
	{"mixed set", "b|a?c|ab|?b", wild, "abcb", "0-3:1 0-2:2 0-2:3 1-2:0 2-4:3 3-4:0"},
	{"wide wildcard", "a•?", Options{Wildcard: "•"}, "ab?abc", "0-3:0"},
	{"letter as wildcard", "xXx", Options{Wildcard: "X", IgnoreCase: true}, "XaXbb", "0-3:0"},
	{"wildcard and case", "é?Я", Options{Wildcard: "?", IgnoreCase: true}, "É€я", "0-7:0"},
	{"within a line", "?a?", Options{Wildcard: "?", WithinLine: true}, "ba\nab\nbab", "6-9:0"},
	{"wildcard byte", "a??b", Options{Kind: Bytes, Wildcard: "?"}, "aébaxb", "0-4:0"},

	{"hex", "DE ad|00", hexBytes, "\xde\xad\x00", "0-2:0 2-3:1"},
	{"hex wildcard", "??0a ??ff", hexBytes, "\n\n\n\xff", "0-4:0"},
	{"hex 3f is no wildcard", "3f", hexBytes, "a?", "1-2:0"},

	{"sequence", "ac gU", dna, "ACGTacgu", "0-4:0 4-8:0"},
	{"protein", "MK*", dna, "mk*MKK", "0-3:0"},
	{"N is a letter", "AN", dna, "ACAN", "2-4:0"},
	{"reverse", "AAC", Options{Kind: Sequence, Strand: Reverse}, "AACGTT", "3-6:0r"},
	{"both", "AAC", Options{Kind: Sequence, Strand: Both}, "GTTAAC", "0-3:0r 3-6:0"},
	{"palindrome", "GATC", Options{Kind: Sequence, Strand: Both}, "GATCGATC", "0-4:0 0-4:0r 4-8:0 4-8:0r"},
	{"reversed wildcard", "A??C?", Options{Kind: Sequence, Strand: Reverse, Wildcard: "?"}, "CGAAT", "0-5:0r"},
	{"records", "A?C", Options{Kind: Sequence, Wildcard: "?"}, "A\nCANC", "3-6:0"},
	{"IUPAC", "RN", Options{Kind: Sequence, IUPAC: true}, "ACgNRu", "0-2:0"},
	{"IUPAC reversed", "AR|G", Options{Kind: Sequence, IUPAC: true, Strand: Both}, "CTAG", "0-2:0r 0-1:1r 2-4:0 3-4:1"},
	{"IUPAC wildcard", "Y?", Options{Kind: Sequence, IUPAC: true, Wildcard: "?"}, "CNT\nA", "0-2:0"},
	{"mismatches", "ACGT", Options{Kind: Sequence, Mismatches: 1}, "ACGTANGTAC\nT", "0-4:0 4-8:0~1"},
	{"mismatches of two lengths", "AAAAA|CA", Options{Kind: Sequence, Mismatches: 1}, "ACAAAC", "0-5:0~1 1-3:1 2-4:1~1 3-5:1~1"},
	{"seeds", "ACGTTGCAAC", Options{Kind: Sequence, Mismatches: 1}, "ACGTTGCAAG", "0-10:0~1"},
}

func describe(want []expectation) string {
	var matches []string
	for _, m := range want {
		match := fmt.Sprintf("%d-%d:%d", m.Start, m.End, m.Pattern)
		if m.Reverse {
			match += "r"
		}
		if m.Mismatches > 0 {
			match += fmt.Sprint("~", m.Mismatches)
		}
		matches = append(matches, match)
	}
	return strings.Join(matches, " ")
}

func eachSearch(t *testing.T, test func(t *testing.T, s search)) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) { test(t, search{strings.Split(c.patterns, "|"), c.opt, c.text}) })
	}
}

func TestOracle(t *testing.T) {
	for _, c := range cases {
		require.Equal(t, c.want, describe(oracle(strings.Split(c.patterns, "|"), c.opt, c.text)), c.name)
	}
}

// The bits of cuts say after which bytes a chunk ends.
func TestEveryWayToCut(t *testing.T) {
	eachSearch(t, func(t *testing.T, s search) {
		want := oracle(s.patterns, s.opt, s.text)
		for _, r := range rigs(t, s) {
			for cuts := range 1 << max(len(s.text)-1, 0) {
				r.begin(s.text, want, 0)
				r.finish(func() int {
					size := 1
					for r.fed+size < len(s.text) && cuts>>(r.fed+size-1)&1 == 0 {
						size++
					}
					return size
				})
			}
		}
	})
}

// Padding moves a case across the lanes and groups of the skip, and across the
// place where the skip hands the end of a chunk to the engine.
func TestPadding(t *testing.T) {
	const maxPadding = 260
	eachSearch(t, func(t *testing.T, s search) {
		all := rigs(t, s)
		for padding := 0; padding <= maxPadding; padding += maxPadding / scaled(maxPadding/3) {
			before := strings.Repeat("z", padding)
			for _, text := range []string{before + s.text, before + s.text + strings.Repeat("z", maxPadding-padding)} {
				want := oracle(s.patterns, s.opt, text)
				for _, r := range all {
					r.begin(text, want, 0)
					r.finish(always(len(text)))
				}
				for cut := padding; cut <= padding+len(s.text); cut++ {
					all[0].begin(text, want, 0)
					all[0].feed(cut)
					all[0].finish(always(len(text)))
				}
			}
		}
	})
}

// Each stream but the last is stopped at one of its matches, and left there.
func TestStopAndReset(t *testing.T) {
	eachSearch(t, func(t *testing.T, s search) {
		want := oracle(s.patterns, s.opt, s.text)
		for _, r := range rigs(t, s) {
			for stopAt := range len(want) + 1 {
				for fed := range len(s.text) + 1 {
					r.begin(s.text, want, 0)
					r.stopAt = stopAt
					r.feed(fed)

					r.begin(s.text, want, int64(fed))
					r.stopAt = stopAt
					r.finish(always(1))

					r.begin(s.text, want, 0)
					r.finish(always(len(s.text)))
				}
			}
		}
	})
}
