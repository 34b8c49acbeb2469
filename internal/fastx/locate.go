package fastx

import (
	"bytes"
	"iter"
)

// A Run is a stretch of a field that is written in one piece.
type Run struct {
	Start, End int64 // in the field
	RawStart   int64 // in the record as written
}

// A Locator finds a field again in one record as it is written. It does not know
// where the field ends, and takes whatever follows for more of it.
type Locator struct {
	Format Format
	Field  Field

	state    state
	midLine  bool
	position int64 // in the field
	offset   int64 // in the record
}

// Runs returns the runs in the next piece of the record.
func (l *Locator) Runs(piece []byte) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for len(piece) > 0 {
			n, inField := l.next(piece)
			run := Run{l.position, l.position + int64(n), l.offset}
			piece, l.offset = piece[n:], l.offset+int64(n)
			if inField {
				if l.position = run.End; !yield(run) {
					return
				}
			}
		}
	}
}

// next returns how many bytes at the start of text are all in the field or all not.
func (l *Locator) next(text []byte) (n int, inField bool) {
	switch c := text[0]; {
	case l.state == beforeHeader && l.Field != Sequence:
		l.state = beforeName
		return 1, false
	case l.state == inName || l.state == beforeName && !isBlank(c):
		l.state = inName
		return len(text), true
	case isLineEnd(c):
		l.state, l.midLine = inSequence, false
		return 1, false
	case isBlank(c):
		l.midLine = true
		return 1, false
	case l.state != inSequence || !l.midLine && (c == commentMark || l.Format == FASTA && isNoteMark(c)):
		l.state = inRemark
		return lengthBefore(text, "\r\n"), false
	}
	l.midLine = true
	return lengthBefore(text, " \t\r\n"), true
}

func lengthBefore(text []byte, stops string) int {
	if i := bytes.IndexAny(text, stops); i >= 0 {
		return i
	}
	return len(text)
}
