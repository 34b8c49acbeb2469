package automaton

// tracedKMP tells what the prefix table makes of each byte, and then has the
// automaton read it.
type tracedKMP struct {
	*kmp
}

func (k tracedKMP) step(text []byte, at int64, _ int) int {
	for i := range text {
		b, matched := k.fold[text[i]], k.matched
		for k.compare(at+int64(i), b, matched) {
			matched = int(k.prefix[matched-1])
		}
		k.kmp.step(text[i:i+1], at+int64(i), watchAll)
		if last := len(k.text) - 1; matched == last && k.text[last] == b {
			k.trace.printf("  go on from prefix[%d] = %d", last, k.matched)
		}
	}
	return len(text)
}

// compare tells of one comparison, and reports whether a fall back follows.
func (k tracedKMP) compare(at int64, b byte, matched int) bool {
	compare := "text[%d] = %s, pattern[%d] = %s: "
	if k.rank.reverse() {
		compare = "reverse strand: " + compare
	}
	switch want := k.text[matched]; {
	case b == want:
		k.trace.printf(compare+"equal, advance to %d", at, quote(b), matched, quote(want), matched+1)
	case matched > 0:
		k.trace.printf(compare+"differ, fall back to prefix[%d] = %d", at, quote(b), matched, quote(want), matched-1, k.prefix[matched-1])
		return true
	default:
		k.trace.printf(compare+"differ, take the next byte", at, quote(b), matched, quote(want))
	}
	return false
}

// tracePrefixTable tells how each entry of a prefix table follows from the
// earlier ones.
func tracePrefixTable(trace *tracer, pattern string, table []int32) {
	trace.printf("prefix function of %q", pattern)
	trace.printf("  prefix[0] = 0: %q has no proper border", pattern[:1])
	for i := 1; i < len(pattern); i++ {
		for border := table[i-1]; border > 0 && border+1 != table[i]; border = table[border-1] {
			trace.printf("  %s does not extend the border %q: fall back to prefix[%d] = %d",
				quote(pattern[i]), pattern[:border], border-1, table[border-1])
		}
		trace.printf("  prefix[%d] = %d: the longest border of %q is %q", i, table[i], pattern[:i+1], pattern[:table[i]])
	}
}
