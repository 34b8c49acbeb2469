//go:build (!amd64 && !arm64) || purego

package simd

import "bytes"

const vector = false

// The twins stand in for the kernels, so that the calls to them compile.

func markEqualVector(marks []uint64, text []byte, probes []Probe, free byte) {
	markEqualGeneric(marks, text, probes, free)
}

func markRareVector(marks []uint64, text []byte, probes []Probe, free byte) uint64 {
	markEqualGeneric(marks, text, probes, free)
	return AllGroups
}

func markBucketsVector(marks []uint64, text []byte, low, high []Lookup) {
	markBucketsGeneric(marks, text, low, high)
}

func markNearVector(marks []uint64, text []byte, lookups []Lookup, limit int) {
	markNearGeneric(marks, text, lookups, limit)
}

func countVector(text []byte, b byte) int { return bytes.Count(text, []byte{b}) }

func isASCIIVector(text []byte) bool { return isASCIIGeneric(text) }

func squeezeVector(dst, src []byte) (written, read int) { return squeezeGeneric(dst, src) }
