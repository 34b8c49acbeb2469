package stream

import (
	"bytes"
	"io"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// A window is one block of the text, after the history that its matches may
// reach back into. Offsets count from the start of the text.
type window struct {
	text  []byte
	start int64 // the offset of text[0]
	fresh int64 // the offset of the block

	ticket int64 // the block's place in the order
	read   int   // bytes of input that the block took
	err    error // what follows the text: io.EOF, a fault, or nil for more
	paused bool  // err does not end the text, only this search of it
	void   bool  // err came before even the history was read

	// These serve FASTA and FASTQ.
	batch   fastx.Batch
	record  int     // the index in batch.Records last asked for
	raw     *window // the block of the input that the text was parsed from
	parsing bool    // there is more to parse in it
}

func (w *window) end() int64 { return w.start + int64(len(w.text)) }

// endWith records the error of the window's read. In a text that is resumed, even
// a fault is only a pause: what it cut short can be searched another time.
func (w *window) endWith(err error, resumed bool) {
	w.err, w.paused = err, resumed && err != nil && err != io.EOF
}

// final reports whether the text ends with the window.
func (w *window) final() bool { return w.err != nil && !w.paused }

func (w *window) slice(from, to int64) []byte { return w.text[from-w.start : to-w.start] }

// charStart returns the start of the character that holds the byte at offset.
func (w *window) charStart(offset int64) int64 {
	return w.start + int64(chars.Start(w.text, int(offset-w.start)))
}

// lineEnd returns the offset of the next newline, or else the window's end.
func (w *window) lineEnd(from int64) int64 {
	if i := bytes.IndexByte(w.slice(from, w.end()), '\n'); i >= 0 {
		return from + int64(i)
	}
	return w.end()
}

// endsLine reports whether a match in lines is stretched over a run of them. One
// from an earlier block is not, whatever a rewritten file now shows at its end.
func (w *window) endsLine(m *automaton.Match) bool {
	return m.Start >= w.fresh && w.text[m.End-1-w.start] == '\n'
}

// recordAt returns the record in which a match starts. A record's end settles
// all its matches, so the batch always has it.
func (w *window) recordAt(offset int64) *fastx.Record {
	records := w.batch.Records
	for w.record+1 < len(records) && records[w.record+1].Start <= offset {
		w.record++
	}
	for records[w.record].Start > offset {
		w.record--
	}
	return &records[w.record]
}

// closedRecords returns the offset before which all text belongs to records
// that no later batch will list.
func (w *window) closedRecords() int64 {
	records := w.batch.Records
	if n := len(records); n > 0 && records[n-1].RawEnd == fastx.Open {
		return records[n-1].Start
	}
	return w.end()
}
