package hashtrie

import (
	"bytes"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

const (
	// Stretch is the most starts that a searcher takes at a time.
	Stretch = 4 << 10
	// Padding is the capacity that a text must have beyond its length. What
	// stands there does not matter.
	Padding = 2 * simd.Group

	stretchWords = (Stretch + simd.Group) / 64
)

// A Candidate is a start at which some key may match.
type Candidate struct {
	Start int32
	ref   ref
}

// A Searcher looks up the starts of one text after another.
type Searcher struct {
	trie    *Trie
	changed class // the bytes that folding changes

	// joining is the bytes after which no match is wanted.
	joining  class
	selects  bool
	unwanted [stretchWords]uint64

	marks, runs [stretchWords]uint64
	candidates  [Stretch]Candidate
	found       []ID
	touched     uint32
}

// SearcherBytes returns the memory of a searcher.
func (t *Trie) SearcherBytes() int64 { return int64(unsafe.Sizeof(Searcher{})) + 4*int64(t.nested) }

// NewSearcher returns a searcher that passes over the starts after any of some
// ASCII bytes.
func (t *Trie) NewSearcher(joining []byte) *Searcher {
	s := &Searcher{trie: t, selects: len(joining) > 0, found: make([]ID, 0, t.nested)}
	s.changed = newClass(func(b byte) bool { return t.keys.fold[b] != b })
	s.joining = newClass(func(b byte) bool { return bytes.IndexByte(joining, b) >= 0 })
	return s
}

// wordsFor returns how many words of marks cover some starts.
func wordsFor(starts int) int { return (starts + simd.Group - 1) &^ (simd.Group - 1) / 64 }

// Fold folds a text in place. It visits only the bytes that change.
func (s *Searcher) Fold(text []byte) {
	for keys := s.trie.keys; keys.folds && len(text) > 0; text = text[min(len(text), Stretch):] {
		marks := s.marks[:wordsFor(min(len(text), Stretch))]
		s.changed.mark(marks, text[:cap(text)])
		for i, word := range marks {
			part := (*[64]byte)(text[64*i : 64*i+64])
			for ; word != 0; word &= word - 1 {
				b := &part[bits.TrailingZeros64(word)&63]
				*b = keys.fold[*b]
			}
		}
	}
}

// Candidates returns those among the starts from one up to another of a folded
// text. Each of these has a whole head. The result is good until the next call.
func (s *Searcher) Candidates(text []byte, from, to int) []Candidate {
	list := s.candidates[:0]
	for i, word := range s.sift(text, from, to) {
		for ; word != 0; word &= word - 1 {
			list = append(list, Candidate{Start: int32(from + 64*i + bits.TrailingZeros64(word))})
		}
	}
	kept := 0
	for batch := range slices.Chunk(list, together) {
		kept += copy(list[kept:], s.probe(text, batch))
	}
	return list[:kept]
}

// sift marks the starts that pass the sieve, or are too near the end for it.
func (s *Searcher) sift(text []byte, from, to int) []uint64 {
	bands, padded := s.trie.sieve.bands, text[from:cap(text)]
	marks := s.marks[:wordsFor(to-from)]
	clear(marks)
	judged := max(min(len(text)-bands[len(bands)-1].length+1, to)-from, 0)
	for start := judged; start < to-from; start++ {
		marks[start/64] |= 1 << (start % 64)
	}

	unwanted := s.unwanted[:len(marks)]
	if s.selects {
		s.joining.mark(unwanted, padded)
		var carry uint64
		if from > 0 && s.joining.has(text[from-1]) {
			carry = 1
		}
		for i, word := range unwanted {
			unwanted[i], carry = word<<1|carry, word>>63
			marks[i] &^= unwanted[i]
		}
	}

	words := (judged + 63) / 64
	for n := 0; n < len(bands) && words > 0; n++ {
		runs := s.runs[:wordsFor(judged+64)]
		bands[n].runs(runs, padded)
		runs[words-1] &= math.MaxUint64 >> (-judged & 63)
		for i, starts := range runs[:words] {
			if starts &^= marks[i] | unwanted[i]; starts != 0 {
				marks[i] |= bands[n].narrow(starts, (*block)(padded[64*i:len(padded):len(padded)]))
			}
		}
	}
	return marks
}

// probe keeps the candidates whose heads are in the table. Each loop but the
// first only brings into the cache what the next one needs.
func (s *Searcher) probe(text []byte, batch []Candidate) []Candidate {
	t, touched := s.trie, uint32(0)
	var hashes [together]uint64
	for i, c := range batch {
		hashes[i] = maphash.Bytes(seed, text[c.Start:][:t.head])
	}
	for _, hash := range hashes[:len(batch)] {
		touched += t.slots[t.home(hash)]
	}
	kept := batch[:0]
	for i, c := range batch {
		if c.ref = ref(*t.slot(hashes[i]) & t.refMask); c.ref != 0 {
			kept = append(kept, c)
		}
	}
	var keys [together]string
	for i, c := range kept {
		keys[i], _ = t.keys.written(t.leastUnder(c.ref))
	}
	for _, key := range keys[:len(kept)] {
		touched += uint32(key[0]) + uint32(key[len(key)-1])
	}
	s.touched += touched
	return kept
}

// Match returns the keys that match at a candidate, in order, until the next
// call. Open is the least key that more text could yet make match there.
func (s *Searcher) Match(text []byte, c Candidate) (found []ID, open ID) {
	found, open = s.trie.descend(c.ref, text[c.Start:], s.found)
	if len(found) > 1 {
		slices.Sort(found)
	}
	return found, open
}

// FirstOpen takes the last bytes of a text, fewer than a head, and returns the
// index before which no key can start.
func (t *Trie) FirstOpen(tail []byte) int {
	i := len(tail)
	for i > 0 && t.sieve.alphabet[tail[i-1]] {
		i--
	}
	return i
}
