//go:build arm64 && !purego

package simd

// Go itself needs NEON on arm64.
const vector = true
