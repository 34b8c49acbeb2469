package checkpoint

import (
	"bufio"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
)

// These bound the memory for a large file that is no state.
const (
	maxString = 1 << 20
	maxNumber = 64
	maxDepth  = 64
)

// A jsonReader reads JSON one value at a time. After a fault in the syntax it reads
// nothing more. A value of the wrong kind is passed over, and makes it misfit.
//
// Package encoding/json would add 200 KiB to the memory of every search.
type jsonReader struct {
	in     *bufio.Reader
	err    error
	misfit bool
	depth  int
}

// fail notes a fault in the syntax, unless there was one before.
func (r *jsonReader) fail() {
	if r.err == nil {
		r.err = errDamaged
	}
}

// next returns 0 once there is an error.
func (r *jsonReader) next() (c byte) {
	if r.err == nil {
		c, r.err = r.in.ReadByte()
	}
	return c
}

// peek returns the next byte that is no blank.
func (r *jsonReader) peek() byte {
	c := r.next()
	for strings.IndexByte(" \t\r\n", c) >= 0 {
		c = r.next()
	}
	if r.err == nil {
		_ = r.in.UnreadByte() // one has been read
	}
	return c
}

func (r *jsonReader) accept(c byte) bool { return r.peek() == c && r.next() == c }

// atEnd reports whether all has been well formed, and nothing follows.
func (r *jsonReader) atEnd() bool { return r.err == nil && r.peek() == 0 && r.err == io.EOF }

// begins accepts the first byte of a value, or else passes over the value.
func (r *jsonReader) begins(c byte) bool {
	if r.accept(c) {
		return true
	}
	r.skip()
	return false
}

// skip passes over a value that has no place where it is.
func (r *jsonReader) skip() {
	switch r.misfit = true; r.peek() {
	case '{':
		r.object(func(string) { r.skip() })
	case '[':
		r.array(r.skip)
	case '"':
		r.text()
	default:
		if r.word() == "" {
			r.fail()
		}
	}
}

// object calls value with each key, to read what belongs to it.
func (r *jsonReader) object(value func(key string)) {
	r.list('{', '}', func() {
		if key := r.text(); r.accept(':') {
			value(key)
		} else {
			r.fail()
		}
	})
}

func (r *jsonReader) array(element func()) { r.list('[', ']', element) }

func (r *jsonReader) list(opening, closing byte, element func()) {
	if !r.begins(opening) || r.accept(closing) {
		return
	}
	r.depth++
	for more := r.depth <= maxDepth; more; more = r.accept(',') {
		element()
	}
	if r.depth--; !r.accept(closing) {
		r.fail()
	}
}

func (r *jsonReader) text() string {
	if !r.begins('"') {
		return ""
	}
	var text []byte
	var units []uint16 // two in a row may be one character
	for {
		c := r.next()
		if c < ' ' || len(text)+len(units) > maxString {
			r.fail()
			return ""
		} else if c == '\\' {
			units = append(units, r.escaped())
			continue
		}
		if text, units = append(text, string(utf16.Decode(units))...), nil; c == '"' {
			return string(text)
		}
		text = append(text, c)
	}
}

// escaped reads what follows a backslash.
func (r *jsonReader) escaped() uint16 {
	c := r.next()
	if i := strings.IndexByte(`"\/bfnrt`, c); i >= 0 {
		return uint16("\"\\/\b\f\n\r\t"[i])
	}
	unit, err := strconv.ParseUint(string([]byte{r.next(), r.next(), r.next(), r.next()}), 16, 16)
	if c != 'u' || err != nil {
		r.fail()
	}
	return uint16(unit)
}

// word reads a number or a literal, and passes over any other value.
func (r *jsonReader) word() string {
	if strings.IndexByte(`{["`, r.peek()) >= 0 {
		r.skip()
		return ""
	}
	var word []byte
	for len(word) < maxNumber && r.err == nil {
		c := r.next()
		if c <= ' ' || strings.IndexByte(",]}", c) >= 0 {
			_ = r.in.UnreadByte() // it fails only after an error
			break
		}
		word = append(word, c)
	}
	return string(word)
}

// count reads a whole number that is not negative.
func (r *jsonReader) count() int64 {
	word := r.word()
	n, _ := strconv.ParseInt(word, 10, 64)
	r.misfit = r.misfit || n < 0 || strconv.FormatInt(n, 10) != word
	return n
}

func (r *jsonReader) flag() bool {
	word := r.word()
	r.misfit = r.misfit || word != "true" && word != "false"
	return word == "true"
}
