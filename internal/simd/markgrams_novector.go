//go:build (!amd64 && !arm64) || purego

package simd

func narrowGramsVector(starts []uint64, text []byte, g *Grams, samples int) {
	narrowGramsGeneric(starts, text, g, samples)
}

func markPrefixesVector(marks, starts []uint64, text []byte, p *Prefixes) {
	markPrefixesGeneric(marks, starts, text, p)
}

func keepPairsVector(marks []uint64, step int) { keepPairsGeneric(marks, step) }

func markPairsVector(marks []uint64, text []byte, p *Pairs) { markPairsGeneric(marks, text, p) }
