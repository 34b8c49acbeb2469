package stream

import (
	"bytes"
	"math"

	"github.com/kmpgrep/kmpgrep/automaton"
)

// A counter is a sink that needs only a number for the middle of a block. The
// two ends go the way of all matches, which takes care of the seams.
type counter interface {
	// middle returns what may be counted of a window, given how far back the
	// next will look. Like count, it is called out of turn.
	middle(w *window, replay int64) (from, to int64)

	// count feeds the middle to a matcher, and returns how much it selects.
	count(m *automaton.Matcher, middle []byte) int

	// pass takes the sink over a middle that is counted.
	pass(w *window, from, to int64)
}

// countMiddle searches the window from an offset through its middle, if it has
// one. It returns how far it got, and false if no more of the block is wanted.
func (w *worker) countMiddle(offset int64) (int64, bool) {
	win, j := &w.window, w.job
	if j.counter == nil || !j.selector.passesFirst() || j.tally.limit != math.MaxInt64 {
		return offset, true
	}
	from, to := j.counter.middle(win, int64(j.replay))
	if from >= to {
		return offset, true
	}
	if !w.matcher.Feed(win.slice(offset, from)) {
		return from, false
	}
	selected := j.counter.count(w.matcher, win.slice(from, to))
	if !w.deliver() {
		return to, false
	}
	j.counter.pass(win, from, to)
	j.tally.selected += int64(selected)
	return to, true
}

// middle leaves out every match that another block may find, or that lies
// outside the part.
func (s *hitSink) middle(w *window, replay int64) (from, to int64) {
	p := s.part
	from, to = max(w.fresh, p.lead), w.end()
	if p.to != math.MaxInt64 { // a shard
		if p.measure != nil {
			return 0, 0
		}
		from, to = max(from, p.from-p.origin.Offset), min(to, p.to-p.origin.Offset)
	}
	return from + replay, to - replay
}

func (*hitSink) count(m *automaton.Matcher, middle []byte) int { return m.Count(middle) }

func (*hitSink) pass(*window, int64, int64) {}

// middle is whole lines, as a line end settles all the matches before it.
func (*lineSink) middle(w *window, replay int64) (from, to int64) {
	from = w.lineEnd(w.fresh) + 1
	if to = w.end() - replay; from >= to {
		return 0, 0
	}
	return from, from + int64(bytes.LastIndexByte(w.slice(from, to), '\n')) + 1
}

func (s *lineSink) count(m *automaton.Matcher, middle []byte) int {
	if s.invert {
		return int(countLines(middle)) - m.CountLines(middle)
	}
	return m.CountLines(middle)
}

func (s *lineSink) pass(w *window, from, to int64) {
	s.advance(w, from) // goes on, as there is neither a limit nor a visit
	s.backlog.restart(to)
	s.begin(w, to)
}
