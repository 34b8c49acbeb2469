package scan

import (
	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/spool"
)

// Records calls visit with each selected record, as it is written in the input,
// until it returns false.
func (s *Scanner) Records(in Input, want Excerpts, visit func(*Excerpt) bool) error {
	out := &recordSink{Excerpts: want, visit: visit, keeper: keeper{spool: spool.New(in.At)}}
	out.excerpt = Excerpt{Selected: 1, keeper: &out.keeper}
	return out.keeper.close(s.run(&job{Input: &in, keepRaw: !want.CountOnly}, out))
}

type recordSink struct {
	Excerpts
	visit   func(*Excerpt) bool
	keeper  keeper
	excerpt Excerpt

	next    int  // the first record of the batch that has not been judged
	matched bool // whether it holds a match
}

func (s *recordSink) match(w *window, m *automaton.Match) bool {
	for record := w.recordAt(m.Start); &w.batch.Records[s.next] != record; {
		if !s.judge(w) {
			return false
		}
	}
	first := !s.matched
	s.matched = true
	return !first || !s.early() || s.emit()
}

// early reports whether a record is visited at its first match.
func (s *recordSink) early() bool { return s.CountOnly && !s.Invert }

func (s *recordSink) leave(w *window, _ int64) bool {
	b := &w.batch
	for s.next < len(b.Records) && (b.Records[s.next].RawEnd != fastx.Open || w.final()) {
		if !s.judge(w) {
			return false
		}
	}
	s.next = 0 // an open record heads the next batch
	s.keeper.view, s.keeper.start = b.Raw, b.RawStart
	return s.CountOnly || w.final() || s.keeper.keep(w.unfinished)
}

// judge deals with the next record, which is over or cut short by a fault.
func (s *recordSink) judge(w *window) bool {
	b := &w.batch
	record, selected := &b.Records[s.next], s.matched != s.Invert
	s.next, s.matched = s.next+1, false
	if !selected || s.early() {
		return true
	}
	s.keeper.view, s.keeper.start = b.Raw, b.RawStart
	s.excerpt.from, s.excerpt.to = record.RawStart, min(record.RawEnd, b.RawStart+int64(len(b.Raw)))
	return s.emit()
}

func (s *recordSink) emit() bool {
	s.Limit--
	return s.visit(&s.excerpt) && s.keeper.err == nil && s.Limit > 0
}
