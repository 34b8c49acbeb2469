package decode

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

const firstLowSurrogate = 0xdc00

// unit returns the UTF-16 code unit at the start of b.
func (f form) unit(b []byte) rune {
	u := binary.LittleEndian.Uint16(b)
	if f == utf16BE {
		u = bits.ReverseBytes16(u)
	}
	return rune(u)
}

// convertUTF16 writes the whole characters at the start of src to dst. The
// decoder in x/text would make one U+FFFD of two low surrogates, and so put
// offsets out.
func (f form) convertUTF16(dst, src []byte, atEOF bool) (written, read int) {
	for len(src)-read >= 2 {
		c, size := f.unit(src[read:]), 2
		if c < utf8.RuneSelf {
			dst[written] = byte(c)
			n := 1 + f.narrowASCII(dst[written+1:], src[read+2:])
			written, read = written+n, read+2*n
			continue
		}
		if utf16.IsSurrogate(c) && c < firstLowSurrogate {
			if len(src)-read >= 4 {
				if pair := utf16.DecodeRune(c, f.unit(src[read+2:])); pair != utf8.RuneError {
					c, size = pair, 4
				}
			} else if !atEOF {
				break
			}
		}
		written += utf8.EncodeRune(dst[written:], c) // U+FFFD for a surrogate
		read += size
	}
	return written, read
}

// narrowASCII converts leading ASCII four characters at a time, and returns
// how many it did.
func (f form) narrowASCII(dst, src []byte) (n int) {
	notASCII, shift := uint64(0xff80ff80ff80ff80), 0
	if f == utf16BE {
		notASCII, shift = bits.ReverseBytes64(notASCII), 8
	}
	for ; len(src) >= 8; src, n = src[8:], n+4 {
		w := binary.LittleEndian.Uint64(src)
		if w&notASCII != 0 {
			break
		}
		w >>= shift // bytes 0d0c0b0a
		w |= w >> 8 // bytes ..dc..ba
		binary.LittleEndian.PutUint32(dst[n:], uint32(w&0xffff|w>>16&0xffff0000))
	}
	return n
}

// LooksLikeUTF16 reports whether head, the start of some input, seems to be
// UTF-16 text in an alphabetic script. It needs no byte order mark.
func LooksLikeUTF16(head []byte) bool {
	return utf16LE.looksLikeText(head) || utf16BE.looksLikeText(head)
}

// looksLikeText reports whether head is mostly Latin and one other alphabet,
// with hardly a control character. Other text read as UTF-16 falls among the
// ideographs, and a binary is full of zeros and small numbers.
func (f form) looksLikeText(head []byte) bool {
	const (
		alphabetRows    = 0x20 // of 256 characters each; symbols and ideographs follow
		unitsPerControl = 32   // text may hold a stray one
	)
	var inRow [alphabetRows]int
	units, controls := len(head)/2, 0
	for ; len(head) >= 2; head = head[2:] {
		switch c := f.unit(head); {
		case unicode.IsControl(c) && !unicode.IsSpace(c) && c != '\x1b': // logs have colours
			controls++
		case c>>8 < alphabetRows:
			inRow[c>>8]++
		}
	}
	latin, other := inRow[0], slices.Max(inRow[1:])
	return latin > 0 && 2*(latin+other) > units && controls <= units/unitsPerControl
}
