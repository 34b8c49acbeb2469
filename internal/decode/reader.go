// Package decode turns input as it is stored into the bytes to search: it
// undoes compression and transcodes text to UTF-8.
//
// Every reader here suits a live pipe, in that it gives what it has before it
// waits for more, and every one gives the data before a fault ahead of the error.
package decode

import (
	"bufio"
	"io"
)

// maxEmptyReads is how many reads in a row may give neither data nor an error
// before the source is taken to be stuck. It is bufio's own figure.
const maxEmptyReads = 100

// NewReader returns a buffered reader of r that is safe to sniff.
//
// A bufio.Reader hands out an error once and then reads on, so a Peek could
// swallow a fault, or the single end of file that a terminal sends. This one
// repeats its first error for ever: a sniffer may treat a failed Peek as the
// end of the input, and whoever reads next meets the error in its proper place.
func NewReader(r io.Reader, size int) *bufio.Reader {
	return bufio.NewReaderSize(&Sticky{R: r}, size)
}

// A Sticky gives either data or an error, never both and never neither,
// and leaves R alone after its first error, which it keeps in Err.
type Sticky struct {
	R   io.Reader
	Err error
}

func (s *Sticky) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	for empty := 0; s.Err == nil; empty++ {
		if empty == maxEmptyReads {
			s.Err = io.ErrNoProgress
			break
		}
		var n int
		if n, s.Err = s.R.Read(p); n > 0 {
			return n, nil
		}
	}
	return 0, s.Err
}

// A signature is a range of magic numbers: byte i lies from low[i] to high[i].
type signature struct{ low, high string }

func exactly(magic string) signature { return signature{magic, magic} }

// begins reports whether the unread input begins with s. It consumes nothing,
// and waits for a byte only when all those before it fit.
func (s signature) begins(r *bufio.Reader) bool {
	for i := range len(s.low) {
		head, err := r.Peek(i + 1)
		if err != nil || head[i] < s.low[i] || head[i] > s.high[i] {
			return false
		}
	}
	return true
}

func (s signature) isPrefixOf(b []byte) bool {
	for i := range len(s.low) {
		if i == len(b) || b[i] < s.low[i] || b[i] > s.high[i] {
			return false
		}
	}
	return true
}
