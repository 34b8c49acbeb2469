package encode

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"
	"testing/synctest"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/internal/decode"
)

var names = []string{"out.txt", "out.fq.gz", "OUT.ZST"}

// sampleText is lines, with a stretch of noise that does not compress.
func sampleText(rng *rand.Rand, size int) []byte {
	var text []byte
	for i := 0; len(text) < size; i++ {
		text = fmt.Appendf(text, "line %d of the sample\n", i)
	}
	for i := size / 2; i < size*3/4; i++ {
		text[i] = byte(rng.Uint32())
	}
	return text[:size]
}

// contentOf reads a file with a library's own reader.
func contentOf(t *testing.T, name string, stored []byte) string {
	var r io.Reader = bytes.NewReader(stored)
	var err error
	switch name {
	case names[1]:
		r, err = gzip.NewReader(r)
	case names[2]:
		require.NotEmpty(t, stored)
		r, err = zstd.NewReader(r, zstd.WithDecoderConcurrency(1))
	}
	require.NoError(t, err)
	text, err := io.ReadAll(r)
	require.NoError(t, err)
	return string(text)
}

func TestRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, size := range []int{0, 1, chunkSize, chunkSize + 1, 6*chunkSize - 1} {
		text := sampleText(rng, size)
		for _, name := range names {
			var file bytes.Buffer
			w := NewWriter(&file, name, rng.IntN(4))
			for at := 0; at < size; {
				n, err := w.Write(text[at:min(size, at+rng.IntN(2*chunkSize))])
				require.NoError(t, err)
				if at += n; at > 0 && rng.IntN(4) == 0 {
					require.NoError(t, w.Flush())
					require.True(t, string(text[:at]) == contentOf(t, name, file.Bytes()), "%s, flushed at %d", name, at)
				}
			}
			require.NoError(t, w.Close())
			require.NoError(t, w.Close())
			assert.True(t, string(text) == contentOf(t, name, file.Bytes()), "%s of %d", name, size)
			assert.Equal(t, IsCompressed(name), !bytes.Equal(text, file.Bytes()))
			_, err := w.Write([]byte("late"))
			assert.Equal(t, errClosed, err)
		}
	}
}

func TestGzipIsBGZF(t *testing.T) {
	text := sampleText(rand.New(rand.NewPCG(2, 2)), 3*chunkSize)
	var file bytes.Buffer
	w := NewWriter(&file, "out.gz", 2)
	_, err := w.Write(text)
	require.NoError(t, errors.Join(err, w.Close()))
	r := bytes.NewReader(file.Bytes())
	length, err := decode.TextLen(r, r.Size(), 0, r.Size())
	assert.NoError(t, err)
	assert.EqualValues(t, len(text), length)
	assert.Less(t, file.Len(), len(text)/2)
}

func TestIdleFlushWritesNothing(t *testing.T) {
	for _, name := range names {
		var file bytes.Buffer
		assert.NoError(t, NewWriter(&file, name, 2).Flush())
		assert.Zero(t, file.Len())
	}
}

var errFull = errors.New("disk full")

// A disk fails one write, and would take the later ones.
type disk struct {
	bytes.Buffer
	writes, failing int
	err             error // nil for a short write
}

func (d *disk) Write(p []byte) (int, error) {
	if d.writes++; d.writes == d.failing {
		return 0, d.err
	}
	return d.Buffer.Write(p)
}

// The bubble fails if a goroutine is left behind.
func TestEveryWriteFaultIsReported(t *testing.T) {
	text := sampleText(rand.New(rand.NewPCG(3, 3)), chunkSize+100)
	save := func(d *disk, name string) (err error) {
		synctest.Test(t, func(*testing.T) {
			w := NewWriter(d, name, 2)
			for range 4 {
				_, _ = w.Write(text) // Close repeats the error
			}
			err = w.Close()
		})
		return err
	}
	for _, name := range names {
		var sound disk
		require.NoError(t, save(&sound, name))
		for failing := 1; failing <= sound.writes; failing++ {
			for fault, want := range map[error]error{errFull: errFull, nil: io.ErrShortWrite} {
				d := disk{failing: failing, err: fault}
				assert.Equal(t, want, save(&d, name))
				assert.Equal(t, failing, d.writes)
				assert.True(t, bytes.HasPrefix(sound.Bytes(), d.Bytes()))
			}
		}
	}
}
