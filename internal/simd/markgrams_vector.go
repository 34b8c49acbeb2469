//go:build (amd64 || arm64) && !purego

package simd

// These kernels check nothing. A table lookup has no quick vector form, so the
// first two are scalar: they gain by taking no branch that the text decides.

//go:noescape
func narrowGramsVector(starts []uint64, text []byte, grams *Grams, samples int)

//go:noescape
func markPrefixesVector(marks, starts []uint64, text []byte, p *Prefixes)

// keepPairsVector needs a step from 1 to 63.
//
//go:noescape
func keepPairsVector(marks []uint64, step int)

// markPairsVector needs one to maxPairWords words of marks.
//
//go:noescape
func markPairsVector(marks []uint64, text []byte, p *Pairs)
