package fastx

import (
	"bufio"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// nextStart returns where the parser has the first record at or after from.
func nextStart(input string, records []Record, from int) int64 {
	for _, r := range records {
		if start := len(strings.TrimSuffix(input[:r.RawStart], bom)); start >= from {
			return int64(start)
		}
	}
	return int64(len(input))
}

func smallReader(text string) *bufio.Reader { return bufio.NewReaderSize(strings.NewReader(text), 16) }

func checkNextFASTA(t *testing.T, rng *rand.Rand, input string) {
	want := naiveParse(input, FASTA, Options{})
	if want.failed || strings.Contains(input, bom+bom) || strings.Contains(input, "\n"+bom) || strings.Contains(input, "\r"+bom) {
		input = strings.ReplaceAll(input, bom, "") // a BOM before a comment is passed over only at the start
		if want = naiveParse(input, FASTA, Options{}); want.failed {
			return
		}
	}
	from := rng.IntN(len(input) + 1)
	for back := len(bom) + 1 + rng.IntN(20); ; back *= 2 {
		base := max(from-back, 0)
		got, err := NextFASTA(smallReader(input[base:]), int64(from-base), base == 0)
		if err == io.EOF {
			got, err = int64(len(input)-base), nil
		}
		if err == nil {
			require.Equal(t, nextStart(input, want.records, from), int64(base)+got, "%q from %d", input, from)
			return
		}
		require.Equal(t, ErrMidLine, err)
		require.Positive(t, base)
	}
}

func TestNextFASTA(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range rounds(3000) {
		file := randomFile(rng, FASTA)
		checkNextFASTA(t, rng, file)
		checkNextFASTA(t, rng, damage(rng, file)+randomFile(rng, FASTA))
	}
	got, err := NextFASTA(smallReader(">a\nAC\n"+bom+">b\n"), 1, true)
	require.NoError(t, err)
	assert.EqualValues(t, 6, got)
}

func FuzzNextFASTA(f *testing.F) {
	f.Add("#>\n>a x->y\nAC>b\r;>\rG"+bom+">c", uint64(1))
	f.Fuzz(func(t *testing.T, input string, seed uint64) {
		checkNextFASTA(t, rand.New(rand.NewPCG(seed, 0)), input)
	})
}

// checkNextFourLines holds that a cut before the read that is found either is
// right, or makes the part before it fail.
func checkNextFourLines(t *testing.T, input string, from int, exact bool) {
	base := max(from-1, 0)
	got, err := NextFourLines(smallReader(input[base:]), int64(from-base))
	if err == io.EOF {
		got, err = int64(len(input)-base), nil
	}
	require.NoError(t, err)
	cut, whole := base+int(got), naiveParse(input, FASTQ, Options{})
	if exact {
		require.Equal(t, nextStart(input, whole.records, from), int64(cut), "%q from %d", input, from)
	}
	before, after := naiveParse(input[:cut], FASTQ, Options{}), naiveParse(input[cut:], FASTQ, Options{})
	if !before.failed && !whole.failed {
		require.Equal(t, whole.joined, before.joined+after.joined, "%q from %d", input, from)
	}
	require.False(t, whole.failed && !before.failed && !after.failed && before.records != nil && !strings.ContainsAny(input, "#!"),
		"%q from %d hides a fault", input, from)
}

func TestNextFourLines(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range rounds(1000) {
		file := randomReads(rng, 1+rng.IntN(6))
		require.True(t, HasFourLines(strings.NewReader(file)), "%q", file)
		checkNextFourLines(t, file, 1+rng.IntN(len(file)), true)
		file += randomFile(rng, FASTQ)
		checkNextFourLines(t, file, 1+rng.IntN(len(file)), false)
	}
}

func FuzzNextFourLines(f *testing.F) {
	f.Add("@a\nAC\n+\n@I\n@b\nACG\nTTT\nC\n+\n@I\nA\n+II\nI\n@c\n\n+\n\n", uint16(3))
	f.Fuzz(func(t *testing.T, input string, from uint16) {
		if input != "" {
			checkNextFourLines(t, input, 1+int(from)%len(input), false)
		}
	})
}

func TestHasFourLines(t *testing.T) {
	for input, want := range map[string]bool{
		"@a\nAC\n+\nII\n\n@b\n\n+\n\n":          true,
		"@a\n" + strings.Repeat("A", maxDetect): true,
		"@a\nAC\nGT\n+\nII\nII\n":               false,
		"@a\nAC\n+\nI\nI\n":                     false,
		"@a\rAC\r+\rII\r":                       false,
	} {
		assert.Equal(t, want, HasFourLines(strings.NewReader(input)), "%.40q", input)
	}
}
