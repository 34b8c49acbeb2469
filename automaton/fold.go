package automaton

import (
	"unicode"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
)

// A byteMap gives each byte another.
type byteMap [256]byte

func identity() (m byteMap) {
	for b := range m {
		m[b] = byte(b)
	}
	return m
}

// eachCase visits the letters that equal r under simple case folding and have
// its length in UTF-8, r among them. Folding so never moves an offset.
func eachCase(r rune, visit func(rune)) {
	visit(r)
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		if utf8.RuneLen(other) == utf8.RuneLen(r) {
			visit(other)
		}
	}
}

// A runeMap folds the letters beyond ASCII that the patterns hold. Each maps to
// the least of its cases; 0, or no entry, is a character that needs no folding.
type runeMap []rune

// learn makes the map fold all the cases of r.
func (m *runeMap) learn(r rune) {
	if int(r) < len(*m) && (*m)[r] != 0 {
		return
	}
	least, greatest := r, r
	eachCase(r, func(c rune) { least, greatest = min(least, c), max(greatest, c) })
	if least == greatest {
		return
	}
	if missing := int(greatest) + 1 - len(*m); missing > 0 {
		*m = append(*m, make([]rune, missing)...)
	}
	eachCase(r, func(c rune) { (*m)[c] = least })
}

// apply folds text in place.
func (m runeMap) apply(text []byte) {
	for i := 0; i < len(text); {
		if text[i] < utf8.RuneSelf {
			i++
			continue
		}
		r, size := utf8.DecodeRune(text[i:])
		if int(r) < len(m) && m[r] != 0 {
			utf8.EncodeRune(text[i:], m[r])
		}
		i += size
	}
}

// foldingTables put case folding beyond ASCII in front of other tables. ASCII
// needs none of this: the engines fold it through a byteMap.
type foldingTables struct {
	inner tables
	runes runeMap
}

func (t *foldingTables) newEngine(out *output) engine {
	return &folding{engine: t.inner.newEngine(out), runes: t.runes}
}

// foldSlice is how many bytes are folded at a time. The skip's visits are
// short, and what they leave unread is folded in vain.
const foldSlice = 24

// folding gives an engine a folded copy of its text.
type folding struct {
	engine
	runes  runeMap
	buffer [foldSlice + utf8.UTFMax]byte
}

func (f *folding) step(text []byte, at int64, watch int) int {
	for i := 0; i < len(text); {
		folded := f.buffer[:copy(f.buffer[:], text[i:chars.Next(text, i+foldSlice)])]
		f.runes.apply(folded)
		n := f.engine.step(folded, at+int64(i), watch-i)
		if n < len(folded) {
			// The rest of a character could not be folded on its own.
			return i + n + f.engine.step(folded[n:chars.Next(folded, n)], at+int64(i+n), watchAll)
		}
		i += n
	}
	return len(text)
}
