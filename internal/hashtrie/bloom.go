package hashtrie

import (
	"encoding/binary"
	"math/bits"
)

// gramSize is the most bytes that a gram has: two loads.
const gramSize = 16

// A gram hashes the first bytes of a text.
type gram struct {
	first, second uint64 // the bits of the two words that count
}

func newGram(length int) gram {
	var mask [gramSize]byte
	for i := range min(length, gramSize) {
		mask[i] = 0xff
	}
	return gram{binary.LittleEndian.Uint64(mask[:]), binary.LittleEndian.Uint64(mask[8:])}
}

func (g gram) sum(text *[gramSize]byte) uint64 {
	const a, b = 0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f // well-mixed bits
	high, low := bits.Mul64(binary.LittleEndian.Uint64(text[:])&g.first^a, binary.LittleEndian.Uint64(text[8:])&g.second^b)
	return high ^ low
}

// A bloom is a Bloom filter that gives each hash three bits of one word.
type bloom []uint64

func (f bloom) word(hash uint64) *uint64 { return &f[hash>>32*uint64(len(f))>>32] }

func (f bloom) add(hash uint64) {
	*f.word(hash) |= 1<<(hash&63) | 1<<(hash>>6&63) | 1<<(hash>>12&63)
}

// has returns 1 if the hash may have been added, and else 0.
func (f bloom) has(hash uint64) uint64 {
	word := *f.word(hash)
	return word >> (hash & 63) & (word >> (hash >> 6 & 63)) & (word >> (hash >> 12 & 63)) & 1
}
