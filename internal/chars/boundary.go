package chars

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// Margin is the most bytes on either side of a match that an [Edge] looks at.
const Margin = utf8.UTFMax

// A Verdict is what the text so far can tell of a match.
type Verdict uint8

// The verdicts.
const (
	Fail Verdict = iota
	Pass
	Unknown // until more is read
)

// An Edge judges what lies beside a match.
type Edge struct {
	Line bool // a match must be a whole line, and not just a whole word
	Raw  bool // the text is bytes, not UTF-8
}

var bom = []byte("\ufeff")

// Opens reports whether a match may start after before, which has at least
// Margin bytes unless the stream starts with it.
func (e Edge) Opens(before []byte) bool {
	if e.Line && !e.Raw {
		before = bytes.TrimSuffix(before, bom)
	}
	if len(before) == 0 {
		return true
	}
	last := before[len(before)-1]
	switch {
	case e.Line:
		return last == '\n'
	case last < utf8.RuneSelf || e.Raw:
		return !isWordByte(last)
	}
	r, _ := utf8.DecodeLastRune(before)
	return !isWordRune(r)
}

// Closes tells whether a match may end before after. If final is set, the
// stream ends with after.
func (e Edge) Closes(after []byte, final bool) Verdict {
	if e.Line && len(after) > 0 && after[0] == '\r' {
		after = after[1:]
	}
	switch {
	case len(after) == 0 && final:
		return Pass
	case len(after) == 0:
		return Unknown
	case e.Line:
		return verdictOf(after[0] == '\n')
	case after[0] < utf8.RuneSelf || e.Raw:
		return verdictOf(!isWordByte(after[0]))
	case !final && !utf8.FullRune(after):
		return Unknown
	}
	r, _ := utf8.DecodeRune(after)
	return verdictOf(!isWordRune(r))
}

// Judge tells whether text[start:end] has the edge on both sides.
func (e Edge) Judge(text []byte, start, end int, final bool) Verdict {
	if !e.Opens(text[:start]) {
		return Fail
	}
	return e.Closes(text[end:], final)
}

func verdictOf(passes bool) Verdict {
	if passes {
		return Pass
	}
	return Fail
}

func isWordByte(b byte) bool {
	const low, high uint64 = 0x03ff << 48, 0x07fffffe87fffffe // 0-9; A-Z, _ and a-z
	return (low>>b|high>>(b-64))&1 != 0
}

// isWordRune counts a combining mark as a part of its letter: many scripts
// write their vowels so. A variation selector belongs to a symbol.
func isWordRune(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) && !unicode.Is(unicode.Variation_Selector, r)
}
