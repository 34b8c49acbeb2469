package automaton

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/simd"
	"github.com/kmpgrep/kmpgrep/internal/skip"
)

const (
	// headSize bytes of a keyword are compared at once.
	headSize = 16
	// maxTermLength bounds the bytes that an engine reads twice in a stretch.
	maxTermLength = 256
	// maxTerms keeps a lexicon near the size of the L2 cache.
	maxTerms = 1 << 14
	// With more than maxChain keywords in a slot, a trie tells them apart sooner.
	maxChain = 24
)

// A lexicon tells which keywords start at a mark. It is a hash table whose key
// is the first bytes of a text, no more than the shortest keyword has.
type lexicon struct {
	key   head // the bits that are hashed
	shift uint
	slots []uint16 // slot i has terms[slots[i]:slots[i+1]], in the order of rank
	terms []term
	fold  *byteMap

	// exact, unless nil, marks the matches and nothing else.
	exact *skip.Exact
	joins *joins // nil unless matches need a boundary
}

// A head is the first headSize bytes of a text.
type head struct{ first, second uint64 }

func headOf(text []byte) head {
	b := (*[headSize]byte)(text)
	return head{binary.LittleEndian.Uint64(b[:]), binary.LittleEndian.Uint64(b[8:])}
}

// A term is a keyword, with the bits of a head that it fixes and their values.
type term struct {
	value, fixed head
	keyword
}

func (t *term) begins(h head) bool {
	return (h.first^t.value.first)&t.fixed.first|(h.second^t.value.second)&t.fixed.second == 0
}

func (l *lexicon) slot(h head) uint64 {
	return (h.first&l.key.first ^ bits.RotateLeft64(h.second&l.key.second, 28)) * mixKey >> (l.shift & 63)
}

// candidates returns the range of the terms that a text with this head may begin with.
func (l *lexicon) candidates(h head) (from, to int) {
	i := l.slot(h)
	return int(l.slots[i]), int(l.slots[i+1])
}

// agreement returns for how many bytes a text that t begins goes on like it.
func (l *lexicon) agreement(t *term, text []byte) int {
	n := headSize
	for n < len(t.text) && l.fold[text[n]] == t.text[n] {
		n++
	}
	return n
}

// lexicon returns the lexicon of the keywords, or nil if they do not suit one.
func (c *compiler) lexicon(keywords []keyword) *lexicon {
	slotBits := bits.Len(uint(4*len(keywords) - 1))
	size := bytesOf[term](len(keywords)) + bytesOf[uint16](1<<slotBits+1)
	if len(keywords) > maxTerms || c.span > maxTermLength || len(c.runes) > 0 || size > c.room() {
		return nil
	}
	s := c.newShaper()
	if !s.exact(&c.fold) {
		return nil
	}
	l := &lexicon{key: head{^uint64(0), ^uint64(0)}, shift: uint(64 - slotBits), terms: make([]term, len(keywords)), fold: &c.fold}
	for i, k := range keywords {
		var value, fixed [headSize]byte
		for j := range min(len(k.text), headSize) {
			value[j], fixed[j] = k.text[j], ^s.cells[k.text[j]].Free
		}
		t := term{headOf(value[:]), headOf(fixed[:]), k}
		l.terms[i], l.key = t, head{l.key.first & t.fixed.first, l.key.second & t.fixed.second}
	}
	if l.index(1<<slotBits) > maxChain {
		return nil
	}
	c.spare(size)
	if c.Boundary == Anywhere {
		l.exact = skip.NewExact(skip.Shapes{Count: len(keywords), Cells: func(i int, into []skip.Cell) []skip.Cell {
			return s.solid(keywords[i].text, into)
		}})
	} else if simd.Vector() {
		l.joins = newJoins(c.edge(), keywords)
	}
	return l
}

// index sorts the terms into slots, and returns the most that one has.
func (l *lexicon) index(slots int) (longest uint16) {
	slices.SortFunc(l.terms, func(a, b term) int {
		return cmp.Or(cmp.Compare(l.slot(a.value), l.slot(b.value)), cmp.Compare(a.rank, b.rank))
	})
	l.slots = make([]uint16, slots+1)
	for i := range l.terms {
		l.slots[l.slot(l.terms[i].value)+1]++
	}
	for i := range slots {
		longest = max(longest, l.slots[i+1])
		l.slots[i+1] += l.slots[i]
	}
	return longest
}

// joins are the bytes that, next to a match, deny it its boundary.
type joins struct {
	before, after *simd.Class
	length        int // of every keyword; 0 if they differ or outrun a head
}

func newJoins(edge chars.Edge, keywords []keyword) *joins {
	j := &joins{
		before: simd.NewClass(func(b byte) bool { return b < utf8.RuneSelf && !edge.Opens([]byte{b}) }),
		after:  simd.NewClass(func(b byte) bool { return b < utf8.RuneSelf && edge.Closes([]byte{b}, false) == chars.Fail }),
		length: len(keywords[0].text),
	}
	if j.length > headSize || slices.ContainsFunc(keywords, func(k keyword) bool { return len(k.text) != j.length }) {
		j.length = 0
	}
	return j
}

// unmark clears marks that lack a boundary. Text has a byte before the first
// start, and a head after the last.
func (j *joins) unmark(marks []uint64, text []byte) {
	j.before.Unmark(marks, text)
	if j.length > 0 {
		j.after.Unmark(marks, text[1+j.length:])
	}
}
