package patterns

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"unicode"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/decode"
)

// utf16Sample is enough of a list to tell whether it is UTF-16.
const utf16Sample = 4 << 10

// utf32AsUTF16 is what the BOM of UTF-32 gives when it is taken for UTF-16's.
const utf32AsUTF16 = bom + "\x00"

var (
	errUTF16    = errors.New("the list looks like UTF-16 without a BOM: give its byte order with --encoding utf-16le or utf-16be")
	errUTF32    = errors.New("the list is UTF-32: save it as UTF-8")
	errNotUTF16 = errors.New("the list is not UTF-8, nor does it look like the UTF-16 that --encoding names: save it as UTF-8")
)

// toUTF8 returns a list without the BOM of UTF-16 as UTF-8, or as it is if
// nothing says what else it could be. With an error it returns what is unread.
//
// The labelled encoding is chiefly the input's, and a list for such input is often
// written in UTF-8, so it applies only to a list that cannot be that.
func (ld *loader) toUTF8(in *bufio.Reader, label string) (*bufio.Reader, error) {
	if mark, _ := in.Peek(4); decode.IsUTF32(mark) {
		return in, errUTF32
	}
	given, err := decode.LookupEncoding(cmp.Or(label, "utf-8"))
	if err != nil {
		return in, err
	}
	given = decode.DetectEncoding(in, given) // a BOM may yet say UTF-8
	isUTF16 := given.Unit() == 2

	head, _ := in.Peek(utf16Sample)
	looksUTF16 := decode.LooksLikeUTF16(head)
	switch {
	case isUTF16 && (looksUTF16 || !utf8.Valid(head)) && holdsLatin(head, given):
		return decoded(in, given), nil
	case looksUTF16:
		return in, errUTF16
	case given.IsUTF8():
		return in, nil
	}

	whole, valid, err := ld.checkUTF8(in)
	switch {
	case err != nil:
		return in, err
	case valid:
		return decode.NewReader(whole, bufferSize), nil
	case isUTF16:
		return in, errNotUTF16
	}
	return decoded(whole, given), nil
}

func decoded(r io.Reader, e decode.Encoding) *bufio.Reader {
	return decode.NewReader(e.Reader(r), bufferSize)
}

// holdsLatin reports whether head, read as UTF-16 in e's byte order, holds a
// line end or another Latin-1 character. In the wrong order it would hold none.
func holdsLatin(head []byte, e decode.Encoding) bool {
	text, _ := io.ReadAll(e.Reader(bytes.NewReader(head))) // an odd last byte does not matter here
	return bytes.ContainsFunc(text, func(c rune) bool { return 0 < c && c <= unicode.MaxLatin1 })
}

// checkUTF8 reads in until it knows whether all of it is UTF-8, and returns a
// reader that gives it again from the start.
func (ld *loader) checkUTF8(in *bufio.Reader) (whole io.Reader, valid bool, err error) {
	var parts []io.Reader
	for held := 0; ; {
		window, end := in.Peek(bufferSize)
		if end == nil {
			window = window[:lastCharacter(window)] // it may be cut in two
		}
		if valid = utf8.Valid(window); !valid || end != nil {
			return io.MultiReader(append(parts, in)...), valid, nil
		}
		parts = append(parts, bytes.NewReader(bytes.Clone(window)))
		n, _ := in.Discard(len(window))
		held += n
		if err := cmp.Or(ld.checkMemory(held), ld.checkFiles(int64(held))); err != nil {
			return nil, false, err
		}
	}
}

// lastCharacter returns the index at which the last character of text starts.
func lastCharacter(text []byte) int {
	i := len(text) - 1
	for i > len(text)-utf8.UTFMax && !utf8.RuneStart(text[i]) {
		i--
	}
	return i
}
