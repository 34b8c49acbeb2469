package simd

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unicode"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A sieve is a Mark kernel with its tests, in three forms that must agree.
type sieve struct {
	kernel, twin func(marks []uint64, text []byte)
	passes       func(text []byte) bool // judges the start text[0]
}

// A sieveMaker draws a sieve that has one test at each of the offsets.
type sieveMaker func(r *rand.Rand, alphabet string, offsets []int32) sieve

var markKernels = []struct {
	name string
	draw sieveMaker
	most int // tests
}{
	{"Equal", equalSieve, MaxProbes},
	{"Rare", rareSieve, 4},
	{"Buckets", bucketSieve, 16},
	{"Class", classSieve, 2},
	{"Near", nearSieve, maxNear},
}

func equalSieve(r *rand.Rand, alphabet string, offsets []int32) sieve {
	return probeSieve(randomProbes(r, alphabet, offsets))
}

// rareSieve keeps only the marks of the Groups that the kernel names.
func rareSieve(r *rand.Rand, alphabet string, offsets []int32) sieve {
	probes, free := randomProbes(r, alphabet, offsets)
	s := probeSieve(probes, free)
	var before []uint64
	s.kernel = func(marks []uint64, text []byte) {
		before = append(before[:0], marks...)
		groups := MarkRare(marks, text, probes, free)
		for i := range marks {
			if ^groups>>(i/2)&1 != 0 {
				marks[i] = before[i]
			}
		}
	}
	return s
}

func randomProbes(r *rand.Rand, alphabet string, offsets []int32) (probes []Probe, free byte) {
	if len(offsets) == 0 {
		offsets = []int32{0}
	}
	for _, offset := range offsets {
		probes = append(probes, Probe{offset, alphabet[r.IntN(len(alphabet))]})
	}
	return probes, []byte{0, 0, 0x20, 0xff, byte(r.Uint32())}[r.IntN(5)]
}

func probeSieve(probes []Probe, free byte) sieve {
	return sieve{
		kernel: func(marks []uint64, text []byte) { MarkEqual(marks, text, probes, free) },
		twin:   func(marks []uint64, text []byte) { markEqualGeneric(marks, text, probes, free) },
		passes: func(text []byte) bool {
			return !slices.ContainsFunc(probes, func(p Probe) bool { return text[p.Offset]|free != p.Value|free })
		},
	}
}

func bucketSieve(r *rand.Rand, _ string, offsets []int32) sieve {
	var lists [2][]Lookup
	for _, offset := range offsets {
		lookup := Lookup{Offset: offset}
		for i := range 8 * len(lookup.Table) {
			// A bucket survives all the lookups about one time in eight.
			if r.IntN(len(offsets)+2) >= 2 {
				lookup.Table[i/8] |= 1 << (i % 8)
			}
		}
		half := r.IntN(2)
		lists[half] = append(lists[half], lookup)
	}
	return lookupSieve(lists[0], lists[1])
}

// classSieve has one lookup of each half, and with one offset both of one byte.
func classSieve(r *rand.Rand, _ string, offsets []int32) sieve {
	var halves [2]Lookup
	for i := range halves {
		halves[i].Table = [16]byte(randomText(r, "\x00\x01\x06\x80\xf8", 16))
		if len(offsets) > 0 {
			halves[i].Offset = offsets[i%len(offsets)]
		}
	}
	return lookupSieve(halves[:1], halves[1:])
}

func lookupSieve(low, high []Lookup) sieve {
	return sieve{
		kernel: func(marks []uint64, text []byte) { MarkBuckets(marks, text, low, high) },
		twin:   func(marks []uint64, text []byte) { markBucketsGeneric(marks, text, low, high) },
		passes: func(text []byte) bool {
			for bucket := byte(1); bucket != 0; bucket <<= 1 {
				if !slices.ContainsFunc(low, func(l Lookup) bool { return l.Table[text[l.Offset]%16]&bucket == 0 }) &&
					!slices.ContainsFunc(high, func(l Lookup) bool { return l.Table[text[l.Offset]/16]&bucket == 0 }) {
					return true
				}
			}
			return false
		},
	}
}

func nearSieve(r *rand.Rand, _ string, offsets []int32) sieve {
	var lookups []Lookup
	for _, offset := range offsets {
		lookups = append(lookups, Lookup{[16]byte(randomText(r, "\x00\x01", 16)), offset})
	}
	limit := r.IntN(len(offsets)+2) - 1
	return sieve{
		kernel: func(marks []uint64, text []byte) { MarkNear(marks, text, lookups, limit) },
		twin:   func(marks []uint64, text []byte) { markNearGeneric(marks, text, lookups, limit) },
		passes: func(text []byte) bool {
			left := limit
			for _, l := range lookups {
				if b := text[l.Offset]; b <= unicode.MaxASCII && l.Table[b%16] == 1 {
					left--
				}
			}
			return left >= 0
		},
	}
}

// randomOffsets returns n offsets up to reach, with both extremes if n allows.
func randomOffsets(r *rand.Rand, n, reach int) []int32 {
	offsets := []int32{int32(reach), 0}
	for len(offsets) < n {
		offsets = append(offsets, int32(r.IntN(reach+1)))
	}
	r.Shuffle(n, func(i, j int) { offsets[i], offsets[j] = offsets[j], offsets[i] })
	return offsets[:n]
}

// check compares the forms of s on marks, which it first fills with stray bits,
// and returns how many starts pass.
func (s sieve) check(t *testing.T, r *rand.Rand, marks []uint64, text []byte) (passed int) {
	t.Helper()
	for i := range marks {
		marks[i] = r.Uint64() & r.Uint64() & r.Uint64()
	}
	want, twin := slices.Clone(marks), slices.Clone(marks)
	for start := range 64 * len(marks) {
		if s.passes(text[start:]) {
			want[start/64] |= 1 << (start % 64)
			passed++
		}
	}
	s.kernel(marks, text)
	require.Equal(t, want, marks, "kernel")
	s.twin(twin, text)
	require.Equal(t, want, twin, "twin")
	return passed
}

func TestMarkAtEveryAlignment(t *testing.T) {
	alphabets := []string{"ab", "aA\x00\x80\xff", "ACGT", everyByte}
	room, markBytes := guarded(t, 1024), guarded(t, 64)
	markRoom := unsafe.Slice((*uint64)(unsafe.Pointer(&markBytes[0])), len(markBytes)/8)
	for _, k := range markKernels {
		t.Run(k.name, func(t *testing.T) {
			r := newRand()
			passed, starts := 0, 0
			for range rounds(16) {
				// The text ends at the guard, so its reach sets its alignment.
				for reach := range Group + 2 {
					alphabet := alphabets[r.IntN(len(alphabets))]
					s := k.draw(r, alphabet, randomOffsets(r, r.IntN(k.most+1), reach))
					marks := atEnd(markRoom, make([]uint64, r.IntN(4)*Group/64))
					text := randomText(r, alphabet, 64*len(marks)+reach)
					passed += s.check(t, r, marks, atEnd(room, text))
					passed += s.check(t, r, marks, atStart(room, text))
					starts += 2 * 64 * len(marks)
				}
			}
			assert.InDelta(t, 0.5, float64(passed)/float64(starts), 0.4, "both verdicts must be common")
		})
	}
}

func TestMarkNearAtExtremeLimits(t *testing.T) {
	miss := Lookup{Table: [16]byte{0: 1}}
	text := make([]byte, Group)
	for _, sum := range []int{0, 1, maxNear} {
		for _, limit := range []int{math.MinInt, -256, -1, 0, maxNear - 1, maxNear, 127, 128, 256, math.MaxInt} {
			marks, want := make([]uint64, 2), make([]uint64, 2)
			if sum <= limit {
				want = []uint64{math.MaxUint64, math.MaxUint64}
			}
			MarkNear(marks, text, slices.Repeat([]Lookup{miss}, sum), limit)
			assert.Equal(t, want, marks, "sum %d, limit %d", sum, limit)
		}
	}
	assert.PanicsWithValue(t, "simd: too many lookups to add up", func() {
		MarkNear(make([]uint64, 2), text, make([]Lookup, maxNear+1), 0)
	})
}

func TestMarkEqualNeedsItsProbesToFit(t *testing.T) {
	for _, n := range []int{0, MaxProbes + 1} {
		assert.PanicsWithValue(t, "simd: wrong number of probes", func() {
			MarkEqual(make([]uint64, 2), make([]byte, Group), make([]Probe, n), 0)
		})
	}
}

func TestMarkPanicsOnMisuse(t *testing.T) {
	const outside = "simd: offset reaches outside the text"
	for _, k := range markKernels {
		t.Run(k.name, func(t *testing.T) {
			r := newRand()
			mark := func(words, size int, offsets ...int32) func() {
				s := k.draw(r, "ab", offsets)
				return func() { s.kernel(make([]uint64, words), make([]byte, size, 4*Group)) }
			}
			for range 20 { // as a maker may put a test in either of two lists
				assert.NotPanics(t, mark(0, 0, 5))
				assert.NotPanics(t, mark(2, Group+5, 0, 5))
				assert.PanicsWithValue(t, outside, mark(2, Group+5, 0, 6))
				assert.PanicsWithValue(t, outside, mark(2, Group+5, -1, 0))
				assert.PanicsWithValue(t, outside, mark(2, Group-1, 0))
				assert.PanicsWithValue(t, outside, mark(2, Group, math.MaxInt32))
				assert.PanicsWithValue(t, "simd: marks do not cover whole groups", mark(3, 2*Group, 0))
			}
		})
	}
}

func TestMarkDoesNotAllocate(t *testing.T) {
	marks, text := make([]uint64, 4), make([]byte, 3*Group)
	for _, k := range markKernels {
		s := k.draw(newRand(), "ab", []int32{0, 3, 9})
		assert.Zero(t, testing.AllocsPerRun(10, func() { s.kernel(marks, text) }), k.name)
	}
}

func FuzzMark(f *testing.F) {
	f.Add([]byte("GATTACA"), uint64(1), uint8(3), uint8(6))
	f.Add([]byte("\x00\x7f\x80\xff"), uint64(2), uint8(8), uint8(255))
	f.Add([]byte(everyByte), uint64(3), uint8(64), uint8(63))
	f.Fuzz(func(t *testing.T, unit []byte, seed uint64, tests, reach uint8) {
		if len(unit) == 0 {
			t.Skip()
		}
		r := rand.New(rand.NewPCG(seed, 0))
		marks := make([]uint64, (len(unit)/Group+1)*Group/64)
		text := make([]byte, 64*len(marks)+int(reach))
		for i := range text {
			text[i] = unit[i%len(unit)]
		}
		for _, k := range markKernels {
			offsets := randomOffsets(r, int(tests)%(k.most+1), int(reach))
			k.draw(r, string(unit), offsets).check(t, r, marks, text)
		}
	})
}

// benchmark passes over text that fits the L2 cache, a few KiB at a time.
func (s sieve) benchmark(b *testing.B, name, alphabet string) {
	const size, stretch = 128 << 10, 8 << 10
	text := randomText(newRand(), alphabet, size+benchReach)
	run := func(name string, mark func([]uint64, []byte)) {
		b.Run(name, func(b *testing.B) {
			marks := make([]uint64, stretch/64)
			b.SetBytes(size)
			for b.Loop() {
				for from := 0; from < size; from += stretch {
					mark(marks, text[from:])
				}
			}
		})
	}
	run(name+"/kernel", s.kernel)
	run(name+"/twin", s.twin)
}

const benchReach = 40

func BenchmarkMarkEqual(b *testing.B) {
	for _, text := range []struct{ name, alphabet string }{{"DNA", "ACGT"}, {"ASCII", everyByte[' ':0x7f]}} {
		for _, n := range []int{2, 3, 6, 8} {
			r := newRand()
			var probes []Probe
			for _, offset := range r.Perm(benchReach)[:n] {
				probes = append(probes, Probe{Offset: int32(offset), Value: randomText(r, text.alphabet, 1)[0]})
			}
			probeSieve(probes, 0).benchmark(b, fmt.Sprintf("%s/%d", text.name, n), text.alphabet)
		}
	}
}

func BenchmarkMarkBuckets(b *testing.B) { benchmarkLookups(b, bucketSieve, 4, 8) }
func BenchmarkMarkNear(b *testing.B)    { benchmarkLookups(b, nearSieve, 12, 20) }

func benchmarkLookups(b *testing.B, draw sieveMaker, counts ...int) {
	for _, n := range counts {
		r := newRand()
		draw(r, "ACGT", randomOffsets(r, n, benchReach)).benchmark(b, fmt.Sprint(n), "ACGT")
	}
}
