// Package simd holds every vector kernel, each with a portable twin that gives
// the same result. The choice is made at run time; the purego tag forces the
// twins.
//
// The Mark kernels test many starts at once. They set bit i%64 of marks[i/64]
// if start i passes, and leave the other bits as they are. Marks must cover
// whole Groups. For a test at some offset, they read text[offset:] as far as
// there are starts, and no further. They panic if text is too short for that.
package simd

// Group is the number of starts that a Mark kernel tests in one step.
const Group = 128

// AllGroups has a bit for every Group.
const AllGroups = ^uint64(0)

// MaxProbes is how many probes the kernels keep in registers.
const MaxProbes = 8

// A Probe admits a start if the byte at Offset from it is Value.
type Probe struct {
	Offset int32
	Value  byte
}

// A Lookup maps one nibble of the byte at Offset from a start through Table.
type Lookup struct {
	Table  [16]byte
	Offset int32
}

// Vector reports whether the kernels use vector instructions on this machine.
func Vector() bool { return vector }

// MarkEqual marks the starts that all of one to MaxProbes probes admit. The free
// bits of a byte are not compared.
func MarkEqual(marks []uint64, text []byte, probes []Probe, free byte) {
	if len(probes) == 0 || len(probes) > MaxProbes {
		panic("simd: wrong number of probes")
	}
	if len(marks) == 0 {
		return
	}
	reach := reachOf(marks, text)
	for i := range probes {
		checkOffset(probes[i].Offset, reach)
	}
	if vector {
		markEqualVector(marks, text, probes, free)
	} else {
		markEqualGeneric(marks, text, probes, free)
	}
}

// MarkRare is MarkEqual for probes that few starts pass. Bit i of its result is
// clear only if it marked nothing in Group i.
func MarkRare(marks []uint64, text []byte, probes []Probe, free byte) (groups uint64) {
	if !vector || len(probes) < 2 || len(probes) > 3 || len(marks) == 0 || len(marks)/(Group/64) > 64 {
		MarkEqual(marks, text, probes, free)
		return AllGroups
	}
	reach := reachOf(marks, text)
	for i := range probes {
		checkOffset(probes[i].Offset, reach)
	}
	return markRareVector(marks, text, probes, free)
}

// MarkBuckets marks the starts at which the results of all the lookups, of low
// and of high nibbles, share a bit. One of the lists may be empty.
func MarkBuckets(marks []uint64, text []byte, low, high []Lookup) {
	if len(marks) == 0 {
		return
	}
	checkLookups(marks, text, low)
	checkLookups(marks, text, high)
	if vector {
		markBucketsVector(marks, text, low, high)
	} else {
		markBucketsGeneric(marks, text, low, high)
	}
}

// maxNear lookups add up to a sum that fits a signed byte.
const maxNear = 64

// MarkNear marks the starts at which the results of up to 64 lookups of low
// nibbles, each 0 or 1, add up to limit at most. A byte that is not ASCII adds
// nothing.
func MarkNear(marks []uint64, text []byte, lookups []Lookup, limit int) {
	if len(lookups) > maxNear {
		panic("simd: too many lookups to add up")
	}
	if len(marks) == 0 {
		return
	}
	checkLookups(marks, text, lookups)
	if vector {
		markNearVector(marks, text, lookups, min(max(limit, -1), maxNear))
	} else {
		markNearGeneric(marks, text, lookups, limit)
	}
}

// asciiStep is how many bytes the IsASCII kernel reads in one step.
const asciiStep = 64

// IsASCII reports whether every byte of text is below 0x80.
func IsASCII(text []byte) bool {
	if vector && len(text) >= asciiStep {
		return isASCIIVector(text)
	}
	return isASCIIGeneric(text)
}

// squeezeRoom is how much of src a step of the Squeeze kernel may read, and of
// dst it may write. A step keeps half that at most, so it never fills dst.
const squeezeRoom = 128

// Squeeze copies lines of sequence from src to dst without their CRs and LFs.
// It stops before a blank, another byte below it, '!', '#', '>', ';' or '+',
// or when dst is full: the byte that fills dst is the last one read, even if a
// line end follows, and an empty dst reads nothing. It may overwrite dst past
// what it reports as written, so dst and src must not overlap.
func Squeeze(dst, src []byte) (written, read int) {
	if vector && min(len(dst), len(src)) >= squeezeRoom {
		written, read = squeezeVector(dst, src)
		if min(len(dst)-written, len(src)-read) >= squeezeRoom {
			return written, read
		}
	}
	w, r := squeezeGeneric(dst[written:], src[read:])
	return written + w, read + r
}

// reachOf returns the greatest offset at which text has a byte for every start.
func reachOf(marks []uint64, text []byte) int {
	if len(marks)%(Group/64) != 0 {
		panic("simd: marks do not cover whole groups")
	}
	return len(text) - 64*len(marks)
}

func checkLookups(marks []uint64, text []byte, lookups []Lookup) {
	reach := reachOf(marks, text)
	for i := range lookups {
		checkOffset(lookups[i].Offset, reach)
	}
}

func checkOffset(offset int32, reach int) {
	if offset < 0 || int(offset) > reach {
		panic("simd: offset reaches outside the text")
	}
}
