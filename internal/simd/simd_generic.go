package simd

import "encoding/binary"

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
	// gatherBits moves the low bit of byte i of a word to bit 56+i.
	gatherBits = 0x0102040810204080
)

func markEqualGeneric(marks []uint64, text []byte, probes []Probe) {
	for start := 0; start < 64*len(marks); start += 8 {
		var differ uint64
		for _, p := range probes {
			word := binary.LittleEndian.Uint64(text[start+int(p.Offset):])
			differ |= (word | uint64(p.Free)*lowBits) ^ uint64(p.Value)*lowBits
		}
		if zero := ^(differ&^highBits + ^uint64(highBits) | differ) & highBits; zero != 0 {
			marks[start/64] |= zero >> 7 * gatherBits >> 56 << (start % 64)
		}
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
	for ; len(text) >= 8; text = text[8:] {
		all |= binary.LittleEndian.Uint64(text)
	}
	for _, b := range text {
		all |= uint64(b)
	}
	return all&highBits == 0
}

func squeezeGeneric(dst, src []byte) (written, read int) {
	for ; read < len(src) && written < len(dst); read++ {
		switch b := src[read]; {
		case b == '\n' || b == '\r':
		case b <= ' ' || b == '>' || b == ';' || b == '+':
			return written, read
		default:
			dst[written] = b
			written++
		}
	}
	return written, read
}
