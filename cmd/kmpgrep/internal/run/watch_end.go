package run

import (
	"bytes"
	"io"

	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
)

// maxLastLine is the most that an idle file keeps of its text.
const maxLastLine = 4 << 10

// A lastLine is the unfinished end of a text, with any lines of context before it.
// A truncation would leave no other copy.
type lastLine struct {
	place checkpoint.Place
	text  []byte
}

// readEnd returns the end of a text, in a buffer of the watcher's. It is taken before
// the search, whose rows may be the cue for a truncation.
func (w *watcher) readEnd(text *io.SectionReader) []byte {
	if w.end == nil {
		w.end = make([]byte, maxLastLine)
	}
	n, _ := text.ReadAt(w.end, max(text.Size()-maxLastLine, 0)) // the search reports the cause
	return w.end[:n]
}

// keepLastLine returns the last size bytes of end, if they are an unfinished line.
func keepLastLine(end []byte, size int64, at checkpoint.Place) *lastLine {
	if size <= 0 || size > int64(len(end)) || end[len(end)-1] == '\n' {
		return nil
	}
	return &lastLine{at, bytes.Clone(end[len(end)-int(size):])}
}

// ReadAt gives the line at its offset, and blanks before it.
func (l *lastLine) ReadAt(p []byte, offset int64) (int, error) {
	blanks := int(min(max(l.place.Offset-offset, 0), int64(len(p))))
	for i := range blanks {
		p[i] = ' '
	}
	return blanks + copy(p[blanks:], l.text[max(offset-l.place.Offset, 0):]), nil
}

// Release implements [follow.Reader].
func (w *watcher) Release(entry *checkpoint.Entry) {
	t := w.tracks[entry]
	if t == nil {
		return
	}
	delete(w.tracks, entry)
	var err error
	switch l := t.rest; {
	case t.flow != nil && (t.sequences || w.state != nil && entry.Searched()):
		err = t.flow.finish(errStopped)
	case t.flow != nil:
		if err = t.flow.finish(io.EOF); t.content.Compressed {
			err = nil // its writer need not have finished
		}
	case l != nil && !entry.Searched():
		t.reached = headSize // whose blanks need no advice
		text := io.NewSectionReader(l, 0, l.place.Offset+int64(len(l.text)))
		err = w.resume(w.searcher, t, text, l.place, false, func(checkpoint.Place) {})
	}
	if err != nil {
		w.Fail(t.file, err)
	}
	if w.search.over() {
		w.stop()
	}
}

// freeze reports whether an entry's text has an end that only waits for more, and
// makes that the end for good.
func (w *watcher) freeze(entry *checkpoint.Entry) bool {
	t := w.tracks[entry]
	if t == nil || t.flow != nil || t.unsettled <= 0 || t.reached <= entry.Place().Offset {
		return false
	}
	t.frozen = true
	return true
}
