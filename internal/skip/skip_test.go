package skip

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const starts = 4 * Group

func (c Cell) admits(b byte) bool { return b|c.Free == c.Value }

func shapesOf(patterns [][]Cell) Shapes {
	return Shapes{Count: len(patterns), Cells: func(i int, cells []Cell) []Cell {
		return append(cells, patterns[i][:min(len(patterns[i]), cap(cells))]...)
	}}
}

// randomPatterns draws from a random alphabet, with case or wildcards if asked.
func randomPatterns(random *rand.Rand, count, shortest int, free byte, wildcards bool) [][]Cell {
	alphabet := []string{"ab", "ACGT", "etaoin shrdlu", "\x00\x7f\x80\xd0\xff"}[random.IntN(4)]
	patterns := make([][]Cell, count)
	for i := range patterns {
		for range shortest + random.IntN(30) {
			b := alphabet[random.IntN(len(alphabet))]
			cell := Exactly(b).Or(b ^ free&byte(random.Uint32()))
			if wildcards && random.IntN(8) == 0 {
				cell = Any
			}
			patterns[i] = append(patterns[i], cell)
		}
	}
	return patterns
}

// requireSound plants patterns in noise, and requires a mark wherever one
// stands. The filter gets no more text than it asks for.
func requireSound(t *testing.T, random *rand.Rand, f *Filter, patterns [][]Cell) {
	t.Helper()
	text := make([]byte, starts+probeCells)
	for i := range text {
		text[i] = byte(random.Uint32())
	}
	var planted []int
	for at := random.IntN(3); at < starts; at += random.IntN(3) {
		planted = append(planted, at)
		for _, c := range patterns[random.IntN(len(patterns))] {
			text[at] = c.Value &^ (c.Free & text[at])
			at++
		}
	}
	for _, thorough := range []bool{false, true} {
		marks := make([]uint64, starts/64)
		other := random.IntN(starts)
		marks[other/64] = 1 << (other % 64)
		f.Mark(marks, slices.Clip(text[:starts+f.Reach]), thorough)
		for _, at := range append(planted, other) {
			if marks[at/64]>>(at%64)&1 == 0 {
				require.FailNow(t, "a mark is missing", "at %d, thorough %t, of %d patterns", at, thorough, len(patterns))
			}
		}
	}
}

// A chunk may end anywhere in a match, and what stands after it is then stale.
func TestReachCoversAllThatBearsOnAMark(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, count := range []int{1, 6, 40, 400, 400, 400} {
		patterns := randomPatterns(random, count, 40, 0, false)
		f := New(shapesOf(patterns), math.MaxInt32)
		for at := range Group / 2 {
			text, marks := make([]byte, Group+f.Reach), make([]uint64, Group/64)
			for i, c := range patterns[0][:min(f.Reach+1, len(patterns[0]))] {
				text[at+i] = c.Value
			}
			f.Mark(marks, text, true)
			require.NotZero(t, marks[0]>>at&1, "%d patterns, at %d", count, at)
		}
	}
}

func TestNoSieveMarksTooFew(t *testing.T) {
	planners := map[string]func(*rand.Rand, byte) (*Filter, [][]Cell){
		"probes": func(random *rand.Rand, free byte) (*Filter, [][]Cell) {
			patterns := randomPatterns(random, 1, 1+random.IntN(200), free, true)
			return planProbes(patterns[0], newModel(shapesOf(patterns))), patterns
		},
		"buckets": func(random *rand.Rand, free byte) (*Filter, [][]Cell) {
			patterns := randomPatterns(random, 1+random.IntN(maxBucketed>>random.IntN(4)), 1+random.IntN(8), free, true)
			return planBuckets(patterns, newModel(shapesOf(patterns))), patterns
		},
		"pairs": func(random *rand.Rand, free byte) (*Filter, [][]Cell) {
			patterns := randomPatterns(random, 1+random.IntN(64>>random.IntN(6)), 1+random.IntN(8), free, true)
			return planPairs(patterns, newModel(shapesOf(patterns))), patterns
		},
		"grams": func(random *rand.Rand, free byte) (*Filter, [][]Cell) {
			stride := 1 << random.IntN(4)
			length := stride + random.IntN(maxCells-stride+1)
			patterns := randomPatterns(random, 20, length, free, false)
			f, g := new(Filter), newGrams(length, stride, free, minSlots)
			for _, cells := range patterns {
				g.insert(cells[:min(len(cells), maxCells)])
			}
			f.add(sieve{grams: g}, sieve{grams: g})
			return f, patterns
		},
		"planned": func(random *rand.Rand, free byte) (*Filter, [][]Cell) {
			patterns := randomPatterns(random, 1+random.IntN(1024>>random.IntN(10)), 1+random.IntN(12), free, random.IntN(4) == 0)
			maxSize := 1 << (8 + random.IntN(16))
			f := New(shapesOf(patterns), maxSize)
			if f != nil {
				assert.LessOrEqual(t, f.Size, maxSize)
			}
			return f, patterns
		},
	}
	rounds := 400
	if testing.Short() {
		rounds = 40
	}
	for name, plan := range planners {
		t.Run(name, func(t *testing.T) {
			random, filters := rand.New(rand.NewPCG(1, 2)), 0
			for range rounds {
				if f, patterns := plan(random, []byte{0, 0x20, 0x31}[random.IntN(3)]); f != nil {
					requireSound(t, random, f, patterns)
					filters++
				}
			}
			assert.Greater(t, filters, rounds/3)
		})
	}
}

func TestFiltersPassOverNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	text := make([]byte, starts+probeCells)
	for i := range text {
		text[i] = byte(random.Uint32())
	}
	for _, count := range []int{1, 8, 50, 3000} {
		marks, marked := make([]uint64, starts/64), 0
		New(shapesOf(randomPatterns(random, count, 12, 0, false)), math.MaxInt32).Mark(marks, text, true)
		for _, word := range marks {
			marked += bits.OnesCount64(word)
		}
		assert.Less(t, marked, starts/20, "%d patterns", count)
	}
}

func TestOrAdmitsBoth(t *testing.T) {
	for n := range 1 << 16 {
		a, b := byte(n), byte(n>>8)
		if c := Exactly(a).Or(b).Or(a + b); !c.admits(a) || !c.admits(b) || !c.admits(a+b) {
			require.FailNow(t, "a byte is lost", "%#x, %#x", a, b)
		}
	}
}

func TestTunerLeavesProbesThatTheTextDefeats(t *testing.T) {
	var cells []Cell
	for _, b := range []byte("Shakespeare") {
		cells = append(cells, Exactly(b))
	}
	f := New(shapesOf([][]Cell{cells}), math.MaxInt32)
	text := []byte("Shakespeare" + strings.Repeat(" Sicko", starts))
	tuner, vain := NewTuner(f), make([]int, 1000)
	for i := range vain {
		marks := make([]uint64, starts/64)
		tuner.Mark(marks, text, false)
		require.EqualValues(t, 1, marks[0]&1)
		for _, word := range marks {
			vain[i] += bits.OnesCount64(word)
		}
		vain[i]--
		tuner.Learn(starts, vain[i])
	}
	assert.Positive(t, vain[0])
	assert.Zero(t, slices.Max(vain[100:]))
}
