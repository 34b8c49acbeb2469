package stream

import (
	"io"
	"sync/atomic"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/turns"
)

// A job is the scan of one input. Its selector, tally and err belong to the
// worker whose turn it is.
type job struct {
	part part

	nameless   bool // the sink has no use for the names of records
	oneALine   bool // it needs only the first match of a line
	joinsLines bool // and takes lines in a row as one; see [worker.holdLine]
	eager      bool // end the matcher after each block, for [Options.Any]

	counter counter // the sink, if it only counts

	blocks       blocks // one of these
	streamBlocks streamBlocks
	fileBlocks   fileBlocks
	soleBlock    soleBlock
	recordBlocks *recordBlocks
	mateFiller   *mateFiller // of streamBlocks

	crew           crew
	turns          turns.Order
	replay, margin int

	selector selector
	tally    tally
	read     int64
	progress func(Progress) bool

	over atomic.Bool
	err  error
}

// A tally counts what a sink selects.
type tally struct {
	selected, limit int64
}

// left returns how many more may be selected.
func (t *tally) left() int64 { return t.limit - t.selected }

// A sink takes the selected matches. Its methods return false to end the scan.
type sink interface {
	match(w *window, m *automaton.Match) bool

	// leave is called last for each window. No match that is still to come
	// starts before horizon.
	leave(w *window, horizon int64) bool
}

func (j *job) reset(p part, limit int64) {
	j.part, j.tally, j.read, j.err = p, tally{limit: limit}, 0, nil
	j.nameless, j.oneALine, j.joinsLines, j.counter = false, false, false, nil
	j.over.Store(false)
}

// report tells of a block that took so many bytes. It returns false if that is
// to be the last.
func (j *job) report(read int) bool {
	j.read += int64(read)
	return j.progress == nil || j.progress(Progress{j.read, j.tally.selected, j.part.file.Done()})
}

// finish ends the job, and any read that another worker is waiting for.
func (j *job) finish(err error) {
	if !isEnd(err) {
		j.err = err
	}
	j.over.Store(true)
	j.part.file.Interrupt()
	if j.part.mates != nil {
		j.part.mates.file.Interrupt()
	}
}

// byOffset returns the text by its offsets, or nil unless a file holds it as it is.
func (p *part) byOffset() io.ReaderAt {
	if !p.plain() || p.transcoder != nil || p.mates != nil {
		return nil
	}
	return &p.file
}
