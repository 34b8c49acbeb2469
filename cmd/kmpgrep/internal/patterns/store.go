package patterns

import (
	"sort"
	"strings"
)

const (
	// Chunks double in size from minChunk, so that a tiny list stays tiny, up
	// to maxChunk, within which a start fits 16 bits.
	minChunk = 256
	maxChunk = 64 << 10

	// A string this long gets a chunk of its own size, as a few such could
	// leave much of a shared one unused.
	longString = maxChunk / 16

	// startSize is what a store takes for a string, beside its bytes.
	startSize = 2
)

// A store packs strings into a few big ones, and never moves what it holds.
type store struct {
	chunks  []chunk
	count   int
	last    strings.Builder // the text of the last chunk
	planned int             // its size, unless it was made for a long string
}

// A chunk holds the strings of a store from number first on.
type chunk struct {
	text   string
	first  int
	starts []uint16
}

func (c *chunk) at(i int) string {
	if i+1 < len(c.starts) {
		return c.text[c.starts[i]:c.starts[i+1]]
	}
	return c.text[c.starts[i]:]
}

func (s *store) add(text []byte) {
	if end := s.last.Len() + len(text); end >= min(s.last.Cap(), maxChunk) {
		s.open(len(text))
	}
	c := &s.chunks[len(s.chunks)-1]
	c.starts = append(c.starts, uint16(s.last.Len()))
	s.last.Write(text)
	c.text = s.last.String()
	s.count++
}

// open starts a chunk with room for size bytes. The last one gets a copy of its
// starts that just fits, and hands on the slice in which they grew.
func (s *store) open(size int) {
	next := chunk{first: s.count}
	if len(s.chunks) > 0 {
		full := &s.chunks[len(s.chunks)-1]
		full.starts, next.starts = append([]uint16(nil), full.starts...), full.starts[:0]
	}
	s.chunks = append(s.chunks, next)
	s.planned = min(max(2*s.planned, minChunk), maxChunk)
	if size >= longString {
		s.planned = 0
	}
	s.last.Reset()
	s.last.Grow(max(s.planned, size))
}

// at returns string number i.
func (s *store) at(i int) string {
	c := &s.chunks[sort.Search(len(s.chunks), func(n int) bool { return s.chunks[n].first > i })-1]
	return c.at(i - c.first)
}

// all yields the strings in order, with their numbers.
func (s *store) all(yield func(int, string) bool) {
	for n := range s.chunks {
		c := &s.chunks[n]
		for i := range c.starts {
			if !yield(c.first+i, c.at(i)) {
				return
			}
		}
	}
}

// holds reports whether any of the strings has the byte.
func (s *store) holds(b byte) bool {
	for _, c := range s.chunks {
		if strings.IndexByte(c.text, b) >= 0 {
			return true
		}
	}
	return false
}
