package scan

import (
	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/bases"
)

// A Hit is a selected match. It is valid only while it is being visited.
type Hit struct {
	// Position is that of the start. In a sequence it counts from the start of
	// the record.
	Position
	Record []byte // the record's name

	Pattern    int
	Mismatches int
	Reverse    bool

	match  *automaton.Match
	window *window
	sink   *hitSink
}

// End returns the offset just after the match.
func (h *Hit) End() int64 {
	if h.sink.flanks.sequences {
		return h.Offset + h.match.End - h.match.Start
	}
	return h.Offset + h.sink.cursor.length(h.window.slice(h.match.Start, h.match.End))
}

// Text returns the match and its flanks, as read along its own strand.
func (h *Hit) Text() (before, match, after []byte) {
	s, w, m := h.sink, h.window, h.match
	if s.flanks.size == 0 && !h.Reverse {
		return nil, w.slice(m.Start, m.End), nil
	}
	from := s.flanks.before(w, m)
	to, _ := s.flanks.after(w, m)
	text, start := w.slice(from, to), m.Start-from
	if h.Reverse {
		s.reversed = append(s.reversed[:0], text...)
		bases.ReverseComplement(s.reversed)
		text, start = s.reversed, to-m.End
	}
	end := start + m.End - m.Start
	return text[:start], text[start:end], text[end:]
}

// Matches calls visit with each selected match until it returns false. A fault
// in the input is returned after the matches before it.
func (s *Scanner) Matches(in Input, visit func(*Hit) bool) error {
	out := &hitSink{visit: visit, flanks: newFlanks(&s.opt, &in), cursor: newCursor(&s.opt, &in)}
	out.hit.sink = out
	return s.run(&job{Input: &in}, out)
}

type hitSink struct {
	visit    func(*Hit) bool
	flanks   flanks
	cursor   cursor
	hit      Hit
	reversed []byte
}

func (s *hitSink) match(w *window, m *automaton.Match) bool {
	h := &s.hit
	h.match, h.window = m, w
	h.Pattern, h.Mismatches, h.Reverse = m.Pattern, m.Mismatches, m.Reverse
	if s.flanks.sequences {
		record := w.recordAt(m.Start)
		h.Record, h.Offset = record.Name, m.Start-record.Start
	} else {
		s.cursor.advance(w, m.Start)
		h.Position = s.cursor.Position
	}
	return s.visit(h)
}

func (s *hitSink) leave(w *window, horizon int64) bool {
	if !s.flanks.sequences && horizon > s.cursor.at {
		s.cursor.advance(w, max(w.charStart(horizon), s.cursor.at))
	}
	return true
}
