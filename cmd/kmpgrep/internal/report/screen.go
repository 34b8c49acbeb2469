package report

import (
	"bytes"

	"github.com/kmpgrep/kmpgrep/internal/chars"
)

const (
	colorReset = "\x1b[m"
	// maxColorCode is far more than two colours of 24 bits take.
	maxColorCode = 64
)

// A screen makes a line or record, which comes in pieces, safe for a terminal.
// It is escaped, but for tabs, line ends and a log's own colour codes.
type screen struct {
	keepsColors bool
	colored     bool   // a colour code has been shown in this line
	pending     []byte // what cannot be shown until more has come
}

// show appends what can be told of text so far.
func (s *screen) show(buf, text []byte) []byte {
	s.pending = append(s.pending, text...)
	rest := bytes.TrimSuffix(s.pending[:chars.Whole(s.pending)], []byte("\r"))
	held := len(s.pending) - len(rest)
	for i := bytes.IndexAny(rest, "\t\n\x1b"); i >= 0; i = bytes.IndexAny(rest, "\t\n\x1b") {
		plain, n := rest[:i], 1
		switch rest[i] {
		case '\t':
			buf = append(appendEscaped(buf, plain), '\t')
		case '\n':
			buf = append(s.endColor(appendEscaped(buf, bytes.TrimSuffix(plain, []byte("\r")))), '\n')
		default:
			length, cut := colorCode(rest[i:])
			if s.keepsColors && cut {
				held, rest = held+len(rest)-i, plain
				continue
			}
			if s.keepsColors && length > 0 {
				buf, n, s.colored = append(appendEscaped(buf, plain), rest[i:i+length]...), length, true
			} else {
				buf = appendEscaped(buf, rest[:i+1])
			}
		}
		rest = rest[i+n:]
	}
	buf = appendEscaped(buf, rest)
	s.pending = s.pending[:copy(s.pending, s.pending[len(s.pending)-held:])]
	return buf
}

// colorCode returns the length of the code ESC [ … m with which text begins, or
// 0. It reports whether text ends before that can be told.
func colorCode(text []byte) (length int, cut bool) {
	for i := 1; i < min(len(text), maxColorCode); i++ {
		switch c := text[i]; {
		case i == 1 && c == '[', i > 1 && '0' <= c && c <= ';':
		case i > 1 && c == 'm':
			return i + 1, false
		default:
			return 0, false
		}
	}
	return 0, len(text) < maxColorCode
}

// showPending appends what was held back, as no more of it will come.
func (s *screen) showPending(buf []byte) []byte {
	buf, s.pending = appendEscaped(buf, s.pending), s.pending[:0]
	return buf
}

// endColor keeps a line's colours from running on.
func (s *screen) endColor(buf []byte) []byte {
	if s.colored {
		buf, s.colored = append(buf, colorReset...), false
	}
	return buf
}
