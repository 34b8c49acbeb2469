// Package chars finds the boundaries of characters in UTF-8 text that may be
// cut anywhere. A byte that is not UTF-8 counts as one character.
package chars

import "unicode/utf8"

// Start returns the start of the character that holds text[i]. If i is
// len(text), it returns the start of a last character that is cut short, or i.
func Start(text []byte, i int) int {
	if i < len(text) && utf8.RuneStart(text[i]) {
		return i
	}
	for lead := i - 1; lead >= 0 && lead > i-utf8.UTFMax; lead-- {
		if !utf8.RuneStart(text[lead]) {
			continue
		}
		if _, size := utf8.DecodeRune(text[lead:]); lead+size > i || !utf8.FullRune(text[lead:]) {
			return lead
		}
		break
	}
	return i
}

// Next returns the first boundary of a character at or after i.
func Next(text []byte, i int) int {
	if i >= len(text) {
		return len(text)
	}
	start := Start(text, i)
	if start == i {
		return i
	}
	_, size := utf8.DecodeRune(text[start:])
	return max(i, start+size)
}

// Whole returns the length of text less a last character that is cut short.
func Whole(text []byte) int {
	return Start(text, len(text))
}
