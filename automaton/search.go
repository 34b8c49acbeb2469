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
	w := s.searcher(true)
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
	w := s.searcher(false)
	found = !w.matcher.feed(text, true)
	s.searchers.Put(w)
	return found
}

// Count returns the number of matches that [Set.All] gives. Where they are
// many, it is much faster.
func (s *Set) Count(text []byte) int {
	w := s.searcher(false)
	count := w.matcher.count(text, false, true)
	s.searchers.Put(w)
	return count
}

// A searcher is a matcher for whole texts, with room for its matches.
type searcher struct {
	matcher *Matcher
	batch   []Match
	gathers bool // else the first match stops it
}

// searcher returns one at the start of a text. It goes back into s.searchers.
func (s *Set) searcher(gathers bool) *searcher {
	w, _ := s.searchers.Get().(*searcher)
	if w == nil {
		w = new(searcher)
		w.matcher = s.NewMatcher(w.gather)
	}
	w.matcher.Reset(0)
	w.gathers = gathers
	return w
}

func (w *searcher) gather(m Match) bool {
	if !w.gathers {
		return false
	}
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
