package simd

import "bytes"

// countRun is the most text whose count fits the bytes of the kernel's sums.
const countRun = 255 * Group

// Count returns how often b occurs in text. It adds in the vectors, where
// bytes.Count moves each to a register, and so is faster on long texts.
func Count(text []byte, b byte) (n int) {
	for vector && len(text) >= 2*Group {
		run := min(len(text), countRun) &^ (Group - 1)
		n, text = n+countVector(text[:run], b), text[run:]
	}
	return n + bytes.Count(text, []byte{b})
}
