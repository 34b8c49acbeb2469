package simd

import (
	"encoding/binary"
	"math/bits"
)

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
	// gatherBits moves the low bit of byte i of a word to bit 56+i.
	gatherBits = 0x0102040810204080
)

func load(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// below returns a word whose lowest set bit is in the first byte of word that
// is less than limit, or 0 if there is none. The limit is 0x80 at most.
func below(word, limit uint64) uint64 {
	return (word - limit*lowBits) &^ word & highBits
}

// zeroBytes sets bit i if byte i of word is zero.
func zeroBytes(word uint64) uint64 {
	zero := ^(word&^highBits + ^uint64(highBits) | word) & highBits
	return zero >> 7 * gatherBits >> 56
}

// markEqualGeneric spells out the eight words of 64 starts, as an array of them
// would not stay in registers. A byte is zero while its start passes.
func markEqualGeneric(marks []uint64, text []byte, probes []Probe, free byte) {
	compared := uint64(^free) * lowBits
words:
	for i := range marks {
		var a, b, c, d, e, f, g, h uint64
		for j, p := range probes {
			t := (*[64]byte)(text[64*i+int(p.Offset):])
			value := uint64(p.Value) * lowBits
			a |= (load(t[0:]) ^ value) & compared
			b |= (load(t[8:]) ^ value) & compared
			c |= (load(t[16:]) ^ value) & compared
			d |= (load(t[24:]) ^ value) & compared
			e |= (load(t[32:]) ^ value) & compared
			f |= (load(t[40:]) ^ value) & compared
			g |= (load(t[48:]) ^ value) & compared
			h |= (load(t[56:]) ^ value) & compared
			// In prose, the two rarest bytes mostly settle it.
			if (j == 1 || j == len(probes)-1) &&
				below(a, 1)|below(b, 1)|below(c, 1)|below(d, 1)|below(e, 1)|below(f, 1)|below(g, 1)|below(h, 1) == 0 {
				continue words
			}
		}
		marks[i] |= zeroBytes(a) | zeroBytes(b)<<8 | zeroBytes(c)<<16 | zeroBytes(d)<<24 |
			zeroBytes(e)<<32 | zeroBytes(f)<<40 | zeroBytes(g)<<48 | zeroBytes(h)<<56
	}
}

func markBucketsGeneric(marks []uint64, text []byte, low, high []Lookup) {
	for start := range 64 * len(marks) {
		buckets := byte(0xff)
		for i := range low {
			buckets &= low[i].Table[text[start+int(low[i].Offset)]&15]
		}
		for i := range high {
			buckets &= high[i].Table[text[start+int(high[i].Offset)]>>4]
		}
		if buckets != 0 {
			marks[start/64] |= 1 << (start % 64)
		}
	}
}

func markNearGeneric(marks []uint64, text []byte, lookups []Lookup, limit int) {
	for start := range 64 * len(marks) {
		sum := 0
		for i := range lookups {
			if b := text[start+int(lookups[i].Offset)]; b < 0x80 {
				sum += int(lookups[i].Table[b&15])
			}
		}
		if sum <= limit {
			marks[start/64] |= 1 << (start % 64)
		}
	}
}

func isASCIIGeneric(text []byte) bool {
	var all uint64
	for ; len(text) >= 32; text = text[32:] {
		all |= load(text) | load(text[8:]) | load(text[16:]) | load(text[24:])
	}
	for ; len(text) >= 8; text = text[8:] {
		all |= load(text)
	}
	for _, b := range text {
		all |= uint64(b)
	}
	return all&highBits == 0
}

// plain is a byte from which on Squeeze copies all, the letters among them.
const plain = '>' + 1

func squeezeGeneric(dst, src []byte) (written, read int) {
	for read < len(src) && written < len(dst) {
		switch b := src[read]; {
		case b >= plain && read+8 <= len(src) && written+8 <= len(dst):
			n := copyPlain(dst[written:], src[read:])
			written, read = written+n, read+n
		case b == '\n' || b == '\r':
			read++
		case b <= '!' || b == '#' || b == '>' || b == ';' || b == '+':
			return written, read
		default:
			dst[written] = b
			written, read = written+1, read+1
		}
	}
	return written, read
}

// copyPlain copies whole words, and returns how many bytes come before the
// first that is less than plain or that it has not copied.
func copyPlain(dst, src []byte) (n int) {
	for end := min(len(dst), len(src)) - 8; n <= end; n += 8 {
		word := load(src[n : n+8])
		binary.LittleEndian.PutUint64(dst[n:n+8], word)
		if other := below(word, plain); other != 0 {
			return n + bits.TrailingZeros64(other)/8
		}
	}
	return n
}
