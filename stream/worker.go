package stream

import (
	"runtime"
	"time"
	"unsafe"

	"github.com/kmpgrep/kmpgrep/automaton"
)

const (
	// heldMatches is how many matches a worker finds ahead of its turn: all
	// that a block of prose has of its commonest word.
	heldMatches    = 4096
	heldMatchBytes = heldMatches * int64(unsafe.Sizeof(automaton.Match{}))
	// fewMatches is the room for them while the input is small.
	fewMatches = 8

	yieldGap = 5 * time.Millisecond
)

// A worker searches the blocks that fall to it.
type worker struct {
	job     *job
	set     *automaton.Set
	matcher *automaton.Matcher
	window  window
	fed     int64 // the offset at which the matcher can go on, or -1
	found   []automaton.Match
	yielded time.Time
}

// work is the scan loop.
func (w *worker) work(set *automaton.Set, j *job) {
	if w.set != set {
		w.set, w.matcher = set, set.NewMatcher(w.hold)
	}
	w.job, w.fed, w.found = j, -1, w.found[:0]
	defer j.blocks.abandon(&w.window)
	for !j.over.Load() {
		asked := j.crew.now()
		if !j.blocks.next(&w.window) {
			return
		}
		read := j.crew.now()
		if !w.window.void {
			w.search()
		}
		w.deliver()
		if !j.over.Load() {
			w.leave()
		}
		j.turns.Finish(w.window.ticket)
		j.crew.pace(asked, read)
		w.yield()
	}
}

// yield comes before the runtime would preempt the goroutine, at 10 ms. In a system
// call that costs a change of threads. Elsewhere it takes a signal, whose handler
// brings the tables of the interrupted function into memory.
func (w *worker) yield() {
	if time.Since(w.yielded) > yieldGap {
		runtime.Gosched()
		w.yielded = time.Now()
	}
}

// search feeds the block to the matcher. If that has not seen the text just
// before, it starts far enough back to find all that is still owed, and the
// selector drops what it finds again.
func (w *worker) search() {
	win, j := &w.window, w.job
	from, to := win.fresh, win.end()
	if room := win.matchRoom(); room > cap(w.found) {
		w.found = make([]automaton.Match, 0, room)
	}
	if w.fed != from {
		from = win.charStart(max(from-int64(j.replay), win.start))
		w.matcher.Reset(from)
		if from > 0 { // the matcher takes that for the start of the text
			w.matcher.SkipTo(from + int64(j.margin))
		}
	}
	w.fed = to
	if j.eager && !win.final() {
		if w.set.Kind() == automaton.Text {
			to = max(win.charStart(to), from) // the rest of a cut character may follow
		}
		w.fed = -1
	}
	from, more := w.countMiddle(from)
	if more && w.matcher.Feed(win.slice(from, to)) && (j.eager || win.final()) {
		w.matcher.End()
	}
}

func (w *worker) hold(m automaton.Match) bool {
	if w.job.oneALine && !w.holdLine(&m) {
		return true
	}
	// A copy of the whole would load in wide words what was just stored in
	// narrow ones, which stalls the CPU for longer than finding the match took.
	w.found = w.found[:len(w.found)+1]
	held := &w.found[len(w.found)-1]
	held.Start, held.End, held.Pattern, held.Mismatches, held.Reverse = m.Start, m.End, m.Pattern, m.Mismatches, m.Reverse
	return len(w.found) < cap(w.found) || w.deliver()
}

// holdLine skips the rest of a match's line, and reports whether the match is
// still to be held. Where lines are joined, the first match of a run of them is
// stretched over it, through the last line end.
func (w *worker) holdLine(m *automaton.Match) bool {
	win := &w.window
	if !w.job.joinsLines || m.Start < win.fresh {
		w.matcher.SkipTo(win.lineEnd(m.End))
		return true
	}
	run, end := m, int64(-1)
	if n := len(w.found); n > 0 && win.endsLine(&w.found[n-1]) {
		run, end = &w.found[n-1], win.lineEnd(w.found[n-1].End)
	}
	if end < m.Start {
		run, end = m, win.lineEnd(m.End)
	}
	if w.matcher.SkipTo(end); end == win.end() {
		return true
	}
	run.End = end + 1
	return run == m
}

// deliver waits for the block's turn and passes on the matches found so far.
// It returns false if no more of this block are wanted.
func (w *worker) deliver() bool {
	j, found := w.job, w.found
	j.turns.Await(w.window.ticket)
	w.found = found[:0]
	if j.over.Load() {
		return false
	}
	switch j.selector.take(&w.window, found) {
	case stalled:
		w.fed = -1
		return false
	case enough:
		j.finish(nil)
		return false
	default:
		return true
	}
}

// leave ends the block's turn, and the job if nothing follows.
func (w *worker) leave() {
	win, j := &w.window, w.job
	if win.void {
		j.finish(win.err)
		return
	}
	settled := w.matcher.Settled()
	if j.eager { // the matcher gave up its partial matches, and the next finds them again
		settled = win.end() - int64(j.replay)
	}
	more := j.selector.leave(win, settled)
	switch more = j.report(win.read) && more; {
	case !more:
		j.finish(nil)
	case win.err != nil:
		j.finish(win.err)
	}
}

// matchRoom returns how many matches are worth holding for the window.
func (w *window) matchRoom() int {
	if cap(w.text) < defaultBlockSize/8 {
		return fewMatches
	}
	return heldMatches
}
