package skip

import (
	"encoding/binary"
	"math/bits"
)

const (
	maxGram   = 16 // two loads
	maxStride = 8  // the bits in an entry of the table
	// maxCells is the most of a pattern that grams can use.
	maxCells = maxGram + maxStride - 1
	// gramReach covers a whole gram's loads at the last sample.
	gramReach = maxGram + maxStride

	// batchWords of marks go through each stage together.
	batchWords = 64

	mix = 0x9e3779b97f4a7c15 // odd, with well-mixed bits
)

// grams is the sieve for many patterns. It has three stages.
//
// The alphabet leaves the starts of long enough runs of the patterns' bytes.
//
// Where those are many, a gram of the text is hashed at every stride-th byte
// only: a pattern of at least gram+stride-1 bytes holds one of those whole,
// wherever it starts. The table says at which offsets some pattern has that
// gram, which gives the possible starts.
//
// Each start that is left is checked against the hashes of the patterns' first
// bytes.
type grams struct {
	alphabet alphabet
	stride   uint
	sample   hasher
	offsets  []byte // bit stride-1-j is set if a pattern has the gram at offset j
	prefix   hasher
	known    []uint64 // two bits for each prefix
}

// A hasher mixes the first bytes of a text.
type hasher struct {
	first, second uint64 // the bits of the two words that count
}

func newHasher(length int, free byte) hasher {
	var mask [maxGram]byte
	for i := range length {
		mask[i] = ^free
	}
	return hasher{binary.LittleEndian.Uint64(mask[:]), binary.LittleEndian.Uint64(mask[8:])}
}

// sum returns a hash whose low bytes, the product's highest, are the best mixed.
func (h hasher) sum(text *[maxGram]byte) uint64 {
	first, second := binary.LittleEndian.Uint64(text[:]), binary.LittleEndian.Uint64(text[8:])
	return bits.ReverseBytes64((first&h.first ^ bits.RotateLeft64(second&h.second, 28)) * mix)
}

// slotsOf gives a gram two slots, as in a Bloom filter, but in one cache line.
func slotsOf(sum uint64) (a, b uint64) { return sum, sum ^ sum>>24&63 }

// bitsOf gives a prefix two bits of one word.
func bitsOf(sum uint64) (a, b uint64) { return sum >> 24 & 63, sum >> 32 & 63 }

// newGrams returns an empty sieve for patterns of at least length cells, none
// with a free bit outside free. Slots is a power of two.
func newGrams(length, stride int, free byte, slots int) *grams {
	return &grams{
		alphabet: alphabet{length: length},
		stride:   uint(stride),
		sample:   newHasher(min(length-stride+1, maxGram), free),
		offsets:  make([]byte, slots),
		prefix:   newHasher(min(length, maxGram), free),
		known:    make([]uint64, slots/8),
	}
}

func (g *grams) insert(cells []Cell) {
	g.alphabet.insert(cells)
	var text [gramReach]byte
	for i, c := range cells {
		text[i] = c.Value
	}
	mask := uint64(len(g.offsets) - 1)
	for offset := range g.stride {
		a, b := slotsOf(g.sample.sum((*[maxGram]byte)(text[offset:])))
		g.offsets[a&mask] |= 1 << (g.stride - 1 - offset)
		g.offsets[b&mask] |= 1 << (g.stride - 1 - offset)
	}
	sum := g.prefix.sum((*[maxGram]byte)(text[:]))
	a, b := bitsOf(sum)
	g.known[sum&uint64(len(g.known)-1)] |= 1<<a | 1<<b
}

func (g *grams) reach() int { return gramReach }

func (g *grams) mark(marks []uint64, text []byte) {
	for len(marks) > 0 {
		var batch [batchWords]uint64
		starts := batch[:min(len(marks), batchWords)]
		g.alphabet.mark(starts, text)
		g.narrow(starts, text)
		g.confirm(marks, starts, text)
		marks, text = marks[len(starts):], text[64*len(starts):]
	}
}

// A gramBlock is the text that decides one word of marks.
type gramBlock [64 + gramReach]byte

// narrow keeps the starts that the sampled grams allow, in the words where
// there are fewer samples to take than starts to check.
func (g *grams) narrow(starts []uint64, text []byte) {
	samples := 64 / int(g.stride)
	for i, word := range starts {
		if bits.OnesCount64(word) > samples {
			starts[i] &= g.sampled((*gramBlock)(text[64*i:]))
		}
	}
}

// sampled returns the starts in a block that its grams allow.
func (g *grams) sampled(block *gramBlock) (starts uint64) {
	sample, offsets, stride := g.sample, g.offsets, g.stride&63
	mask := uint64(len(offsets) - 1)
	_ = offsets[mask] // one bounds check for all
	allowed := func(at int) uint64 {
		a, b := slotsOf(sample.sum((*[maxGram]byte)(block[at&63:])))
		return uint64(offsets[a&mask] & offsets[b&mask])
	}
	if stride == maxStride { // spelled out, it takes a fifth less time
		return allowed(7) | allowed(15)<<8 | allowed(23)<<16 | allowed(31)<<24 |
			allowed(39)<<32 | allowed(47)<<40 | allowed(55)<<48 | allowed(63)<<56
	}
	for at := 63; at >= 0; at -= int(stride) {
		starts = starts<<stride | allowed(at)
	}
	return starts
}

// confirm marks those of the starts at which a known prefix may stand.
func (g *grams) confirm(marks, starts []uint64, text []byte) {
	prefix, known := g.prefix, g.known
	for i, word := range starts {
		if word == 0 {
			continue
		}
		block := (*gramBlock)(text[64*i:])
		var kept uint64
		for ; word != 0; word &= word - 1 {
			at := bits.TrailingZeros64(word) & 63
			sum := prefix.sum((*[maxGram]byte)(block[at:]))
			set := known[sum&uint64(len(known)-1)]
			a, b := bitsOf(sum)
			kept |= (set >> a) & (set >> b) & 1 << at
		}
		marks[i] |= kept
	}
}
