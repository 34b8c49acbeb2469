//go:build (amd64 || arm64) && !purego

package simd

// lineEndsVector needs room for one step in both ends and text.
//
//go:noescape
func lineEndsVector(ends []int32, text []byte) (n, read int)
