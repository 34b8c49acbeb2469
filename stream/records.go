package stream

import (
	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// Records selects the records of FASTA or FASTQ that hold a match, and gives
// them as they are written.
func (s *Scanner) Records(in *Input, visit func(*Excerpt) bool) (selected int64, err error) {
	if s.set.Kind() != automaton.Sequence {
		return 0, errNotSequenceSet
	}
	j, err := s.begin(in, records)
	if err != nil {
		return 0, err
	}
	if s.records == nil {
		s.records = new(recordSink)
	}
	out := s.records
	*out = recordSink{invert: s.opt.Invert, visit: visit, tally: &j.tally, keeper: out.keeper}
	out.keeper.reset(j.part.byOffset())
	out.excerpt = Excerpt{Selected: 1, keeper: &out.keeper}
	j.keepRaw = visit != nil
	return out.keeper.close(s.run(j, out))
}

type recordSink struct {
	invert  bool
	visit   func(*Excerpt) bool // nil to count
	tally   *tally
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

// early reports whether a record is counted at its first match.
func (s *recordSink) early() bool { return s.visit == nil && !s.invert }

func (s *recordSink) leave(w *window, _ int64) bool {
	b := &w.batch
	for s.next < len(b.Records) && (b.Records[s.next].RawEnd != fastx.Open || w.final()) {
		if !s.judge(w) {
			return false
		}
	}
	s.next = 0 // an open record heads the next batch
	s.keeper.view, s.keeper.start = b.Raw, b.RawStart
	return s.visit == nil || w.final() || s.keeper.keep(w.unfinished)
}

// judge deals with the next record, which is over or cut short by a fault.
func (s *recordSink) judge(w *window) bool {
	b := &w.batch
	record, selected := &b.Records[s.next], s.matched != s.invert
	s.next, s.matched = s.next+1, false
	if !selected || s.early() {
		return true
	}
	s.keeper.view, s.keeper.start = b.Raw, b.RawStart
	s.excerpt.from, s.excerpt.to = record.RawStart, min(record.RawEnd, b.RawStart+int64(len(b.Raw)))
	return s.emit()
}

func (s *recordSink) emit() bool {
	s.tally.selected++
	return (s.visit == nil || s.visit(&s.excerpt)) && s.keeper.err == nil && s.tally.left() > 0
}
