package simd

import "math/bits"

// endsStep is how many bytes a step of the LineEnds kernel may read, and how many
// indexes it may write.
const endsStep = 256

// LineEnds puts the indexes of the CRs and LFs of text[:read] in ends[:n]. It
// reads all of text, which must be under 2 GiB, unless ends has fewer than 256
// places left first. It may overwrite ends past n.
func LineEnds(ends []int32, text []byte) (n, read int) {
	if vector && min(len(ends), len(text)) >= endsStep {
		n, read = lineEndsVector(ends, text)
	} else {
		n, read = lineEndsGeneric(ends, text)
	}
	if len(ends)-n < endsStep {
		return n, read
	}
	for ; read < len(text); read++ {
		if b := text[read]; b == '\n' || b == '\r' {
			ends[n] = int32(read)
			n++
		}
	}
	return n, read
}

// lineEndsGeneric takes whole steps while both ends and text have room for one.
func lineEndsGeneric(ends []int32, text []byte) (n, read int) {
	for ; min(len(ends)-n, len(text)-read) >= endsStep; read += endsStep {
		for at := read; at < read+endsStep; at += 8 {
			word := load(text[at : at+8])
			if below(word, '\r'+1) == 0 {
				continue
			}
			for found := zeroBytes(word^'\n'*lowBits) | zeroBytes(word^'\r'*lowBits); found != 0; found &= found - 1 {
				ends[n] = int32(at + bits.TrailingZeros64(found))
				n++
			}
		}
	}
	return n, read
}
