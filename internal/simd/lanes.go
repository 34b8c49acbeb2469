package simd

import (
	"math/bits"
	"slices"
)

// The kernels here are bit-sliced: they run one computation on many stretches
// of a text, the lanes, with one bit of a vector for each.

const (
	// Lanes is how many there are.
	Lanes = 256
	// MaxClasses is how many planes Slice makes at once.
	MaxClasses = 8
	// SliceStep and AlignStep are the columns that a step of each kernel takes.
	SliceStep = 16
	AlignStep = 4
)

// Bits has bit i%64 of word i/64 for lane i.
type Bits [Lanes / 64]uint64

// Classes are sets of bytes. A byte is in class c if bit c is set in the entries
// of both its nibbles.
type Classes struct {
	Low, High [16]byte
}

// Slice makes a plane of each of the first count classes: planes[c*columns+t]
// has the bit of lane i if text[i*stride+t] is in class c. The columns must be
// whole SliceSteps. It may overwrite MaxClasses planes.
func Slice(planes []Bits, columns int, text []byte, stride int, classes *Classes, count int) {
	if columns <= 0 || columns%SliceStep != 0 || stride < 0 || count < 1 || count > MaxClasses ||
		len(planes) < MaxClasses*columns || len(text) < (Lanes-1)*stride+columns {
		panic("simd: lanes do not fit the planes or the text")
	}
	if vector {
		sliceVector(planes, columns, text, stride, classes, count)
	} else {
		sliceGeneric(planes, columns, text, stride, classes, count)
	}
}

// AlignState returns the scratch that Align needs for so many rows.
func AlignState(rows int) int { return 2*rows + bits.Len(uint(rows)) + 1 }

// Align fills a table of edit distances in each lane, from column
// AlignStep*len(near)-1 down to 0. Row i matches where plane rows[i] has a bit,
// and an alignment may begin at any column. Near[i] gets the lanes in which the
// last row is at most limit in any of the ith AlignStep columns. The limit must
// be less than the rows.
func Align(near, planes []Bits, columns int, rows []uint8, limit int, state []Bits) {
	if len(near) == 0 || limit < 0 || limit >= len(rows) || AlignStep*len(near) > columns ||
		len(planes) < (int(slices.Max(rows))+1)*columns {
		panic("simd: rows do not fit the planes or the limit")
	}
	if state = firstState(state, len(rows), limit); vector {
		alignVector(near, planes, columns, rows, state)
	} else {
		alignGeneric(near, planes, columns, rows, state)
	}
}

// firstState returns the column before any text. It has two vectors for each
// row: the lanes in which it is not one more than the row above, and those in
// which it is one less. A counter follows, low bit first. That holds the last row
// less limit+1, so its last bit, the sign, says that a lane is near.
func firstState(state []Bits, rows, limit int) []Bits {
	count := rows - limit - 1
	state = state[:2*rows+bits.Len(uint(max(limit, count)))+1]
	clear(state[:2*rows])
	for i := range state[2*rows:] {
		bit := -uint64(count >> i & 1)
		state[2*rows+i] = Bits{bit, bit, bit, bit}
	}
	return state
}

func sliceGeneric(planes []Bits, columns int, text []byte, stride int, classes *Classes, count int) {
	var table [256]uint64
	for b := range table {
		in := classes.Low[b&15] & classes.High[b>>4]
		for c := range count {
			table[b] |= uint64(in>>c&1) << (8 * c)
		}
	}
	clear(planes[:count*columns])
	for lane := 0; lane < Lanes; lane += 8 {
		for from := 0; from < columns; from += SliceStep {
			// Byte c of a word gathers class c of eight lanes.
			var words [SliceStep]uint64
			for i := 7; i >= 0; i-- {
				for t, b := range (*[SliceStep]byte)(text[(lane+i)*stride+from:]) {
					words[t] = 2*words[t] + table[b]
				}
			}
			for c := range count {
				plane := (*[SliceStep]Bits)(planes[c*columns+from:])
				for t, word := range &words {
					plane[t][lane/64] |= word >> (8 * c & 63) & 0xff << (lane & 63)
				}
			}
		}
	}
}

// alignCell is one entry of the table, from the differences that lead to its
// neighbours above (ph, mh) and before (notPv, mv) to those that lead to it.
func alignCell(eq, notPv, mv, ph, mh uint64) (_, _, _, _ uint64) {
	same := eq | mv | mh // as the entry on the diagonal
	return (same | ph) &^ mh, same & ph, mv | notPv&^same, same &^ notPv
}

func alignGeneric(near, planes []Bits, columns int, rows []uint8, state []Bits) {
	counter := state[2*len(rows):]
	clear(near)
	for t := AlignStep*len(near) - 2; t >= 0; t -= 2 {
		for w := range len(Bits{}) {
			var ph1, mh1, ph0, mh0 uint64
			for i, plane := range rows {
				eq, v := (*[2]Bits)(planes[int(plane)*columns+t:]), (*[2]Bits)(state[2*i:])
				notPv, mv := v[0][w], v[1][w]
				notPv, mv, ph1, mh1 = alignCell(eq[1][w], notPv, mv, ph1, mh1)
				v[0][w], v[1][w], ph0, mh0 = alignCell(eq[0][w], notPv, mv, ph0, mh0)
			}
			carry1, carry0, either := ph1|mh1, ph0|mh0, uint64(0)
			for i := range counter {
				old := counter[i][w]
				between := old ^ carry1
				counter[i][w] = between ^ carry0
				either = between | counter[i][w]
				carry1, carry0 = carry1&(old^mh1), carry0&(between^mh0)
			}
			near[t/AlignStep][w] |= either
		}
	}
}
