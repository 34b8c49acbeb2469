package automaton

import (
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"
)

// A tracer writes what the engines do, a line at a time. They hold a nil one
// unless a trace was asked for. Patterns are numbered from 1 in a trace.
type tracer struct {
	w io.Writer
}

func (t *tracer) printf(format string, args ...any) {
	// A trace that cannot be written does not stop the search.
	_, _ = fmt.Fprintf(t.w, format+"\n", args...)
}

// String names a pattern and its strand in a trace.
func (r rank) String() string {
	if r.reverse() {
		return fmt.Sprintf("pattern %d (reverse strand)", r.pattern()+1)
	}
	return fmt.Sprintf("pattern %d", r.pattern()+1)
}

// quote returns a byte as a Go literal.
func quote(b byte) string {
	if b >= utf8.RuneSelf {
		return fmt.Sprintf(`'\x%02x'`, b)
	}
	return strconv.QuoteRune(rune(b))
}
