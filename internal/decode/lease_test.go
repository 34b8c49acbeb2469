package decode

import (
	"errors"
	"io"
	"runtime/debug"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var errNoRoom = errors.New("no room")

// A ledger is an Options.Reserve with a limit.
type ledger struct{ limit, held, peak int64 }

func (l *ledger) reserve(bytes int64) error {
	if l.held+bytes > l.limit {
		return errNoRoom
	}
	l.held += bytes
	l.peak = max(l.peak, l.held)
	return nil
}

func TestMemoryIsGivenBack(t *testing.T) {
	for _, s := range samples(t) {
		for _, opt := range modes {
			for _, data := range []string{s.data, s.data[:len(s.data)/2], s.data[:signatureSize[s.format]]} {
				l := ledger{limit: 1 << 30}
				opt.Reserve = l.reserve
				_, err := unpack(t, whole(data), opt, 100)
				assert.True(t, err != nil || l.peak > 0, s.name)
				assert.Zero(t, l.held, s.name)
			}
			opt.Reserve = new(ledger).reserve
			_, err := unpack(t, whole(s.data), opt, 100)
			assert.Equal(t, errNoRoom, err, s.name)
		}
	}
}

func TestWindowsAreReserved(t *testing.T) {
	for data, window := range map[string]int64{
		zstdWithWindow(24): 16 << 20,
		zstdWithWindow(22) + zstdWithWindow(24) + zstdWithWindow(20): 16 << 20,
		xzWithWindow(t, 24):                       16 << 20,
		xzWithWindow(t, 20) + xzWithWindow(t, 24): 16 << 20,
		stored(t, "legacy.lz4"):                   2 * lz4LegacyBlockSize,
	} {
		for _, src := range []io.Reader{whole(data), iotest.OneByteReader(whole(data))} {
			l := ledger{limit: 1 << 30}
			_, err := unpack(t, src, Options{Reserve: l.reserve}, 100)
			require.NoError(t, err)
			assert.InDelta(t, window+1<<20, l.peak, 1<<20)
		}
	}
}

func TestLaterWindowIsRefused(t *testing.T) {
	for _, opt := range modes {
		l := ledger{limit: 8 << 20}
		opt.Reserve = l.reserve
		text, err := unpack(t, whole(zstdWithWindow(20)+zstdWithWindow(23)), opt, 100)
		assert.Equal(t, errNoRoom, err)
		assert.Equal(t, "hi", text)

		text, err = unpack(t, whole(xzWithWindow(t, 20)+xzWithWindow(t, 23)), opt, 100)
		assert.Equal(t, errNoRoom, err)
		assert.Equal(t, lines, text)
		assert.Zero(t, l.held)
	}
}

func TestShelf(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	const size = worthSweeping
	var s shelf[[64]byte]
	take := func(size int64, maxWindow uint64) *[64]byte {
		decoder, err := s.take(&archive{maxWindow: maxWindow}, size)
		require.NoError(t, err)
		return decoder
	}
	s.put(new([64]byte), size)
	assert.Nil(t, take(size+1, 1<<50), "another size")
	assert.NotNil(t, take(size, size), "the same size, however little room there is")
	assert.Nil(t, take(size, 1<<50), "one that is in use")

	s.put(new([64]byte), size)
	assert.Nil(t, take(size+1, 2*size))
	assert.Nil(t, take(size, 1<<50), "one that had to make way")
}
