package stream

import (
	"cmp"
	"errors"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// A Field is the part of a record that is searched.
type Field uint8

const (
	// InSequence needs a set of kind [automaton.Sequence].
	InSequence = Field(fastx.Sequence)

	// InName searches the first word of the header as a line of text. If it ends
	// in "/1" or "/2", a second line has it without those. So a set whose boundary
	// is [automaton.WholeLine] picks records by name.
	InName = Field(fastx.Name)

	// InHeader searches the header as a line of text, less its '>' or '@' and the
	// blanks at its ends.
	InHeader = Field(fastx.Header)
)

// Records selects the records of FASTA or FASTQ that hold a match, and gives
// them as they are written. One that a fault cuts short is given as far as it goes.
func (s *Scanner) Records(in *Input, visit func(*Excerpt) bool) (selected int64, err error) {
	j, err := s.beginRecords(in, nil, records)
	if err != nil {
		return 0, err
	}
	s.records.visit = visit
	return s.runRecords(j)
}

// Pairs selects the pairs of reads of which either has a match, or with
// [Options.Invert] neither. The mates come from two inputs, or if second is nil
// they follow each other in first. Their names must agree, less a last "/1",
// "/2", ".1" or ".2".
//
// A pair is given whole or not at all: a read that is damaged, or has no mate,
// ends the search with an error. A fault in second is a [*MateError].
func (s *Scanner) Pairs(first, second *Input, visit func(first, second *Excerpt) bool) (selected int64, err error) {
	j, err := s.beginRecords(first, second, pairs)
	if err != nil {
		return 0, err
	}
	s.records.visitPair = visit
	return s.runRecords(j)
}

// A MateError is a fault in the second input of [Scanner.Pairs].
type MateError struct{ Err error }

func (e *MateError) Error() string { return "second input: " + e.Err.Error() }
func (e *MateError) Unwrap() error { return e.Err }

func (s *Scanner) beginRecords(in, mates *Input, selects unit) (*job, error) {
	switch sequences := s.set.Kind() == automaton.Sequence; {
	case s.opt.In > InHeader:
		return nil, errors.New("unknown field of a record")
	case s.opt.In == InSequence && !sequences:
		return nil, errNotSequenceSet
	case s.opt.In != InSequence && (sequences || !s.set.WithinLine() || s.opt.Circular):
		return nil, errors.New("names and headers need a set of text or bytes that is compiled WithinLine, and are not circular")
	case mates == in:
		return nil, errors.New("the two inputs of pairs are one: interleaved reads need no second")
	}
	if mates != nil {
		if err := mates.prepare(); err != nil {
			return nil, &MateError{err}
		}
	}
	j, err := s.begin(in, mates, selects)
	if err != nil {
		return nil, err
	}
	if s.records == nil {
		s.records = new(recordSink)
	}
	s.records.reset(&s.opt, j, selects == pairs)
	return j, nil
}

// holdsFASTQ reports whether there is an input, and it is FASTQ. That tells the
// format of pairs whose first input is empty.
func (in *Input) holdsFASTQ() bool {
	if in == nil {
		return false
	}
	content, _ := in.Detect() // its error comes from the search
	return content.Format == FASTQ
}

func (s *Scanner) runRecords(j *job) (selected int64, err error) {
	out := s.records
	out.shows = out.visit != nil || out.visitPair != nil
	out.wantsSpans = s.opt.Spans && out.shows
	j.oneALine = !out.wantsSpans && out.eachPattern == nil
	j.nameless = !out.paired && !out.wantsSpans
	selected, err = out.keeper.close(s.run(j, out))
	return selected, cmp.Or(out.err, err)
}
