package scan

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/automaton"
)

// A Boundary says what must lie on both sides of a match.
type Boundary uint8

const (
	// Anywhere asks for nothing.
	Anywhere Boundary = iota
	// WholeWord asks that no letter, digit or '_' touch the match.
	WholeWord
	// WholeLine asks for line ends. A CR before the LF, and a BOM at the start,
	// are no part of a line.
	WholeLine
)

// A verdict is what a window can tell of a match.
type verdict uint8

const (
	fail verdict = iota
	pass
	unknown // until more is read
)

func verdictOf(passes bool) verdict {
	if passes {
		return pass
	}
	return fail
}

var bom = []byte("\ufeff")

// judge relies on the window's history: only at the start of the text is there
// nothing before a match.
func (b Boundary) judge(w *window, m *automaton.Match, raw bool) verdict {
	before, after := w.slice(w.start, m.Start), w.slice(m.End, w.end())
	switch b {
	case WholeWord:
		return judgeWord(before, after, raw, w.final())
	case WholeLine:
		if !raw {
			before = bytes.TrimSuffix(before, bom)
		}
		return judgeLine(before, after, w.final())
	default:
		return pass
	}
}

func judgeWord(before, after []byte, raw, final bool) verdict {
	if raw { // no byte above ASCII is UTF-8 on its own
		before, after = before[max(len(before)-1, 0):], after[:min(len(after), 1)]
	}
	if r, _ := utf8.DecodeLastRune(before); inWord(r) {
		return fail
	}
	if !final && (len(after) == 0 || !raw && !utf8.FullRune(after)) {
		return unknown
	}
	r, _ := utf8.DecodeRune(after)
	return verdictOf(!inWord(r))
}

// inWord counts a combining mark as a part of its letter: many scripts write
// their vowels so. A variation selector belongs to a symbol.
func inWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsNumber(r) || r == '_' ||
		r >= utf8.RuneSelf && unicode.IsMark(r) && !unicode.Is(unicode.Variation_Selector, r)
}

func judgeLine(before, after []byte, final bool) verdict {
	if len(before) > 0 && before[len(before)-1] != '\n' {
		return fail
	}
	if len(after) > 0 && after[0] == '\r' {
		after = after[1:]
	}
	if len(after) == 0 && !final {
		return unknown
	}
	return verdictOf(len(after) == 0 || after[0] == '\n')
}
