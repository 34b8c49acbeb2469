//go:build (amd64 || arm64) && !purego

package simd

func sliceVector(planes []Bits, columns int, text []byte, stride int, classes *Classes, count int) {
	classifyVector(&planes[0], columns, &text[0], stride, classes, count)
	transposeVector(planes[:count*columns])
}

// classifyVector is the first half of Slice. It leaves each tile of SliceStep
// vectors transposed: byte t of a half of vector i is for column t, and belongs
// in byte i of that half of vector t.
//
//go:noescape
func classifyVector(planes *Bits, columns int, text *byte, stride int, classes *Classes, count int)

// transposeVector puts one or more whole tiles right.
//
//go:noescape
func transposeVector(tiles []Bits)

// alignVector needs a counter of one bit or more after the rows' state.
//
//go:noescape
func alignVector(near, planes []Bits, columns int, rows []uint8, state []Bits)
