package stream

import (
	"slices"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// A painter finds where the matches of a record lie in it as it is written.
type painter struct {
	format fastx.Format
	field  fastx.Field

	spans   []Span // by positions in the field
	wrapped int64  // how far matches run over the end of a circle
}

func (p *painter) reset(format fastx.Format, in Field) {
	*p = painter{format: format, field: fastx.Field(in), spans: p.spans[:0]}
}

// add takes the record's next match.
func (p *painter) add(record *fastx.Record, m *automaton.Match) {
	origin := record.Start
	if second := origin + int64(len(record.Name)) + 1; p.field == fastx.Name && m.Start >= second {
		origin = second
	}
	if m.End > record.End {
		p.wrapped = max(p.wrapped, m.End-record.End)
	}
	p.spans = addSpan(p.spans, Span{m.Start - origin, min(m.End, record.End) - origin})
}

// paint ends the record, which is e, and gives that its spans if they are wanted.
// A match that is written on several lines has one in each.
func (p *painter) paint(e *Excerpt, wanted bool) {
	if p.wrapped > 0 {
		p.spans = slices.Insert(p.spans, 0, Span{0, p.wrapped})
	}
	spans := p.spans
	e.Spans, p.spans, p.wrapped = e.Spans[:0], p.spans[:0], 0
	if !wanted || len(spans) == 0 {
		return
	}
	locator := fastx.Locator{Format: p.format, Field: p.field}
	e.Each(func(piece []byte) bool {
		for run := range locator.Runs(piece) {
			for ; len(spans) > 0 && spans[0].Start < run.End; spans = spans[1:] {
				if from, to := max(spans[0].Start, run.Start), min(spans[0].End, run.End); from < to {
					e.Spans = addSpan(e.Spans, Span{run.RawStart + from - run.Start, run.RawStart + to - run.Start})
				}
				if spans[0].End > run.End {
					break
				}
			}
		}
		return len(spans) > 0
	})
}
