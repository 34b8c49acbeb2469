package automaton

// PrefixTable returns the prefix function of the pattern's bytes: element i is
// the length of the longest proper prefix of pattern[:i+1] that is also its
// suffix. Knuth-Morris-Pratt falls back along it after a mismatch.
func PrefixTable(pattern string) []int {
	return prefixTable[int](pattern)
}

func prefixTable[Length int | int32](pattern string) []Length {
	table := make([]Length, len(pattern))
	var border Length
	for i := 1; i < len(pattern); i++ {
		for border > 0 && pattern[border] != pattern[i] {
			border = table[border-1]
		}
		if pattern[border] == pattern[i] {
			border++
		}
		table[i] = border
	}
	return table
}

// kmpTables hold one exact pattern.
type kmpTables struct {
	keyword
	prefix []int32
	fold   *byteMap
	trace  *tracer
	leaps  bool
}

func (c *compiler) kmp(k keyword) (tables, error) {
	if err := c.reserve(5*int64(len(k.text)), 0); err != nil {
		return nil, err
	}
	c.stats.Nodes += len(k.text)
	t := &kmpTables{keyword: k, prefix: prefixTable[int32](k.text), fold: &c.fold, trace: c.trace}
	if c.trace != nil {
		tracePrefixTable(c.trace, k.text, t.prefix)
	}
	if !c.textbook() {
		sharpen(t.prefix, k.text)
		t.leaps = len(k.text) >= minLeap && c.foldsTo(k.text, k.text)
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
	switch k := (&kmp{kmpTables: t, out: out}); {
	case t.trace != nil:
		return tracedKMP{k}
	case t.leaps:
		return leaping{k}
	default:
		return k
	}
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
		b := fold[text[i]]
		for matched > 0 && pattern[matched] != b {
			matched = int(prefix[matched-1])
		}
		if pattern[matched] != b {
			continue
		}
		if matched++; matched == len(pattern) {
			end := at + int64(i) + 1
			k.out.emit(place{end - int64(matched), k.rank}, end, 0)
			matched = int(prefix[matched-1])
		}
	}
	k.matched = matched
	return i
}

func (k *kmp) settle(at int64) int64 { return at - int64(k.matched) }

func (k *kmp) restart(int64) { k.matched = 0 }
