package report

import (
	"math"
	"unicode"
	"unicode/utf8"
)

const hexDigits = "0123456789abcdef"

type text interface{ string | []byte }

func decodeRune[T text](s T) (rune, int) {
	var first [utf8.UTFMax]byte
	return utf8.DecodeRune(first[:copy(first[:], s)])
}

// appendEscaped appends s so that it stays on one line and cannot drive a
// terminal: control characters and bytes that are not UTF-8 are spelled out.
func appendEscaped[T text](buf []byte, s T) []byte {
	for i := 0; i < len(s); {
		if c := s[i]; ' ' <= c && c <= '~' {
			buf = append(buf, c)
			i++
			continue
		}
		switch r, size := decodeRune(s[i:]); {
		case r == '\t':
			buf = append(buf, `\t`...)
		case r == '\n':
			buf = append(buf, `\n`...)
		case r == '\r':
			buf = append(buf, `\r`...)
		case size == 1 || unicode.IsControl(r): // the rest of its bytes are then not UTF-8
			buf = appendHex(append(buf, `\x`...), s[i])
		default:
			buf = append(buf, s[i:i+size]...)
			i += size - 1
		}
		i++
	}
	return buf
}

// printable reports whether the first n bytes of two words are ASCII that
// appendEscaped leaves as it is.
func printable(first, second uint64, n int) bool {
	return unprintable(first)&^(math.MaxUint64<<uint(8*n)) == 0 && (n <= 8 || unprintable(second)<<uint(128-8*n) == 0)
}

// unprintable returns a word whose lowest set bit is in the first byte that is not so.
func unprintable(word uint64) uint64 {
	const ones = 0x0101010101010101
	return ((word - ' '*ones) | (word + ones) | word) & (0x80 * ones)
}

func appendHex(buf []byte, c byte) []byte {
	return append(buf, hexDigits[c>>4], hexDigits[c&15])
}

// appendField appends a JSON key and a string. One that is not UTF-8 is in hex,
// under another key.
func appendField[T text](buf []byte, key string, value T, inHex bool) []byte {
	buf = append(append(buf, '"'), key...)
	if !inHex {
		if quoted, ok := appendJSONText(append(buf, `":"`...), value); ok {
			return append(quoted, '"')
		}
	}
	buf = append(buf, `_hex":"`...)
	for i := range len(value) {
		buf = appendHex(buf, value[i])
	}
	return append(buf, '"')
}

// jsonEscapes holds the letters of JSON's short escapes.
var jsonEscapes = [utf8.RuneSelf]byte{'"': '"', '\\': '\\', '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't'}

// appendJSONText appends the inside of a JSON string, unless s is not UTF-8.
func appendJSONText[T text](buf []byte, s T) ([]byte, bool) {
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c >= utf8.RuneSelf:
			_, size := decodeRune(s[i:])
			if size == 1 {
				return nil, false
			}
			buf = append(buf, s[i:i+size]...)
			i += size - 1
		case jsonEscapes[c] != 0:
			buf = append(buf, '\\', jsonEscapes[c])
		case c < ' ':
			buf = appendHex(append(buf, `\u00`...), c)
		default:
			buf = append(buf, c)
		}
	}
	return buf, true
}
