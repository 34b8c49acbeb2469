package hashtrie

import (
	"encoding/binary"
	"math/bits"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// gramSize is the most bytes that are hashed at once: two loads.
const gramSize = 16

// A stretch is the text that decides Stretch starts.
type stretch [Stretch + simd.Group]byte

// A bloom is a Bloom filter of grams of one length. It hashes the first and the
// last gramSize bytes of a gram, and gives each hash three bits of one word. A
// label turns those bits round the word, so that one load tests every label.
type bloom struct {
	words         []uint64
	first, second uint64 // the bits of the two loads that count
	last          int    // the offset of the last gramSize bytes
}

func newBloom(length int, bytes int64) bloom {
	var mask [gramSize]byte
	for i := range min(length, gramSize) {
		mask[i] = 0xff
	}
	return bloom{
		words: newTable[uint64](int(max(bytes/8, 1))), last: max(length-gramSize, 0),
		first: binary.LittleEndian.Uint64(mask[:]), second: binary.LittleEndian.Uint64(mask[8:]),
	}
}

func (f *bloom) bytes() int64 { return 8 * int64(len(f.words)) }

func mix(first, second uint64) uint64 {
	const a, b = 0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f // well-mixed bits
	high, low := bits.Mul64(first^a, second^b)
	return high ^ low
}

// hash gives the grams at some starts their hashes.
func (f *bloom) hash(hashes []uint64, text *stretch, starts []uint16) {
	first, second, last := f.first, f.second, f.last&(maxHead-1)
	hashes = hashes[:len(starts)]
	for i, start := range starts {
		gram := text[start%Stretch:]
		hashes[i] = mix(binary.LittleEndian.Uint64(gram)&first, binary.LittleEndian.Uint64(gram[8:])&second)
	}
	if last == 0 {
		return
	}
	for i, start := range starts {
		gram := text[int(start%Stretch)+last:]
		hashes[i] = mix(binary.LittleEndian.Uint64(gram)^hashes[i], binary.LittleEndian.Uint64(gram[8:]))
	}
}

func index(hash uint64, size int) uint64 { return hash >> 32 * uint64(size) >> 32 }

// batchSize lookups go through each step together.
const batchSize = 256

// A workspace has the steps of a batch of lookups.
type workspace struct {
	hashes, words [batchSize]uint64
}

// fetch hashes the grams at a batch of starts, and loads their words. The loads
// have a loop of their own, short enough for many cache misses to overlap.
func (f *bloom) fetch(text *stretch, starts []uint16, work *workspace) (hashes, loaded []uint64) {
	hashes, loaded, words := work.hashes[:len(starts)], work.words[:len(starts)], f.words
	f.hash(hashes, text, starts)
	for i, hash := range hashes {
		loaded[i] = words[index(hash, len(words))]
	}
	return hashes, loaded
}

// add puts in the grams at a batch of starts, under a label from 0 to 63.
func (f *bloom) add(text *stretch, starts []uint16, label int, work *workspace) {
	hashes, _ := f.fetch(text, starts, work)
	words := f.words
	for _, hash := range hashes {
		words[index(hash, len(words))] |= bits.RotateLeft64(1<<(-hash&63)|1<<(-(hash>>6)&63)|1<<(-(hash>>12)&63), label)
	}
}

// labels returns for the gram at each of a batch of starts a word with bit i set
// if it may have been put in under label i.
func (f *bloom) labels(text *stretch, starts []uint16, work *workspace) []uint64 {
	hashes, loaded := f.fetch(text, starts, work)
	for i, hash := range hashes {
		word := loaded[i]
		loaded[i] = bits.RotateLeft64(word, int(hash)) & bits.RotateLeft64(word, int(hash>>6)) & bits.RotateLeft64(word, int(hash>>12))
	}
	return loaded
}
