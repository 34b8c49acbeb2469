package stream

import (
	"cmp"
	"io"

	"github.com/kmpgrep/kmpgrep/internal/spool"
)

// A Span is a stretch of an [Excerpt], by offsets from its start.
type Span struct {
	Start, End int64
}

// An Excerpt is a line or a record, of any length. It is valid only while it is
// being visited.
type Excerpt struct {
	Position       // of a line's start
	Selected int64 // how many lines or records: 0 for context, over 1 for a run
	Adjacent bool  // it follows the one visited last, with no line between

	// Spans cover the matches, in order. Those that touch are joined, and a line
	// or record has no more than maxSpans.
	Spans []Span

	from, to int64
	keeper   *keeper
}

// maxSpans bounds the memory for a line's spans, at far more than a screen shows.
const maxSpans = 1 << 14

// addSpan appends the next span, or joins it to the last.
func addSpan(spans []Span, span Span) []Span {
	if n := len(spans); n > 0 && span.Start <= spans[n-1].End {
		spans[n-1].End = max(spans[n-1].End, span.End)
	} else if n < maxSpans {
		spans = append(spans, span)
	}
	return spans
}

// Each calls visit with the text, line end included, in pieces, until it
// returns false. If the text cannot be read again, the scan ends with that error.
func (e *Excerpt) Each(visit func(piece []byte) bool) {
	e.keeper.each(e.from, e.to, visit)
}

// WriteTo writes the text, line end included.
func (e *Excerpt) WriteTo(w io.Writer) (written int64, err error) {
	e.Each(func(piece []byte) bool {
		var n int
		n, err = w.Write(piece)
		written += int64(n)
		return err == nil
	})
	return written, err
}

// A keeper gives any part of a stream that is in view or has been kept.
type keeper struct {
	spool spool.Spool
	view  []byte
	start int64 // of view
	err   error
}

// reset starts another stream. Unless it is nil, reread gives that again.
func (k *keeper) reset(reread io.ReaderAt) {
	k.spool.Reset(reread)
	k.view, k.start, k.err = nil, 0, nil
}

func (k *keeper) each(from, to int64, visit func([]byte) bool) {
	if k.err == nil {
		k.err = k.spool.Each(from, to, k.view, k.start, visit)
	}
}

// keep holds the stream from an offset on, beyond the life of the view.
func (k *keeper) keep(from int64) bool {
	if k.err == nil {
		k.err = k.spool.Keep(from, k.view, k.start)
	}
	return k.err == nil
}

// close ends the stream of a scan, whose error gives way to the keeper's own.
func (k *keeper) close(selected int64, scanErr error) (int64, error) {
	_ = k.spool.Close() // nothing in it is needed any more
	return selected, cmp.Or(k.err, scanErr)
}
