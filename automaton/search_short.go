package automaton

import (
	"math/bits"

	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/skip"
)

const (
	// Up to shortText bytes, taking up a matcher costs as much as the search.
	shortText  = 2 * skip.Group
	shortReach = 2 * headSize
)

// isShort reports whether allShort can search a text.
func (s *Set) isShort(text []byte) bool {
	return len(text) <= shortText && s.skip != nil && s.skip.lexicon != nil && s.skip.filter.Reach <= shortReach
}

// allShort looks up the marks of a short text, with nothing but the stack.
func (s *Set) allShort(text []byte, yield func(Match) bool) {
	var padded [shortText + shortReach]byte
	var words [shortText / 64]uint64
	copy(padded[:], text)
	marks, l := words[:groupWords(len(text))], s.skip.lexicon
	s.skip.filter.Mark(marks, padded[:], false)
	for i, word := range marks {
		for ; word != 0; word &= word - 1 {
			start := 64*i + bits.TrailingZeros64(word)
			h := headOf(padded[start:])
			for j, to := l.candidates(h); j < to; j++ {
				t := &l.terms[j]
				end := start + len(t.text)
				if !t.begins(h) || end > len(text) || l.agreement(t, text[start:]) < len(t.text) ||
					s.edge != nil && s.edge.Judge(text, start, end, true) == chars.Fail {
					continue
				}
				if !yield(Match{int64(start), int64(end), t.rank.pattern(), 0, t.rank.reverse()}) {
					return
				}
			}
		}
	}
}
