package automaton

import (
	"math/bits"

	"github.com/kmpgrep/kmpgrep/internal/simd"
	"github.com/kmpgrep/kmpgrep/internal/skip"
)

const (
	// stretch is how many starts are marked at a time: few enough that the text
	// is still in the L1 cache when they are visited.
	stretch      = 8 << 10
	stretchWords = stretch / 64
)

// A marker holds the marks of one stretch of a chunk.
type marker struct {
	from, size int    // the starts of the stretch
	text       []byte // from the first of them on, with all that a filter reads
	padded     bool   // text is a copy, and runs on past the chunk's end

	reach int
	pad   []byte
	words [stretchWords]uint64 // bit i is for start from+i; clear between stretches
	busy  [stretchWords]uint8
}

func newMarker(reach int) marker {
	return marker{reach: reach, pad: make([]byte, skip.Group+reach)}
}

// move takes up the first stretch of the starts from one index of a chunk up to
// another. Near the end of the chunk it is a copy. What follows that is stale,
// and bears only on the marks of matches that are not whole.
func (m *marker) move(chunk []byte, from, to int) {
	room := (len(chunk) - from - m.reach) &^ (skip.Group - 1)
	m.text, m.padded = chunk[from:], room <= 0
	if m.padded {
		copy(m.pad, m.text)
		m.text, room = m.pad, skip.Group
	}
	m.from, m.size = from, min(to-from, room, stretch)
}

// marks returns the words for the stretch's whole groups.
func (m *marker) marks() []uint64 {
	return m.words[:groupWords(m.size)]
}

// groupWords returns how many words of marks cover some starts.
func groupWords(starts int) int { return (starts + skip.Group - 1) / skip.Group * (skip.Group / 64) }

// trim clears the marks past the end of the stretch.
func (m *marker) trim(marks []uint64) {
	for i := m.size / 64; i < len(marks); i++ {
		marks[i] &= 1<<max(m.size-64*i, 0) - 1
	}
}

// list returns the indexes of the words that have marks, given the groups that
// may. Whether a word has any is as good as random, so that takes no branch.
func (m *marker) list(groups uint64) []uint8 {
	m.trim(m.marks())
	n := uint(0)
	add := func(i int, word uint64) {
		m.busy[n%stretchWords] = uint8(i)
		n += uint((word | -word) >> 63)
	}
	if groups != simd.AllGroups {
		for ; groups != 0; groups &= groups - 1 {
			i := 2 * (bits.TrailingZeros64(groups) & 63)
			add(i, m.words[i])
			add(i+1, m.words[i+1])
		}
		return m.busy[:n]
	}
	for i := 0; 64*i < m.size; i += 8 {
		if w := (*[8]uint64)(m.words[i:]); w[0]|w[1]|w[2]|w[3]|w[4]|w[5]|w[6]|w[7] != 0 {
			for j, word := range w {
				add(i+j, word)
			}
		}
	}
	return m.busy[:n]
}

// first returns the first mark of a word, from the start of the stretch.
func (m *marker) first(i uint8) int {
	return 64*int(i) + bits.TrailingZeros64(m.words[i%stretchWords])
}

// takeFirst clears the first mark of a word. Last is 1 if no other is left, else 0.
func (m *marker) takeFirst(i uint8) (mark, last int) {
	mark = m.first(i)
	word := &m.words[i%stretchWords]
	*word &= *word - 1
	return mark, int(^(*word | -*word) >> 63)
}

// dropBefore clears the marks of some words before a start in the stretch, and
// returns the words that still have any.
func (m *marker) dropBefore(words []uint8, start int64) []uint8 {
	for ; len(words) > 0; words = words[1:] {
		word := &m.words[words[0]%stretchWords]
		if *word &= ^uint64(0) << max(start-64*int64(words[0]), 0); *word != 0 {
			break
		}
	}
	return words
}

func countMarks(marks []uint64) (n int) {
	for _, word := range marks {
		n += bits.OnesCount64(word)
	}
	return n
}
