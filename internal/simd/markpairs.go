package simd

const (
	// PairOffsets is how many pairs of bytes from a start on are looked up.
	PairOffsets = 8
	// PairClasses is how many kinds of byte a table tells apart, by their low bits.
	PairClasses = 32
	// PairReach is how many bytes after the last start the kernel needs.
	PairReach = 17

	// maxPairWords is the most words of marks that the kernel takes at a time.
	maxPairWords = 64
)

// Pairs says for each pair of bytes, and each offset from a start, which of eight
// buckets it rules out there. The zero value rules out nothing.
type Pairs struct {
	words [PairClasses * PairClasses]uint64 // a byte for each offset, the last lowest
}

func pairIndex(first, second byte) int {
	return int(first%PairClasses)*PairClasses + int(second%PairClasses)
}

// Set gives a pair the buckets that it rules out, by offset.
func (p *Pairs) Set(first, second byte, buckets [PairOffsets]byte) {
	var entry uint64
	for _, b := range buckets {
		entry = entry<<8 | uint64(b)
	}
	p.words[pairIndex(first, second)] = entry
}

// Mark is a Mark kernel for the starts at which some bucket is not ruled out.
func (p *Pairs) Mark(marks []uint64, text []byte) {
	for len(marks) > 0 {
		checkOffset(PairReach, reachOf(marks, text))
		n := min(len(marks), maxPairWords)
		if vector {
			markPairsVector(marks[:n], text, p)
		} else {
			markPairsGeneric(marks[:n], text, p)
		}
		marks, text = marks[n:], text[64*n:]
	}
}

// markPairsGeneric is the shift-or algorithm. The low byte of its state is whole
// once the last pair of a start is in.
func markPairsGeneric(marks []uint64, text []byte, p *Pairs) {
	var state uint64
	for i := range PairOffsets - 1 {
		state = state>>8 | p.words[pairIndex(text[i], text[i+1])]
	}
	for i := range marks {
		t := (*[65]byte)(text[64*i+PairOffsets-1:])
		for j := range 64 {
			if state = state>>8 | p.words[pairIndex(t[j], t[j+1])]; byte(state) != 0xff {
				marks[i] |= 1 << j
			}
		}
	}
}
