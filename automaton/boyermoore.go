package automaton

import "bytes"

// boyerMooreTables hold one exact pattern.
type boyerMooreTables struct {
	keyword
	// last[b] is the last index of b in the pattern, or -1.
	last [256]int32
	// goodSuffix[i] is the least shift that is consistent with a mismatch at
	// index i, after all that follows has matched. goodSuffix[0] is the
	// pattern's period.
	goodSuffix []int32
	fold       *byteMap
	withinLine bool
	trace      *tracer
}

func (c *compiler) boyerMoore(k keyword) (tables, error) {
	if err := c.reserve(9*int64(len(k.text)), int64(historySize(len(k.text)))); err != nil {
		return nil, err
	}
	c.stats.Nodes += len(k.text)
	t := &boyerMooreTables{keyword: k, goodSuffix: goodSuffixShifts(k.text), fold: &c.fold, withinLine: c.withinLine(), trace: c.trace}
	for b := range t.last {
		t.last[b] = -1
	}
	for i := range len(k.text) {
		t.last[k.text[i]] = int32(i)
	}
	if t.trace != nil {
		t.traceTables()
	}
	return t, nil
}

// agreements returns, for each shift, on how many bytes the pattern and its
// shifted copy agree, counting from the right. It is the Z algorithm, mirrored.
func agreements(pattern string) []int32 {
	m := len(pattern)
	agree := make([]int32, m)
	known, reach := 0, 0 // the shift whose agreement reaches furthest, and how far
	for shift := 1; shift < m; shift++ {
		n := 0
		if shift < reach {
			n = min(reach-shift, int(agree[shift-known]))
		}
		for shift+n < m && pattern[m-1-n] == pattern[m-1-shift-n] {
			n++
		}
		agree[shift] = int32(n)
		if shift+n > reach {
			known, reach = shift, shift+n
		}
	}
	return agree
}

func goodSuffixShifts(pattern string) []int32 {
	m := len(pattern)
	agree, shifts := agreements(pattern), make([]int32, m)
	// A period of the pattern suits any mismatch that it shifts out.
	period := m
	for i := m - 1; i >= 0; i-- {
		if shift := i + 1; shift < m && shift+int(agree[shift]) == m {
			period = shift
		}
		shifts[i] = int32(period)
	}
	// Any other shift suits the one index at which it first disagrees.
	for shift := m - 1; shift > 0; shift-- {
		i := m - 1 - int(agree[shift])
		shifts[i] = min(shifts[i], int32(shift))
	}
	return shifts
}

func (t *boyerMooreTables) newEngine(out *output) engine {
	return &boyerMoore{boyerMooreTables: t, out: out, input: newHistory(len(t.text), 0)}
}

// boyerMoore compares the pattern from right to left, and shifts it by the
// larger of the bad-character and good-suffix rules.
type boyerMoore struct {
	*boyerMooreTables
	out   *output
	input history
	start int64 // the offset at which the pattern is aligned
	// known is the length of the prefix that the last match proved equal. Not
	// comparing it again, Galil's rule, keeps the search linear.
	known int
}

func (b *boyerMoore) step(text []byte, _ int64, _ int) int {
	for rest := text; len(rest) > 0; {
		rest = rest[b.input.take(rest, b.start):]
		for b.start+int64(len(b.text)) <= b.input.end() {
			b.align()
		}
	}
	return len(text)
}

// align tries one alignment, and shifts to the next.
func (b *boyerMoore) align() {
	pattern, text := b.text, b.input.since(b.start)
	i := len(pattern) - 1
	for i >= b.known && pattern[i] == b.fold[text[i]] {
		i--
	}
	if b.trace != nil {
		b.traceCompares(text, i)
	}
	if i < b.known {
		b.out.emit(place{b.start, b.rank}, b.start+int64(len(pattern)), 0)
		period := int(b.goodSuffix[0])
		b.start, b.known = b.start+int64(period), len(pattern)-period
		if b.trace != nil {
			b.trace.printf("  shift by the period, %d; the first %d bytes are known to be equal (Galil)", period, b.known)
		}
		return
	}
	badCharacter, goodSuffix := int32(i)-b.last[b.fold[text[i]]], b.goodSuffix[i]
	shift := max(badCharacter, goodSuffix)
	if b.trace != nil {
		b.trace.printf("  shift by %d (bad character %d, good suffix %d)", shift, badCharacter, goodSuffix)
	}
	b.start, b.known = b.start+int64(shift), 0
}

func (b *boyerMoore) settle(int64) int64 {
	if b.withinLine {
		return b.start + int64(bytes.LastIndexByte(b.input.since(b.start), '\n')+1)
	}
	return b.start
}

func (b *boyerMoore) restart(at int64) {
	b.input.restart(at)
	b.start, b.known = at, 0
}

func (t *boyerMooreTables) traceTables() {
	t.trace.printf("shift tables of %q", t.text)
	for b, i := range t.last {
		if i >= 0 {
			t.trace.printf("  bad character: %s is last at %d", quote(byte(b)), i)
		}
	}
	for i := len(t.text) - 1; i >= 0; i-- {
		t.trace.printf("  good suffix: a mismatch at %d, after %q, shifts by %d", i, t.text[i+1:], t.goodSuffix[i])
	}
}

// traceCompares tells of the comparisons that stopped at index stop.
func (b *boyerMoore) traceCompares(text []byte, stop int) {
	b.trace.printf("align %v at %d", b.rank, b.start)
	for i := len(b.text) - 1; i >= max(stop, b.known); i-- {
		verdict := "equal"
		if i == stop {
			verdict = "differ"
		}
		b.trace.printf("  text[%d] = %s, pattern[%d] = %s: %s", b.start+int64(i), quote(text[i]), i, quote(b.text[i]), verdict)
	}
}
