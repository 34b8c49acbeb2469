package skip

import "github.com/kmpgrep/kmpgrep/internal/simd"

const (
	maxGram   = simd.MaxGram
	maxStride = simd.MaxStride
	// maxCells is the most of a pattern that grams can use.
	maxCells = maxGram + maxStride - 1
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
	samples  simd.Grams
	prefixes simd.Prefixes
}

// newGrams returns an empty sieve for patterns of at least length cells, none
// with a free bit outside free. Slots is a power of two.
func newGrams(length, stride int, free byte, slots int) *grams {
	return &grams{
		alphabet: alphabet{length: length},
		samples:  simd.Grams{Hasher: simd.NewHasher(min(length-stride+1, maxGram), free), Stride: stride, Slots: make([]byte, slots)},
		prefixes: simd.Prefixes{Hasher: simd.NewHasher(min(length, maxGram), free), Words: make([]uint64, slots/8)},
	}
}

func (g *grams) insert(cells []Cell) {
	g.alphabet.insert(cells)
	var text [maxGram + maxStride]byte
	for i, c := range cells {
		text[i] = c.Value
	}
	g.samples.Insert(text[:])
	g.prefixes.Insert(text[:])
}

func (g *grams) mark(marks []uint64, text []byte) {
	for len(marks) > 0 {
		var batch [simd.MaxGramWords]uint64
		starts := batch[:min(len(marks), len(batch))]
		g.alphabet.mark(starts, text)
		g.samples.Narrow(starts, text)
		g.prefixes.Mark(marks, starts, text)
		marks, text = marks[len(starts):], text[64*len(starts):]
	}
}
