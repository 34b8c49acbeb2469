//go:build (amd64 || arm64) && !purego

package simd

// The Mark kernels check nothing. Their callers see to it that marks covers one
// or more whole Groups, and that text has a byte for every start and offset.

// markEqualVector needs one to MaxProbes probes.
//
//go:noescape
func markEqualVector(marks []uint64, text []byte, probes []Probe, free byte)

// markRareVector needs two or three probes, and no more than 64 Groups.
//
//go:noescape
func markRareVector(marks []uint64, text []byte, probes []Probe, free byte) (groups uint64)

//go:noescape
func markBucketsVector(marks []uint64, text []byte, low, high []Lookup)

// markNearVector needs a limit from -1 to maxNear.
//
//go:noescape
func markNearVector(marks []uint64, text []byte, lookups []Lookup, limit int)

// countVector needs whole Groups, and no more than countRun bytes.
//
//go:noescape
func countVector(text []byte, b byte) int

// isASCIIVector needs asciiStep bytes at least.
//
//go:noescape
func isASCIIVector(text []byte) bool

// squeezeVector needs squeezeRoom bytes in both dst and src. It returns at a
// byte that stops Squeeze, or when either has fewer left.
//
//go:noescape
func squeezeVector(dst, src []byte) (written, read int)
