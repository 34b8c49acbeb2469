package stream

import (
	"math"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/bases"
)

// A Hit is a match, with its text. It and its slices are valid only until the
// search goes on, and must not be changed.
type Hit struct {
	// Start and End count the input's own bytes, once it is decompressed. In a
	// sequence they count from the start of the record, on the forward strand.
	automaton.Match

	// Record is the header up to its first blank, or nil in text.
	Record []byte

	// Text is what matched, between its flanks. All three read along the strand
	// of the match.
	Before, Text, After []byte

	// Line is how many line ends come before Start, if they are counted.
	Line int64
}

// Matches selects the matches.
func (s *Scanner) Matches(in *Input, visit func(*Hit) bool) (selected int64, err error) {
	j, err := s.begin(in, nil, matches)
	if err != nil {
		return 0, err
	}
	s.hits.reset(&s.opt, &j.part, &j.tally, visit)
	if in.resumed {
		s.hits.selector = &j.selector
	}
	if visit == nil {
		j.counter = &s.hits
	}
	return s.run(j, &s.hits)
}

type hitSink struct {
	visit    func(*Hit) bool
	part     *part
	tally    *tally
	selector *selector // unless nil, the input wants bookmarks
	flanks   flanks
	cursor   cursor
	hit      Hit
	reversed []byte
}

func (s *hitSink) reset(opt *Options, p *part, t *tally, visit func(*Hit) bool) {
	*s = hitSink{visit: visit, part: p, tally: t, flanks: newFlanks(opt, p), cursor: newCursor(opt, p), reversed: s.reversed}
}

func (s *hitSink) match(w *window, m *automaton.Match) bool {
	h := &s.hit
	if s.flanks.sequences {
		record := w.recordAt(m.Start)
		h.Record, h.Start = record.Name, m.Start-record.Start
		h.End = h.Start + m.End - m.Start
	} else {
		s.cursor.advance(w, m.Start)
		h.Start, h.Line = s.cursor.Offset, s.cursor.Line
		if h.Start < s.part.from || h.Start >= s.part.to {
			return h.Start < s.part.to
		}
		h.End = h.Start + s.cursor.length(w.slice(m.Start, m.End))
	}
	if s.tally.selected++; s.visit == nil {
		return s.tally.left() > 0
	}
	h.Pattern, h.Mismatches, h.Reverse = m.Pattern, m.Mismatches, m.Reverse
	if s.flanks.size == 0 && !m.Reverse {
		h.Text = w.slice(m.Start, m.End)
	} else {
		h.Before, h.Text, h.After = s.flanked(w, m)
	}
	return s.visit(h) && s.tally.left() > 0
}

// plain reports whether a hit is just its match, at a fixed distance.
func (s *hitSink) plain() bool {
	return s.visit != nil && !s.flanks.sequences && s.flanks.size == 0 &&
		!s.cursor.countLines && s.cursor.measure == nil && s.part.to == math.MaxInt64
}

// matchPlain is match for a batch, in a sink that is plain.
func (s *hitSink) matchPlain(w *window, matches []automaton.Match) bool {
	h, shift := &s.hit, s.cursor.Offset-s.cursor.at
	h.Line = s.cursor.Line
	visit, text, at := s.visit, w.text, w.start
	matches = matches[:min(int64(len(matches)), s.tally.left())]
	for i := range matches {
		m := &matches[i]
		h.Start, h.End, h.Pattern, h.Mismatches = m.Start+shift, m.End+shift, m.Pattern, m.Mismatches
		if h.Text = text[m.Start-at : m.End-at]; !visit(h) {
			s.tally.selected += int64(i + 1)
			return false
		}
	}
	s.tally.selected += int64(len(matches))
	return s.tally.left() > 0
}

// flanked returns a match and its flanks, as read along its own strand.
func (s *hitSink) flanked(w *window, m *automaton.Match) (before, match, after []byte) {
	from := s.flanks.before(w, m)
	to, _ := s.flanks.after(w, m)
	text, start := w.slice(from, to), m.Start-from
	if m.Reverse {
		s.reversed = append(s.reversed[:0], text...)
		bases.ReverseComplement(s.reversed)
		text, start = s.reversed, to-m.End
	}
	end := start + m.End - m.Start
	return text[:start], text[start:end], text[end:]
}

func (s *hitSink) leave(w *window, horizon int64) bool {
	if s.flanks.sequences || w.final() && s.selector == nil {
		return true
	}
	if horizon > s.cursor.at {
		if s.cursor.measure != nil {
			horizon = max(w.charStart(horizon), s.cursor.at)
		}
		s.cursor.advance(w, horizon)
	}
	if s.selector != nil {
		s.part.bookmark = s.selector.bookmark(&s.cursor)
	}
	return true
}
