package automaton

import (
	"encoding/binary"
	"math/bits"
)

// PrefixTable returns the prefix function of the pattern's bytes: element i is
// the length of the longest proper prefix of pattern[:i+1] that is also its
// suffix. Knuth-Morris-Pratt falls back along it after a mismatch.
func PrefixTable(pattern string) []int {
	return prefixTable[int](pattern, nil)
}

func prefixTable[Length int | int32](pattern string, trace *tracer) []Length {
	table := make([]Length, len(pattern))
	if trace != nil {
		trace.printf("prefix function of %q", pattern)
		trace.printf("  prefix[0] = 0: %q has no proper border", pattern[:1])
	}
	var border Length
	for i := 1; i < len(pattern); i++ {
		for border > 0 && pattern[border] != pattern[i] {
			if trace != nil {
				trace.printf("  %s does not extend the border %q: fall back to prefix[%d] = %d",
					quote(pattern[i]), pattern[:border], border-1, table[border-1])
			}
			border = table[border-1]
		}
		if pattern[border] == pattern[i] {
			border++
		}
		table[i] = border
		if trace != nil {
			trace.printf("  prefix[%d] = %d: the longest border of %q is %q", i, border, pattern[:i+1], pattern[:border])
		}
	}
	return table
}

// kmpTables hold one exact pattern.
type kmpTables struct {
	keyword
	prefix []int32
	fold   *byteMap
	trace  *tracer
	// padded, unless nil, is the pattern and a word after it, for leap.
	padded []byte
}

const wordSize = 8

func (c *compiler) kmp(k keyword) (tables, error) {
	if err := c.reserve(6*int64(len(k.text)), 0); err != nil {
		return nil, err
	}
	c.stats.Nodes += len(k.text)
	t := &kmpTables{keyword: k, prefix: prefixTable[int32](k.text, c.trace), fold: &c.fold, trace: c.trace}
	if !c.textbook() {
		sharpen(t.prefix, k.text)
		t.padded = make([]byte, len(k.text)+wordSize)
		copy(t.padded, k.text)
	}
	return t, nil
}

// sharpen applies Knuth's refinement: it drops each border that is followed by
// the very byte that has just failed. One byte then costs O(log m) fall backs
// even in periodic text.
func sharpen(prefix []int32, pattern string) {
	for i := 1; i < len(pattern); i++ {
		if border := prefix[i-1]; border > 0 && pattern[border] == pattern[i] {
			prefix[i-1] = prefix[border-1]
		}
	}
}

func (t *kmpTables) newEngine(out *output) engine {
	return &kmp{kmpTables: t, out: out}
}

// kmp is the Knuth-Morris-Pratt automaton.
type kmp struct {
	*kmpTables
	out *output
	// matched is the length of the longest proper prefix of the pattern with
	// which the input ends. Each byte adds at most one to it and each fall back
	// takes at least one away, so there are no more fall backs than bytes.
	matched int
}

func (k *kmp) step(text []byte, at int64, watch int) int {
	pattern, prefix, fold, matched := k.text, k.prefix, k.fold, k.matched
	i := 0
	for ; i < len(text) && i-matched <= watch; i++ {
		if k.padded != nil && i+wordSize < len(text) {
			n := min(leap(text[i:], k.padded[matched:]), len(pattern)-1-matched)
			i, matched = i+n, matched+n
		}
		b := fold[text[i]]
		for matched > 0 && pattern[matched] != b {
			if k.trace != nil {
				k.traceCompare(at+int64(i), b, matched)
			}
			matched = int(prefix[matched-1])
		}
		if k.trace != nil {
			k.traceCompare(at+int64(i), b, matched)
		}
		if pattern[matched] != b {
			continue
		}
		if matched++; matched == len(pattern) {
			end := at + int64(i) + 1
			k.out.emit(place{end - int64(matched), k.rank}, end, 0)
			matched = int(prefix[matched-1])
			if k.trace != nil {
				k.trace.printf("  go on from prefix[%d] = %d", len(pattern)-1, matched)
			}
		}
	}
	k.matched = matched
	return i
}

// leap returns how many bytes of their first words two texts have in common.
// The automaton would only advance over those.
func leap(a, b []byte) int {
	return bits.TrailingZeros64(binary.LittleEndian.Uint64(a)^binary.LittleEndian.Uint64(b)) / 8
}

func (k *kmp) settle(at int64) int64 { return at - int64(k.matched) }

func (k *kmp) restart(int64) { k.matched = 0 }

func (k *kmp) traceCompare(at int64, b byte, matched int) {
	compare := "text[%d] = %s, pattern[%d] = %s: "
	if k.rank.reverse() {
		compare = "reverse strand: " + compare
	}
	switch want := k.text[matched]; {
	case b == want:
		k.trace.printf(compare+"equal, advance to %d", at, quote(b), matched, quote(want), matched+1)
	case matched > 0:
		k.trace.printf(compare+"differ, fall back to prefix[%d] = %d", at, quote(b), matched, quote(want), matched-1, k.prefix[matched-1])
	default:
		k.trace.printf(compare+"differ, take the next byte", at, quote(b), matched, quote(want))
	}
}
