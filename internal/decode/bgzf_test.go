package decode

import (
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// bgzipped cuts text into blocks of random sizes, and marks the end.
func bgzipped(tb testing.TB, rng *rand.Rand, text string) (blocks []member) {
	for text != "" {
		n := min(len(text), 1+rng.IntN(0xff00))
		blocks, text = append(blocks, bgzfBlock(tb, text[:n])), text[n:]
	}
	return append(blocks, bgzfBlock(tb, ""))
}

func withBlockSize(m member, size int) member {
	block := []byte(m.data)
	binary.LittleEndian.PutUint16(block[bgzfHeaderSize-2:], uint16(size-1))
	return member{string(block), m.text}
}

func noise(rng *rand.Rand, n int) string {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(rng.Uint32())
	}
	return string(data)
}

// outcome is all that a reader of data sees.
func outcome(tb testing.TB, src *feed, opt Options) string {
	var warnings []string
	opt.Warn = func(message string) { warnings = append(warnings, message) }
	text, err := unpack(tb, src, opt, 5000)
	return fmt.Sprint(text, err, warnings)
}

func TestThreadsFallBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	block, mark := bgzfBlock(t, lines), bgzfBlock(t, "")
	for name, odd := range map[string]member{
		"plain gzip":       gzipped(t, gzip.Header{}, lines),
		"padding":          {data: strings.Repeat("\x00", 100)},
		"another subfield": gzipped(t, gzip.Header{Extra: []byte("XY\x01\x00zBC\x02\x00..")}, lines),
		"size of nothing":  withBlockSize(block, 1),
		"size too small":   withBlockSize(block, len(block.data)-1),
		"size of two":      withBlockSize(block, 2*len(block.data)),
		"size too large":   withBlockSize(block, bgzfMaxBlockSize),
		"long text":        bgzfBlock(t, strings.Repeat("z", bgzfMaxBlockSize+1)),
	} {
		for _, before := range []int{0, 1, 50} {
			s := join(name, "gzip", slices.Concat(slices.Repeat([]member{block}, before), []member{odd}, slices.Repeat([]member{block}, 50), []member{mark})...)
			if IsCompressed(NewReader(whole(s.data), 16)) {
				assert.True(t, s.text+"<nil> []" == outcome(t, chopped(rng, s.data), Options{Background: true, Threads: 3}), "%s after %d", name, before)
			}
		}
	}
}

// FuzzBGZF checks that threads change nothing, whatever is done to sound blocks.
func FuzzBGZF(f *testing.F) {
	block := bgzfBlock(f, lines).data
	f.Add(block, uint16(0), uint8(3))
	f.Add(block+"\x00"+block[:40], uint16(300), uint8(9))
	f.Fuzz(func(t *testing.T, patch string, at uint16, blocks uint8) {
		data := strings.Repeat(block, int(blocks%16))
		cut := int(at) % (len(data) + 1)
		data = block + data[:cut] + patch + data[min(cut+len(patch), len(data)):]
		rng := rand.New(rand.NewPCG(uint64(at), 0))
		require.Equal(t, outcome(t, whole(data), Options{}), outcome(t, chopped(rng, data), Options{Background: true, Threads: 2}))

		r := strings.NewReader(data)
		if start, err := BlockAt(r, r.Size(), int64(at)); err == nil && start < r.Size() {
			require.GreaterOrEqual(t, start, int64(at))
			require.NotZero(t, blockSize([]byte(data[start:])))
			_, _ = TextLen(r, r.Size(), start, r.Size()) // may fail, but must end
		}
	})
}

func TestBlockAtAndTextLen(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	// Noise does not compress, so the inner blocks lie in the outer as they are.
	var inner []member
	for range 100 {
		inner = append(inner, bgzfBlock(t, noise(rng, 3000)))
	}
	for _, text := range []string{"", lines, numberedLines(30_000), join("", "", inner...).data} {
		s := join("", "gzip", bgzipped(t, rng, text)...)
		s.ends[0] = ""
		starts := slices.Sorted(maps.Keys(s.ends))
		r := strings.NewReader(s.data)
		require.True(t, IsBGZF(r))
		offsets := slices.Clone(starts)
		for _, start := range starts {
			offsets = append(offsets, min(start+1, len(s.data)), rng.IntN(len(s.data)), rng.IntN(len(s.data)))
		}
		for _, offset := range offsets {
			i, _ := slices.BinarySearch(starts, offset)
			start, err := BlockAt(r, r.Size(), int64(offset))
			require.NoError(t, err)
			require.EqualValues(t, starts[i], start, "at %d", offset)
			length, err := TextLen(r, r.Size(), 0, int64(offset))
			require.NoError(t, err)
			require.EqualValues(t, len(s.ends[starts[i]]), length, "at %d", offset)
		}
	}
}

func TestSeekingInOtherData(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	block := bgzfBlock(t, lines).data
	other := gzipped(t, gzip.Header{}, noise(rng, 2*bgzfMaxBlockSize)).data
	assert.False(t, IsBGZF(strings.NewReader(other)))
	assert.False(t, IsBGZF(strings.NewReader(block[:bgzfHeaderSize-1])))

	r := strings.NewReader(block + other)
	_, err := BlockAt(r, r.Size(), 1)
	assert.ErrorContains(t, err, "not BGZF")
	_, err = TextLen(r, r.Size(), 0, r.Size())
	assert.ErrorContains(t, err, "not BGZF")

	r = strings.NewReader(block + block + block[:50])
	start, err := BlockAt(r, r.Size(), 1)
	assert.NoError(t, err)
	assert.EqualValues(t, len(block), start)
	length, err := TextLen(r, r.Size(), start, r.Size())
	assert.NoError(t, err)
	assert.EqualValues(t, len(lines)+bgzfMaxBlockSize, length)
}
