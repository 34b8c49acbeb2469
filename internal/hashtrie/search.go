package hashtrie

import (
	"bytes"
	"hash/maphash"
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
	Padding = len(stretch{})

	// With fewer than coldKeys, a trie is near enough in the cache that warming it
	// costs more than the misses.
	coldKeys = 1 << 18
)

// A Candidate is a start at which some key may match.
type Candidate struct {
	Start int32
	ref   ref
}

// A Searcher looks up the starts of one text after another.
type Searcher struct {
	trie    *Trie
	sifter  sifter
	changed *simd.Class // the bytes that folding changes

	candidates [Stretch]Candidate
	barren     [Stretch]uint16
	found      []ID
	touched    uint32 // keeps the loads that only fill the cache
}

// SearcherBytes returns the memory of a searcher.
func (t *Trie) SearcherBytes() int64 { return int64(unsafe.Sizeof(Searcher{})) + 4*int64(t.nested) }

// NewSearcher returns a searcher that passes over the starts after any of some
// ASCII bytes.
func (t *Trie) NewSearcher(joining []byte) *Searcher {
	s := &Searcher{trie: t, found: make([]ID, 0, t.nested)}
	s.changed = simd.NewClass(func(b byte) bool { return t.keys.fold[b] != b })
	s.sifter.sieve, s.sifter.alphabet = &t.sieve, simd.NewClass(func(b byte) bool { return t.sieve.alphabet[b] })
	if len(joining) > 0 {
		s.sifter.joining = simd.NewClass(func(b byte) bool { return bytes.IndexByte(joining, b) >= 0 })
	}
	return s
}

// Fold folds a text in place, with some of its padding. It visits only the bytes
// that change.
func (s *Searcher) Fold(text []byte) {
	for keys := s.trie.keys; keys.folds && len(text) > 0; text = text[min(len(text), Stretch):] {
		var words [stretchWords]uint64
		marks := words[:wordsFor(min(len(text), Stretch))]
		s.changed.Mark(marks, text[:cap(text)])
		for i, word := range marks {
			for part := (*[64]byte)(text[64*i : 64*i+64]); word != 0; word &= word - 1 {
				b := &part[bits.TrailingZeros64(word)&63]
				*b = keys.fold[*b]
			}
		}
	}
}

// Candidates returns those among the starts from one up to another of a folded
// text. Each start must have Head bytes. The result is good until the next call.
func (s *Searcher) Candidates(text []byte, from, to int) []Candidate {
	list, starts := s.candidates[:0], s.sifter.sift(text, from, to)
	if len(starts) >= Stretch/maxPeriod {
		starts = s.dropEchoes(text, from, starts)
	}
	for batch := range slices.Chunk(starts, together) {
		kept := s.probe(list[len(list):], text, from, batch)
		if s.trie.keys.ids() >= coldKeys {
			s.warm(text, kept)
		}
		list = list[:len(list)+len(kept)]
	}
	return list
}

// probe appends those of a batch of starts whose heads are in the table.
func (s *Searcher) probe(list []Candidate, text []byte, from int, starts []uint16) []Candidate {
	t, touched := s.trie, uint32(0)
	var hashes [together]uint64
	for i, start := range starts {
		hashes[i] = maphash.Bytes(seed, t.headOf(text[from+int(start):]))
	}
	for _, hash := range hashes[:len(starts)] {
		touched += t.slots[t.home(hash)]
	}
	for i, start := range starts {
		if r := t.find(hashes[i]); r != 0 {
			list = append(list, Candidate{int32(from + int(start)), r})
		}
	}
	s.touched += touched
	return list
}

// warm brings into the cache what matching a batch will read. It takes all the
// candidates a step at a time, so that their misses overlap.
func (s *Searcher) warm(text []byte, batch []Candidate) {
	t, touched := s.trie, uint32(0)
	var refs [together]ref
	var going [together]uint8 // the candidates that are at a node
	count := 0
	for i, c := range batch {
		if refs[i], going[count] = c.ref, uint8(i); c.ref >= t.firstNode {
			count++
		}
	}
	for count > 0 {
		for _, i := range going[:count] {
			touched += t.nodes[refs[i]-t.firstNode]
		}
		level := going[:count]
		count = 0
		for _, i := range level {
			n := node(t.nodes[refs[i]-t.firstNode:])
			labels, children, _ := n.parts()
			next := child(labels, children, text[min(int(batch[i].Start)+n.depth(), len(text)-1)])
			if next == 0 {
				next = ref(n.least() + 1)
			}
			if refs[i], going[count] = next, i; next >= t.firstNode {
				count++
			}
		}
	}
	var keys [together]string
	for i, r := range refs[:len(batch)] {
		keys[i], _ = t.keys.written(ID(r - 1))
	}
	for _, key := range keys[:len(batch)] {
		touched += uint32(key[0]) + uint32(key[len(key)-1])
	}
	s.touched += touched
}

// Match returns the keys that match at a candidate, in order, until the next
// call. Open is the least key that more text could yet make match there.
func (s *Searcher) Match(text []byte, c Candidate) (found []ID, open ID) {
	found, open, _ = s.trie.descend(c.ref, text[c.Start:], s.found)
	if len(found) > 1 {
		slices.Sort(found)
	}
	return found, open
}
