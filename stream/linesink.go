package stream

import (
	"bytes"
	"math"

	"github.com/kmpgrep/kmpgrep/automaton"
)

// A lineSink finds the lines around the matches. It passes over the others in
// bulk unless they are selected or are context.
type lineSink struct {
	invert, runs bool
	wantsSpans   bool
	early        bool // a line is counted at its first match
	anyOne       bool // it is no limit that ends the search
	after        int64

	visit   func(*Excerpt) bool // nil to count
	part    *part
	tally   *tally
	keeper  keeper
	cursor  cursor
	backlog backlog
	excerpt Excerpt

	// The current line is the first that has not been judged.
	start    int64
	position Position
	searched int64 // it has no line end before this offset
	matched  bool
	spans    []Span

	hits, hitsBefore int64 // in it for [Scanner.LineMatches]: those met, and those an earlier search gave

	owed    int64 // lines of context still due after the last one selected
	visited int64 // the end of the last line visited
}

func (s *lineSink) reset(opt *Options, j *job, visit func(*Excerpt) bool) {
	p := &j.part
	*s = lineSink{
		invert: opt.Invert, anyOne: opt.Any, runs: opt.Runs || visit == nil, visit: visit, part: p, tally: &j.tally,
		keeper: s.keeper, cursor: newCursor(opt, p), position: p.origin.Position, spans: s.spans[:0], visited: -1, hitsBefore: p.origin.Hits,
	}
	s.keeper.reset(p.byOffset())
	s.excerpt.keeper, s.backlog.keeper = &s.keeper, &s.keeper
	if visit == nil {
		// The end of a line is worth waiting for where a later search starts there.
		s.early = !opt.Invert && (opt.Any || !p.resumed && (opt.Limit == 0 || !p.plain()))
		return
	}
	s.wantsSpans, s.backlog.size, s.after, s.owed = opt.Spans, opt.Before, opt.After, min(p.origin.Context, opt.After)
	if p.origin.Adjacent {
		s.visited = 0
	}
}

// takesRuns reports whether matching lines in a row can be judged as one.
func (s *lineSink) takesRuns() bool {
	return s.runs && s.visit != nil && s.after == 0 && s.backlog.size == 0 && s.tally.limit == math.MaxInt64
}

func (s *lineSink) match(w *window, m *automaton.Match) bool {
	if m.Start < s.start { // found again at a seam, in a run that is judged
		return true
	}
	if !s.advance(w, m.Start) {
		return false
	}
	if w.endsLine(m) {
		s.matched = true
		return s.judge(w, m.End, countLines(w.slice(m.Start, m.End)))
	}
	if s.wantsSpans {
		s.spans = addSpan(s.spans, Span{m.Start - s.start, m.End - s.start})
	}
	first := !s.matched
	s.matched = true
	return !first || !s.early || s.choose(m.End, 1)
}

// leave judges every whole line of the window, as a line end settles all the
// matches before it.
func (s *lineSink) leave(w *window, _ int64) bool {
	if w.final() && !s.matched && !s.invert && s.owed == 0 && !s.part.resumed {
		return true // no line is left that could be given
	}
	if !s.advance(w, w.end()) {
		return false
	}
	if w.final() && s.start < w.end() && !s.judge(w, w.end(), 1) {
		return false
	}
	if s.part.resumed {
		s.part.bookmark = Bookmark{Position: s.backlogPosition(), Context: s.owed, Adjacent: s.visited == s.backlog.start}
	}
	if w.final() {
		return true
	}
	s.cursor.advance(w, w.end())
	return s.visit == nil || s.keeper.keep(s.backlog.start)
}

// advance judges the lines that end before an offset.
func (s *lineSink) advance(w *window, to int64) bool {
	s.keeper.view, s.keeper.start = w.text, w.start
	for s.searched < to {
		text := w.slice(s.searched, to)
		i := bytes.IndexByte(text, '\n')
		switch {
		case i < 0:
			s.searched = to
		case s.runs && s.invert && !s.matched && int64(len(text)) <= s.tally.left():
			if !s.judge(w, s.searched+int64(bytes.LastIndexByte(text, '\n'))+1, countLines(text)) {
				return false
			}
		case s.matched || s.invert || s.owed > 0:
			if !s.judge(w, s.searched+int64(i)+1, 1) {
				return false
			}
		default:
			s.skip(w, s.searched+int64(bytes.LastIndexByte(text, '\n'))+1)
		}
	}
	return true
}

// judge deals with the current line, or a run of lines from it on, up to an end.
func (s *lineSink) judge(w *window, end, lines int64) bool {
	var more bool
	selected := s.matched != s.invert && s.tally.left() > 0
	switch {
	case selected && !s.early:
		more = s.choose(end, lines)
	case !selected && s.owed > 0:
		s.owed--
		more = s.emit(s.start, end, s.position, 0, s.spans)
	default:
		s.skip(w, end)
		return true
	}
	s.backlog.restart(end)
	s.begin(w, end)
	if selected && s.tally.left() == 0 && s.part.plain() && !s.anyOne {
		s.part.rest = s.position.Offset
	}
	return more && (s.tally.left() > 0 || s.owed > 0)
}

// skip passes over the lines from the current one to an end.
func (s *lineSink) skip(w *window, end int64) {
	s.backlog.add(w.slice(s.searched, end), end)
	s.begin(w, end)
}

func (s *lineSink) begin(w *window, start int64) {
	s.cursor.advance(w, start)
	s.start, s.searched, s.position = start, start, s.cursor.Position
	s.matched, s.spans, s.hits, s.hitsBefore = false, s.spans[:0], 0, 0
}

// choose visits the current line or run as selected, after its context.
func (s *lineSink) choose(end, lines int64) bool {
	s.tally.selected += lines
	s.owed = s.after
	return s.emitBacklog() && s.emit(s.start, end, s.position, lines, s.spans) && (s.tally.left() > 0 || s.owed > 0)
}

func (s *lineSink) emitBacklog() bool {
	b := &s.backlog
	if b.lines == 0 {
		return true
	}
	at := s.backlogPosition()
	for b.lines > 0 {
		from := b.start
		b.drop(1, s.start)
		if !s.emit(from, b.start, at, 0, nil) {
			return false
		}
		at = Position{at.Offset + s.length(from, b.start), at.Line + s.cursor.lineStep()}
	}
	return true
}

// backlogPosition returns the position of the first line that may yet be given.
func (s *lineSink) backlogPosition() Position {
	b := &s.backlog
	return Position{s.position.Offset - s.length(b.start, s.start), s.position.Line - b.lines*s.cursor.lineStep()}
}

// length returns how far a stretch of the text advances an offset.
func (s *lineSink) length(from, to int64) (n int64) {
	if s.cursor.measure == nil {
		return to - from
	}
	s.keeper.each(from, to, func(piece []byte) bool {
		n += s.cursor.length(piece)
		return true
	})
	return n
}

func (s *lineSink) emit(from, to int64, at Position, selected int64, spans []Span) bool {
	if s.visit == nil {
		return true
	}
	e := &s.excerpt
	e.from, e.to, e.Position, e.Selected, e.Spans = from, to, at, selected, spans
	e.Adjacent, s.visited = from == s.visited, to
	return s.keeper.err == nil && s.visit(e) && s.keeper.err == nil
}
