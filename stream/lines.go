package stream

import (
	"errors"
	"math"

	"github.com/kmpgrep/kmpgrep/automaton"
)

var errNotWithinLine = errors.New("lines need a set of text or bytes that is compiled WithinLine")

// Lines selects the lines that hold a match, and gives them with their context.
// No match of the set may cross a line end.
func (s *Scanner) Lines(in *Input, visit func(*Excerpt) bool) (selected int64, err error) {
	j, err := s.beginLines(in, visit)
	if err != nil {
		return 0, err
	}
	if j.oneALine = !s.lines.wantsSpans; visit == nil {
		j.counter = s.lines
	}
	j.joinsLines = s.lines.takesRuns()
	return s.lines.keeper.close(s.run(j, s.lines))
}

// LineMatches selects lines as [Scanner.Lines] does, but gives the matches in
// them, as grep -o does.
func (s *Scanner) LineMatches(in *Input, visit func(*Hit) bool) (selected int64, err error) {
	if s.opt.Invert || s.opt.Flank > 0 || s.opt.Overlap == KeepIntersecting {
		return 0, errors.New("the matches of lines cannot be inverted, flanked or intersecting")
	}
	j, err := s.beginLines(in, nil)
	if err != nil {
		return 0, err
	}
	s.lines.early = false
	s.hits.reset(&s.opt, &j.part, &tally{limit: math.MaxInt64}, visit)
	return s.lines.keeper.close(s.run(j, lineHitSink{s.lines, &s.hits}))
}

// A lineHitSink gives the hits of the lines that are counted.
type lineHitSink struct {
	lines *lineSink
	hits  *hitSink
}

func (s lineHitSink) match(w *window, m *automaton.Match) bool {
	if !s.lines.match(w, m) {
		return false
	}
	s.lines.hits++
	return s.lines.hits <= s.lines.hitsBefore || s.hits.match(w, m)
}

func (s lineHitSink) leave(w *window, horizon int64) bool {
	more := s.lines.leave(w, horizon)
	s.lines.part.bookmark.Hits = max(s.lines.hits, s.lines.hitsBefore)
	return more && s.hits.leave(w, horizon)
}

func (s *Scanner) beginLines(in *Input, visit func(*Excerpt) bool) (*job, error) {
	if !s.set.WithinLine() || s.set.Kind() == automaton.Sequence {
		return nil, errNotWithinLine
	}
	j, err := s.begin(in, nil, lines)
	if err != nil {
		return nil, err
	}
	if s.lines == nil {
		s.lines = new(lineSink)
	}
	s.lines.reset(&s.opt, j, visit)
	return j, nil
}
