package scan

import (
	"errors"
	"io"
	"sync"
	"sync/atomic"

	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// A source cuts the input into blocks, for any number of workers.
type source interface {
	// next moves w to the next block. It returns false if there is none.
	next(w *window) bool
}

// A streamSource gives what each read of a stream brings, so it never waits
// with input in hand.
type streamSource struct {
	text           io.Reader
	sequences      *fastx.Reader // nil for text
	history, block int

	mu      sync.Mutex
	last    *window // stays as it is until its worker holds mu again
	tickets int64
}

func (s *streamSource) next(w *window) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.last != nil && s.last.final() {
		return false
	}
	s.carryHistory(w)
	s.last, w.ticket, w.fresh, w.void = w, s.tickets, w.end(), false
	s.tickets++

	var n int
	room := w.text[len(w.text) : len(w.text)+s.block]
	if s.sequences != nil {
		before := s.sequences.Offset()
		n, w.err = s.sequences.Read(room, &w.batch)
		w.read, w.record, w.unfinished = int(s.sequences.Offset()-before), 0, s.sequences.Unfinished()
	} else {
		n, w.err = s.text.Read(room)
		w.read = n
	}
	w.text = w.text[:len(w.text)+n]
	return true
}

// carryHistory makes w end as the last window does, with room for a block.
func (s *streamSource) carryHistory(w *window) {
	switch last := s.last; {
	case last == nil:
		w.text, w.start = w.text[:0], 0
	case last != w || len(w.text) > 2*s.history: // so sliding copies no more than was read
		drop := max(len(last.text)-s.history, 0)
		w.text, w.start = append(w.text[:0], last.text[drop:]...), last.start+int64(drop)
	}
}

var errShrank = errors.New("the file shrank while it was read")

// A fileSource lets each worker read its own block, and the history with it.
type fileSource struct {
	file           io.ReaderAt
	history, block int
	tickets        atomic.Int64
}

func (s *fileSource) next(w *window) bool {
	w.ticket = s.tickets.Add(1) - 1
	w.fresh = w.ticket * int64(s.block)
	w.start = max(w.fresh-int64(s.history), 0)
	history := int(w.fresh - w.start)

	n, err := s.file.ReadAt(w.text[:history+s.block], w.start)
	w.text, w.read, w.err, w.void = w.text[:n], n-history, err, n < history
	if w.void && err == io.EOF {
		w.err = errShrank // or the file ended in an earlier block, and this one is never used
	}
	return true
}
