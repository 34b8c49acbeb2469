package automaton

import (
	"bytes"
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
)

// minFound is the least room for the matches of one stretch.
const minFound = 2048

// inexact is the engine of all that is not matched letter for letter: ambiguity
// codes, choices, anchors, mismatches and edits. It keeps the latest input and
// works through the starts a stretch at a time. A finder gathers the matches of
// each stretch, and they are sorted.
type inexact struct {
	survey  survey
	finder  finder
	shape   surveyShape
	out     *output
	next    place // the matches before it are reported
	limit   place // and those before this are being searched
	stretch int   // shrinks until the matches fit
}

// A finder looks for a set's motifs in the input that a survey holds.
type finder interface {
	// gather adds the matches of the survey's stretch, in any order and perhaps
	// more than once. It may stop once the survey is full.
	gather()

	// open returns a place, at floor or later, before which the input decides
	// every match. It is the earliest undecided one, unless that starts too late
	// to hold a decided one back.
	open(floor int64) place
}

// A surveyShape is what a finder needs of the engine.
type surveyShape struct {
	span, margin int
	stretch      int  // the most bytes of starts at a time
	padding      int  // how far the finder may read past the input
	room         int  // for matches; enough for all that it can add at one start
	wholeChars   bool // starts lie between characters of UTF-8
	withinLine   bool
}

// historySize leaves room for one stretch of new input, or for as much as a
// slide may move.
func (s surveyShape) historySize() int {
	kept := s.span + 2*s.margin
	return kept + max(kept+utf8.UTFMax, s.stretch)
}

func (s surveyShape) matcherBytes() int64 {
	return int64(s.historySize()+s.padding) + bytesOf[finding](s.room)
}

// newInexact returns an engine that is still without its finder.
func newInexact(shape surveyShape, out *output) *inexact {
	size := shape.historySize()
	return &inexact{shape: shape, out: out, stretch: shape.stretch, survey: survey{
		input: history{text: make([]byte, 0, size+shape.padding), size: size},
		found: make([]finding, 0, shape.room),
	}}
}

// step copies only the ends of a long text, and searches the rest where it lies.
func (e *inexact) step(text []byte, at int64, _ int) int {
	bridge := e.shape.span + 2*e.shape.margin + utf8.UTFMax
	if len(text) < 2*bridge+e.shape.stretch/2 {
		e.take(text)
		return len(text)
	}
	input := &e.survey.input
	e.take(text[:bridge])
	if e.searchBefore(input.end()); e.out.stopped {
		return len(text)
	}

	own := input.text
	input.text, input.start = text, at
	e.searchBefore(input.end() - int64(e.shape.padding))
	kept := e.kept()
	input.text, input.start = own[:0], kept
	e.take(text[kept-at:])
	return len(text)
}

// take copies text into the history.
func (e *inexact) take(text []byte) {
	input := &e.survey.input
	for len(text) > 0 && !e.out.stopped {
		if len(input.text)+len(text) > input.size {
			e.searchBefore(input.end())
			kept := e.kept()
			input.text, input.start = input.text[:copy(input.text, input.since(kept))], kept
		}
		text = text[input.take(text, input.start):]
	}
}

// searchBefore reports the matches that cannot depend on the input from end on.
func (e *inexact) searchBefore(end int64) {
	decided := end - int64(e.shape.span+e.shape.margin)
	if e.shape.wholeChars && decided > e.next.start {
		decided = e.next.start + int64(chars.Start(e.survey.input.since(e.next.start), int(decided-e.next.start)))
	}
	e.search(place{start: decided})
}

// kept returns the first offset that bears on a match still to come.
func (e *inexact) kept() int64 {
	return max(e.next.start-int64(e.shape.margin), e.survey.input.start)
}

func (e *inexact) settle(int64) int64 {
	if e.out.stopped {
		return e.next.start
	}
	input := &e.survey.input
	floor := e.next.start
	if e.shape.withinLine {
		near := max(floor, input.end()-int64(e.shape.span+e.shape.margin+utf8.UTFMax))
		if i := bytes.LastIndexByte(input.since(near), '\n'); i >= 0 {
			floor = near + int64(i) + 1
		}
	}
	e.search(e.finder.open(floor))
	return e.next.start
}

func (e *inexact) restart(at int64) {
	e.survey.ended = true
	e.search(place{start: e.survey.input.end()})
	e.survey.input.restart(at)
	e.survey.origin, e.survey.ended = at, false
	e.next = place{start: at}
}

// search reports the matches before limit, all of which the input decides.
func (e *inexact) search(limit place) {
	s, last := &e.survey, limit.start
	e.limit = limit
	if limit.rank > 0 {
		last++
	}
	for e.next.before(limit) && !e.out.stopped {
		s.from, s.to = e.next.start, min(e.next.start+int64(e.stretch), last)
		if e.shape.wholeChars {
			s.to = s.from + int64(chars.Next(s.input.since(s.from), int(s.to-s.from)))
		}
		s.found, s.full = s.found[:0], false
		if s.to > e.out.floor {
			e.finder.gather()
		}
		if s.full {
			e.stretch = max(int(s.to-s.from)/2, 1)
			continue
		}
		if len(s.found) < cap(s.found)/4 {
			e.stretch = min(2*e.stretch, e.shape.stretch)
		}
		slices.SortFunc(s.found, func(a, b finding) int { return cmp.Compare(a.order, b.order) })
		s.found = slices.Compact(s.found)
		e.report()
		e.next = earlier(place{start: s.to}, limit)
	}
}

// report passes on the matches gathered so far, which must be in order.
func (e *inexact) report() {
	s := &e.survey
	for _, f := range s.found {
		if p := (place{s.from + int64(f.order>>32), rank(f.order)}); !p.before(e.next) && p.before(e.limit) {
			e.out.emit(p, p.start+int64(f.size), int(f.cost))
		}
	}
	s.found = s.found[:0]
}

// unwanted returns for how many of the stretch's first bytes no match is wanted.
func (e *inexact) unwanted() int {
	size := int(e.survey.to - e.survey.from)
	if e.out.stopped {
		return size
	}
	return e.out.wanted(e.survey.from, 0, size)
}
