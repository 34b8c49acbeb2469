package spool

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func randomStream(size int) []byte {
	stream := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(stream)
	return stream
}

func useTempDir(t *testing.T, dir string) {
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
}

func newSpool(t *testing.T, reread io.ReaderAt) *Spool {
	s := new(Spool)
	s.Reset(reread)
	t.Cleanup(func() { assert.NoError(t, s.Close()) })
	return s
}

func collect(s *Spool, from, to int64, window []byte, windowStart int64) (got []byte, err error) {
	err = s.Each(from, to, window, windowStart, func(piece []byte) bool {
		got = append(got, piece...)
		return true
	})
	return got, err
}

func fileSize(t *testing.T, s *Spool) int64 {
	if s.file.file == nil {
		return 0
	}
	info, err := s.file.file.Stat()
	require.NoError(t, err)
	return info.Size()
}

// A readerFunc is an io.ReaderAt.
type readerFunc func(p []byte, offset int64) (int, error)

func (f readerFunc) ReadAt(p []byte, offset int64) (int, error) { return f(p, offset) }

func TestHoldsWhatWasKept(t *testing.T) {
	stream := randomStream(10 << 20)
	for seed := range uint64(24) {
		if testing.Short() && seed < 16 { // small steps take long
			continue
		}
		rng := rand.New(rand.NewPCG(seed, 1))
		between := func(low, high int64) int64 { return low + rng.Int64N(high-low+1) }
		var reread io.ReaderAt
		if seed%2 == 0 {
			reread = bytes.NewReader(stream)
		}
		s := newSpool(t, reread)
		reach := []int64{100, maxMemory - 100, maxMemory + 100, 3 * maxMemory}[seed/2%4]
		step := []int64{pageSize / 2, 3 * pageSize, 2 * maxMemory}[seed/8]
		for from, end := int64(0), int64(0); end < int64(len(stream)); {
			start := between(max(0, end-1000), end)
			end = min(between(end, end+step), int64(len(stream)))
			window := bytes.Clone(stream[start:end])

			a := between(from, end)
			b := between(a, min(end, a+3*pageSize))
			got, err := collect(s, a, b, window, start)
			require.NoError(t, err)
			require.True(t, bytes.Equal(stream[a:b], got), "seed %d: [%d, %d)", seed, a, b)

			switch rng.IntN(60) {
			case 0:
				from = end
			case 1:
				from = between(from, end)
			default:
				from = max(from, end-reach)
			}
			require.NoError(t, s.Keep(from, window, start))
			clear(window)
			require.LessOrEqual(t, len(s.pages)*pageSize, maxMemory)
			require.LessOrEqual(t, fileSize(t, s), 2*(end-from)+pageSize, "seed %d", seed)
			if rng.IntN(20) == 0 {
				got, err := collect(s, from, end, nil, end)
				require.NoError(t, err)
				require.True(t, bytes.Equal(stream[from:end], got), "seed %d: all of [%d, %d)", seed, from, end)
			}
		}
		assert.True(t, reread == nil || s.file.file == nil, "a source that can be read again needs no file")
	}
}

func TestEachStops(t *testing.T) {
	s := newSpool(t, nil)
	require.NoError(t, s.Keep(2, []byte("abcd"), 0))
	var visited []string
	require.NoError(t, s.Each(2, 6, []byte("ef"), 4, func(piece []byte) bool {
		visited = append(visited, string(piece))
		return false
	}))
	assert.Equal(t, []string{"cd"}, visited)
}

func TestShortHoldsTakeLittleAndNeverAllocateAgain(t *testing.T) {
	s := newSpool(t, nil)
	window := make([]byte, 10_000)
	var start, visited int64
	var err error
	advance := func() {
		from := max(0, start-100)
		err = errors.Join(err, s.Keep(from, window, start))
		start += int64(len(window))
		err = errors.Join(err, s.Each(from, start+10, window, start, func(piece []byte) bool {
			visited += int64(len(piece))
			return true
		}))
	}
	assert.Zero(t, testing.AllocsPerRun(500, advance))
	assert.NoError(t, err)
	assert.Greater(t, visited, start)
	assert.Len(t, s.pages, 2)
}

func TestShortForwardReadsShareOneRead(t *testing.T) {
	stream, reads := randomStream(2*maxMemory), 0
	s := newSpool(t, readerFunc(func(p []byte, offset int64) (int, error) {
		reads++
		return copy(p, stream[offset:]), nil
	}))
	require.NoError(t, s.Keep(0, stream, 0))
	for at, end := int64(0), int64(len(stream)); at < end; at += 100 {
		require.NoError(t, s.Each(at, end, nil, end, func([]byte) bool { return false }))
	}
	assert.LessOrEqual(t, reads, len(stream)/pageSize+1)
}

func TestTemporaryFileLeavesNoTrace(t *testing.T) {
	dir := t.TempDir()
	useTempDir(t, dir)
	assertEmpty := func() {
		entries, err := os.ReadDir(dir)
		require.NoError(t, err)
		assert.Empty(t, entries)
	}
	s := newSpool(t, nil)
	require.NoError(t, s.Keep(0, make([]byte, 2*maxMemory), 0))
	assert.EqualValues(t, maxMemory, fileSize(t, s))
	if runtime.GOOS != "windows" {
		assertEmpty()
	}
	require.NoError(t, s.Close())
	assertEmpty()
}

func TestNoTemporaryFile(t *testing.T) {
	useTempDir(t, filepath.Join(t.TempDir(), "missing"))
	s := newSpool(t, nil)
	require.NoError(t, s.Keep(7, make([]byte, maxMemory), 7))
	err := s.Keep(7, []byte{0}, 7+maxMemory)
	assert.ErrorContains(t, err, "TMPDIR")
	assert.ErrorIs(t, err, os.ErrNotExist)
}

func TestTemporaryFileCannotBeWritten(t *testing.T) {
	s, window := new(Spool), make([]byte, 2*maxMemory)
	require.NoError(t, s.Keep(0, window, 0))
	require.NoError(t, s.file.file.Close())
	assert.ErrorContains(t, s.Keep(0, window, 2*maxMemory), "TMPDIR")
	assert.ErrorIs(t, s.Close(), os.ErrClosed)
}

func TestRereadFails(t *testing.T) {
	stream := randomStream(2 * maxMemory)
	s := newSpool(t, bytes.NewReader(stream[:1000]))
	require.NoError(t, s.Keep(0, stream, 0))
	got, err := collect(s, 0, 2000, nil, int64(len(stream)))
	assert.Equal(t, errShrunk, err)
	assert.Equal(t, stream[:1000], got)

	errDisk := errors.New("disk fault")
	s = newSpool(t, readerFunc(func([]byte, int64) (int, error) { return 0, errDisk }))
	require.NoError(t, s.Keep(0, stream, 0))
	_, err = collect(s, 0, 1, nil, int64(len(stream)))
	assert.Equal(t, errDisk, err)
}

func TestLimit(t *testing.T) {
	s, window := newSpool(t, bytes.NewReader(nil)), make([]byte, 4<<20)
	for start := int64(0); start < maxHeld; start += int64(len(window)) {
		require.NoError(t, s.Keep(0, window, start))
	}
	assert.ErrorContains(t, s.Keep(0, window[:1], maxHeld), "16 GiB")
	assert.NoError(t, s.Keep(1, window[:1], maxHeld))
}

func TestBytesNotHeldAreNeverMadeUp(t *testing.T) {
	s := newSpool(t, nil)
	require.NoError(t, s.Keep(2, []byte("abcd"), 0))
	assert.Error(t, s.Keep(1, []byte("abcd"), 0))
	assert.Error(t, s.Keep(2, []byte("f"), 5))
	_, err := collect(s, 1, 3, nil, 4)
	assert.Error(t, err)
	_, err = collect(s, 2, 6, []byte("f"), 5)
	assert.Error(t, err)
}
