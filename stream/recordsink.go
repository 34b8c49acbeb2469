package stream

import (
	"fmt"
	"io"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// A recordSink judges records one by one, or two by two if they are paired.
type recordSink struct {
	invert, paired bool
	tally          *tally
	keeper         keeper
	err            error // the reads are out of step

	visit       func(*Excerpt) bool
	visitPair   func(first, second *Excerpt) bool
	shows       bool // either is there
	wantsSpans  bool
	eachPattern func(pattern int)

	next     int  // the first record of the batch that has not been judged
	mate     int  // its place in its pair
	matched  bool // whether it holds a match, or the mate before it does
	patterns patternSet
	name     []byte // of the mate before it
	excerpts [2]Excerpt
	painter  painter
}

func (s *recordSink) reset(opt *Options, j *job, paired bool) {
	s.patterns.clear()
	*s = recordSink{
		invert: opt.Invert, paired: paired, tally: &j.tally, eachPattern: opt.EachPattern,
		keeper: s.keeper, patterns: s.patterns, name: s.name, excerpts: s.excerpts, painter: s.painter,
	}
	s.keeper.reset(j.part.byOffset())
	s.painter.reset(j.part.records, opt.In)
	for i := range s.excerpts {
		s.excerpts[i] = Excerpt{Selected: 1, Spans: s.excerpts[i].Spans[:0], keeper: &s.keeper}
	}
}

// early reports whether a record is counted at its first match.
func (s *recordSink) early() bool {
	return !s.shows && !s.invert && !s.paired && s.eachPattern == nil
}

func (s *recordSink) match(w *window, m *automaton.Match) bool {
	record := w.recordAt(m.Start)
	if !s.judgeBefore(w, w.record) {
		return false
	}
	if s.eachPattern != nil {
		s.patterns.add(m.Pattern)
	}
	if s.wantsSpans {
		s.painter.add(record, m)
	}
	first := !s.matched
	s.matched = true
	return !first || !s.early() || s.choose()
}

func (s *recordSink) leave(w *window, _ int64) bool {
	b := &w.batch
	over := len(b.Records)
	if over > 0 && b.Records[over-1].RawEnd == fastx.Open && (s.paired || !w.final()) {
		over--
	}
	if !s.judgeBefore(w, over) {
		return false
	}
	s.next = 0 // an open record heads the next batch
	if w.err == io.EOF && s.mate == 1 {
		s.err = fastx.NoMateError(s.name)
	}
	if !s.shows || w.final() {
		return true
	}
	s.keeper.view, s.keeper.start = b.Raw, b.RawStart
	if s.mate == 1 {
		return s.keeper.keep(s.excerpts[0].from)
	}
	return s.keeper.keep(b.Unfinished)
}

// judgeBefore deals with the batch's records up to an index.
func (s *recordSink) judgeBefore(w *window, end int) bool {
	b := &w.batch
	s.keeper.view, s.keeper.start = b.Raw, b.RawStart
	for ; s.next < end; s.next++ {
		if !s.matched && !s.invert && !s.paired {
			s.next = end
			break
		}
		if !s.judge(&b.Records[s.next], b.RawEnd()) {
			return false
		}
	}
	return true
}

// judge deals with a record that is over, or that a fault has cut short at rawEnd.
func (s *recordSink) judge(record *fastx.Record, rawEnd int64) bool {
	e := &s.excerpts[s.mate]
	e.from, e.to = record.RawStart, min(record.RawEnd, rawEnd)
	if s.wantsSpans {
		s.painter.paint(e, !s.invert)
	}
	if s.paired {
		if s.mate = 1 - s.mate; s.mate == 1 {
			s.name = append(s.name[:0], record.Name...)
			return true
		}
		if !fastx.AreMates(s.name, record.Name) {
			s.err = fmt.Errorf("records %s and %s are not mates", fastx.ShowName(string(s.name)), fastx.ShowName(string(record.Name)))
			return false
		}
	}
	more := s.matched == s.invert || s.early() || s.choose()
	s.matched = false
	s.patterns.clear()
	return more
}

// choose selects the record or pair.
func (s *recordSink) choose() bool {
	s.tally.selected++
	for _, pattern := range s.patterns.list {
		s.eachPattern(int(pattern))
	}
	more := true
	if s.visit != nil {
		more = s.visit(&s.excerpts[0])
	} else if s.visitPair != nil {
		more = s.visitPair(&s.excerpts[0], &s.excerpts[1])
	}
	return more && s.keeper.err == nil && s.tally.left() > 0
}

// A patternSet is the numbers of some patterns.
type patternSet struct {
	list []int32
	bits []uint64
}

func (s *patternSet) add(pattern int) {
	word, bit := pattern/64, uint64(1)<<(pattern%64)
	if word >= len(s.bits) {
		s.bits = append(s.bits, make([]uint64, word+1-len(s.bits))...)
	}
	if s.bits[word]&bit == 0 {
		s.bits[word] |= bit
		s.list = append(s.list, int32(pattern))
	}
}

func (s *patternSet) clear() {
	for _, pattern := range s.list {
		s.bits[pattern/64] = 0
	}
	s.list = s.list[:0]
}
