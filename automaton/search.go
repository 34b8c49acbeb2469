package automaton

import (
	"iter"
	"slices"
)

// maxBatch bounds the matches that [Set.All] keeps room for between calls.
const maxBatch = 4 * stretch

// All returns the matches in text, in order. It allocates nothing once the set
// has been used, and is safe for concurrent use.
func (s *Set) All(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) { s.all(text, yield) }
}

// all gathers the matches of one piece after another. If a matcher called yield,
// the caller's closure would escape to the heap.
func (s *Set) all(text []byte, yield func(Match) bool) {
	if s.isShort(text) {
		s.allShort(text, yield)
		return
	}
	w := s.searcher(gathering)
	for more := true; more; {
		piece := text[:min(len(text), s.piece)]
		text = text[len(piece):]
		more = len(text) > 0
		w.batch = w.batch[:0]
		w.matcher.feed(piece, !more)
		for i := range w.batch {
			if !yield(w.batch[i]) {
				more = false
				break
			}
		}
	}
	if cap(w.batch) <= maxBatch {
		s.searchers.Put(w)
	}
}

// Contains reports whether text holds a match. Like [Set.All], it allocates
// nothing and is safe for concurrent use.
func (s *Set) Contains(text []byte) (found bool) {
	if s.isShort(text) {
		s.allShort(text, func(Match) bool { found = true; return false })
		return found
	}
	w := s.searcher(stopping)
	found = !w.matcher.feed(text, true)
	s.searchers.Put(w)
	return found
}

// Count returns the number of matches that [Set.All] gives. Where they are
// many, it is much faster.
func (s *Set) Count(text []byte) int { return s.count(text, false) }

// CountLines returns the number of lines of text in which a match starts. A
// line ends with '\n' or with the text.
func (s *Set) CountLines(text []byte) int { return s.count(text, true) }

func (s *Set) count(text []byte, lines bool) int {
	w := s.searcher(counting)
	w.tally = tally{out: &w.matcher.out, text: text, lines: lines}
	w.matcher.feed(text, true)
	count := w.tally.count
	w.tally.text = nil
	s.searchers.Put(w)
	return count
}

// A searcher is a matcher for whole texts, with what its matches go into.
type searcher struct {
	matcher *Matcher
	batch   []Match
	tally   tally
	yields  [purposes]func(Match) bool
}

// A purpose is what a searcher does with matches.
type purpose uint8

const (
	gathering purpose = iota
	stopping
	counting
	purposes
)

// searcher returns one at the start of a text. It goes back into s.searchers.
func (s *Set) searcher(p purpose) *searcher {
	w, _ := s.searchers.Get().(*searcher)
	if w == nil {
		w = &searcher{matcher: s.NewMatcher(nil)}
		w.yields = [...]func(Match) bool{gathering: w.gather, stopping: func(Match) bool { return false }, counting: w.tally.add}
	}
	w.matcher.Reset(0)
	out := &w.matcher.out
	out.yield, out.tally = w.yields[p], nil
	if p == counting {
		out.tally = &w.tally
	}
	return w
}

func (w *searcher) gather(m Match) bool {
	// A copy of the whole would load in wide words what was just stored in
	// narrow ones, which stalls the CPU for longer than finding the match took.
	n := len(w.batch)
	if n == cap(w.batch) {
		w.batch = slices.Grow(w.batch, 1)
	}
	w.batch = w.batch[:n+1]
	held := &w.batch[n]
	held.Start, held.End, held.Pattern, held.Mismatches, held.Reverse = m.Start, m.End, m.Pattern, m.Mismatches, m.Reverse
	return true
}
