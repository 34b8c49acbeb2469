//go:build (!amd64 && !arm64) || purego

package simd

func lineEndsVector(ends []int32, text []byte) (n, read int) { return lineEndsGeneric(ends, text) }
