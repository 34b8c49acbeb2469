package decode

import (
	"bufio"
	"encoding/binary"
	"io"
	"math/bits"

	"golang.org/x/text/encoding/charmap"
)

// An Encoding is a way to store text. Encodings can be compared with ==.
// The zero value is UTF-8.
type Encoding struct {
	form form
	page *charmap.Charmap // for singleByte and iso8859
}

type form uint8

const (
	utf8Form form = iota
	utf16LE
	utf16BE
	singleByte
	iso8859 // single bytes, with the C1 controls at 0x80 to 0x9F
)

// DetectEncoding returns the encoding that a byte order mark at the start of r
// names, or else given. It consumes nothing, and waits only while the bytes so
// far could be the start of a mark.
func DetectEncoding(r *bufio.Reader, given Encoding) Encoding {
	switch first, err := r.Peek(1); {
	case err != nil || first[0] < 0xef:
	case exactly("\xef\xbb\xbf").begins(r):
		return Encoding{form: utf8Form}
	case exactly("\xff\xfe").begins(r):
		return Encoding{form: utf16LE}
	case exactly("\xfe\xff").begins(r):
		return Encoding{form: utf16BE}
	}
	return given
}

// IsUTF8 reports whether text in e needs no transcoding.
func (e Encoding) IsUTF8() bool { return e.form == utf8Form }

// Unit returns the number of bytes in a code unit.
func (e Encoding) Unit() int {
	if e.form == utf16LE || e.form == utf16BE {
		return 2
	}
	return 1
}

// decodeByte returns the character that c is in a code page. The tables are the
// web's, which here and there depart from the standard of the same name.
func (e Encoding) decodeByte(c byte) rune {
	switch {
	case e.form == iso8859 && 0x80 <= c && c <= 0x9f:
		return rune(c)
	case e.page == charmap.KOI8U && (c == 0xae || c == 0xbe): // RFC 2319 keeps these from KOI8-R
		return charmap.KOI8R.DecodeByte(c)
	}
	return e.page.DecodeByte(c)
}

// Reader returns the text of r in UTF-8. Closing it lets the next one use its
// buffers, and does not close r.
//
// So that SourceLen holds, a byte order mark is kept, as U+FEFF, and each
// unpaired surrogate or undefined byte becomes one U+FFFD. An odd last byte of
// UTF-16 is an error.
func (e Encoding) Reader(r io.Reader) io.ReadCloser {
	if e.form == utf8Form {
		return io.NopCloser(r)
	}
	return newTranscoder(r, e)
}

// SourceLen returns how many bytes of input Reader turned into text. A whole
// character is counted at its first byte, so the lengths of the parts of a text
// add up wherever it is cut.
func (e Encoding) SourceLen(text []byte) int {
	if e.form == utf8Form {
		return len(text)
	}
	// Every character was one code unit, but one of four bytes was a pair of
	// surrogates. No code page holds any of those.
	const topBits = 0x8080808080808080
	units := len(text)
	for ; len(text) >= 8; text = text[8:] {
		if w := binary.LittleEndian.Uint64(text); w&topBits != 0 {
			units -= bits.OnesCount64(w &^ (w << 1) & topBits)                      // 10xxxxxx
			units += bits.OnesCount64(w & (w << 1) & (w << 2) & (w << 3) & topBits) // 1111xxxx
		}
	}
	for _, c := range text {
		if c&0xc0 == 0x80 {
			units--
		} else if c >= 0xf0 {
			units++
		}
	}
	return units * e.Unit()
}
