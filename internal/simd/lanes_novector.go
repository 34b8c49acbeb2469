//go:build (!amd64 && !arm64) || purego

package simd

// The twins stand in for the kernels, so that the calls to them compile.

func sliceVector(planes []Bits, columns int, text []byte, stride int, classes *Classes, count int) {
	sliceGeneric(planes, columns, text, stride, classes, count)
}

func alignVector(near, planes []Bits, columns int, rows []uint8, state []Bits) {
	alignGeneric(near, planes, columns, rows, state)
}
