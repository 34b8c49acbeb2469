package scan

import (
	"io"
	"sync/atomic"
	"unsafe"

	"github.com/kmpgrep/kmpgrep/automaton"
)

const (
	// heldMatches is how many matches a worker finds ahead of its turn: all
	// that a block of prose has of its commonest word.
	heldMatches    = 4096
	heldMatchBytes = heldMatches * int64(unsafe.Sizeof(automaton.Match{}))
)

// A job is the scan of one input. Its selector and err belong to the worker
// whose turn it is.
type job struct {
	*Input
	keepRaw  bool // the sink needs the records as they are written
	oneALine bool // it needs only the first match of a line

	source   source
	selector *selector
	turns    turns
	replay   int
	eager    bool // end the matcher after each block, for [Options.Any]

	over atomic.Bool
	err  error
}

func (j *job) finish(err error) {
	if err != io.EOF {
		j.err = err
	}
	j.over.Store(true)
	if j.Unblock != nil {
		j.Unblock()
	}
}

// A worker searches the blocks that fall to it.
type worker struct {
	*job
	window  window
	matcher *automaton.Matcher
	fed     int64 // the offset at which the matcher can go on, or -1
	lineEnd int64 // with oneALine, that of the last match held
	found   []automaton.Match
	hasTurn bool
}

func newWorker(set *automaton.Set, windowSize int) *worker {
	w := &worker{
		window: window{text: make([]byte, 0, windowSize)},
		found:  make([]automaton.Match, 0, heldMatches),
	}
	w.matcher = set.NewMatcher(w.hold)
	return w
}

// work is the scan loop.
func (w *worker) work(j *job) {
	w.job, w.fed = j, -1
	for !w.over.Load() && w.source.next(&w.window) {
		if !w.window.void {
			w.search()
		}
		w.deliver()
		if !w.over.Load() {
			w.leave()
		}
		w.hasTurn = false
		w.turns.pass(w.window.ticket)
	}
	w.job = nil
}

// search feeds the block to the matcher. If that has not seen the text just
// before, it starts far enough back to find all that is still owed, and the
// selector drops what it finds again.
func (w *worker) search() {
	win := &w.window
	from, to := win.fresh, win.end()
	if w.fed != from {
		from = win.charStart(max(from-int64(w.replay), win.start))
		w.matcher.Reset(from)
	}
	w.fed, w.lineEnd = to, 0
	if w.eager && !win.final() {
		if !w.selector.Bytes {
			to = max(win.charStart(to), from) // the rest of a cut character may follow
		}
		w.fed = -1
	}
	if w.matcher.Feed(win.slice(from, to)) && (w.eager || win.final()) {
		w.matcher.End()
	}
}

func (w *worker) hold(m automaton.Match) bool {
	if w.oneALine {
		if m.Start < w.lineEnd {
			return true
		}
		w.lineEnd = w.window.lineEnd(m.End)
	}
	// A copy of the whole would load in wide words what was just stored in
	// narrow ones, which stalls the CPU for longer than finding the match took.
	w.found = w.found[:len(w.found)+1]
	held := &w.found[len(w.found)-1]
	held.Start, held.End, held.Pattern, held.Mismatches, held.Reverse = m.Start, m.End, m.Pattern, m.Mismatches, m.Reverse
	return len(w.found) < cap(w.found) || w.deliver()
}

// deliver waits for the block's turn and passes on the matches found so far.
// It returns false if no more of this block are wanted.
func (w *worker) deliver() bool {
	if !w.hasTurn {
		w.turns.await(w.window.ticket)
		w.hasTurn = true
	}
	found := w.found
	w.found = found[:0]
	if w.over.Load() {
		return false
	}
	switch w.selector.take(&w.window, found) {
	case stalled:
		w.fed = -1
		return false
	case enough:
		w.finish(nil)
		return false
	default:
		return true
	}
}

// leave ends the block's turn, and the job if nothing follows.
func (w *worker) leave() {
	win := &w.window
	if win.void {
		w.finish(win.err)
		return
	}
	settled := w.matcher.Settled()
	if w.eager { // the matcher gave up its partial matches, and the next finds them again
		settled = win.end() - int64(w.replay)
	}
	more := w.selector.leave(win, settled)
	more = (w.Progress == nil || w.Progress(win.read)) && more
	switch {
	case !more:
		w.finish(nil)
	case win.final():
		w.finish(win.err)
	}
}
