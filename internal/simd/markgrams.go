package simd

import (
	"encoding/binary"
	"math/bits"
)

const (
	// MaxGram is the most bytes that a Hasher mixes: two loads.
	MaxGram = 16
	// MaxStride is the bits in an entry of a table of grams.
	MaxStride = 8
	// GramReach is how many bytes after the last start the kernels for grams need.
	GramReach = MaxGram
	// MaxGramWords is the most words of starts that they take at a time.
	MaxGramWords = 64

	mix = 0x9e3779b97f4a7c15 // odd, with well-mixed bits
)

// A Hasher mixes the first bytes of a text.
type Hasher struct {
	first, second uint64 // the bits of the two words that count
}

// NewHasher returns the Hasher of some bytes, less their free bits.
func NewHasher(length int, free byte) Hasher {
	var mask [MaxGram]byte
	for i := range length {
		mask[i] = ^free
	}
	return Hasher{binary.LittleEndian.Uint64(mask[:]), binary.LittleEndian.Uint64(mask[8:])}
}

// sum returns a hash whose low bytes, the product's highest, are the best mixed.
func (h Hasher) sum(text []byte) uint64 {
	gram := (*[MaxGram]byte)(text)
	return bits.ReverseBytes64((load(gram[:])&h.first ^ bits.RotateLeft64(load(gram[8:])&h.second, 28)) * mix)
}

// Grams is a Bloom filter of the grams at the first Stride offsets of some
// patterns. A gram has two slots, in one cache line.
type Grams struct {
	Hasher Hasher
	Stride int    // 1, 2, 4 or 8
	Slots  []byte // a power of two; bit Stride-1-j is for the grams at offset j
}

func (g *Grams) slotsOf(text []byte) (a, b *byte) {
	sum, mask := g.Hasher.sum(text), uint64(len(g.Slots)-1)
	return &g.Slots[sum&mask], &g.Slots[(sum^sum>>24&63)&mask]
}

// Insert adds a pattern, padded to MaxGram+MaxStride bytes.
func (g *Grams) Insert(pattern []byte) {
	for offset := range g.Stride {
		a, b := g.slotsOf(pattern[offset:])
		*a |= 1 << (g.Stride - 1 - offset)
		*b |= 1 << (g.Stride - 1 - offset)
	}
}

// Narrow keeps the starts that the gram at every Stride-th byte allows. It
// leaves alone a word that has no more starts than it would take grams.
func (g *Grams) Narrow(starts []uint64, text []byte) {
	if checkGrams(starts, text, len(g.Slots)); MaxStride%g.Stride != 0 {
		panic("simd: the stride does not divide a word")
	}
	if vector {
		narrowGramsVector(starts, text, g, 64/g.Stride)
	} else {
		narrowGramsGeneric(starts, text, g, 64/g.Stride)
	}
}

func narrowGramsGeneric(starts []uint64, text []byte, g *Grams, samples int) {
	for i, word := range starts {
		if bits.OnesCount64(word) <= samples {
			continue
		}
		var allowed uint64
		for at := 63; at >= 0; at -= g.Stride {
			a, b := g.slotsOf(text[64*i+at:])
			allowed = allowed<<(g.Stride&63) | uint64(*a&*b)
		}
		starts[i] = word & allowed
	}
}

// Prefixes is a Bloom filter of the first bytes of some patterns. A prefix has
// two bits of one word.
type Prefixes struct {
	Hasher Hasher
	Words  []uint64 // a power of two
}

func (p *Prefixes) bitsOf(text []byte) (word *uint64, a, b uint64) {
	sum := p.Hasher.sum(text)
	return &p.Words[sum&uint64(len(p.Words)-1)], sum >> 24 & 63, sum >> 32 & 63
}

// Insert adds a pattern, padded to MaxGram bytes.
func (p *Prefixes) Insert(pattern []byte) {
	word, a, b := p.bitsOf(pattern)
	*word |= 1<<a | 1<<b
}

// Mark marks those of the starts at which a known prefix may stand.
func (p *Prefixes) Mark(marks, starts []uint64, text []byte) {
	checkGrams(starts, text, len(p.Words))
	if marks = marks[:len(starts)]; vector {
		markPrefixesVector(marks, starts, text, p)
	} else {
		markPrefixesGeneric(marks, starts, text, p)
	}
}

func markPrefixesGeneric(marks, starts []uint64, text []byte, p *Prefixes) {
	for i, word := range starts {
		for ; word != 0; word &= word - 1 {
			at := bits.TrailingZeros64(word) & 63
			known, a, b := p.bitsOf(text[64*i+at:])
			marks[i] |= (*known >> a) & (*known >> b) & 1 << at
		}
	}
}

// KeepRuns keeps the marks that begin a run of a length below 64. The run may
// go on past the last mark.
func KeepRuns(marks []uint64, length int) {
	for n := 1; n < length; n *= 2 {
		KeepPairs(marks, min(n, length-n))
	}
}

// KeepPairs keeps the marks that have another from 1 to 63 further on, or past the
// last. So runs of n marks, and a step of up to n, make longer runs.
func KeepPairs(marks []uint64, step int) {
	switch {
	case len(marks) == 0 || len(marks)%(Group/64) != 0:
		panic("simd: marks do not cover whole groups")
	case vector:
		keepPairsVector(marks, step)
	default:
		keepPairsGeneric(marks, step)
	}
}

func keepPairsGeneric(marks []uint64, step int) {
	next := ^uint64(0)
	for i := len(marks) - 1; i >= 0; i-- {
		word := marks[i]
		marks[i], next = word&(word>>(step&63)|next<<(-step&63)), word
	}
}

func checkGrams(starts []uint64, text []byte, table int) {
	if len(starts) == 0 || len(starts) > MaxGramWords || table == 0 {
		panic("simd: wrong number of starts or slots")
	}
	checkOffset(GramReach, reachOf(starts, text))
}
