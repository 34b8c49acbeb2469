package source

import (
	"context"
	"io"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// sizeAfter returns the size of a pipe once so many writes have been read, each
// before the next. The writer first gives it a size, unless that is 0.
func sizeAfter(t *testing.T, chosen, writes, each int) int {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	defer func() { _, _ = r.Close(), w.Close() }()
	if chosen > 0 {
		_, err = unix.FcntlInt(w.Fd(), unix.F_SETPIPE_SZ, chosen)
		require.NoError(t, err)
	}
	var file File
	require.NoError(t, file.Reset(context.Background(), r))
	defer file.Close()
	for piece := make([]byte, each); writes > 0; writes-- {
		_, err := w.Write(piece)
		require.NoError(t, err)
		_, err = io.ReadFull(&file, piece)
		require.NoError(t, err)
	}
	size, err := unix.FcntlInt(w.Fd(), unix.F_GETPIPE_SZ, 0)
	require.NoError(t, err)
	return size
}

func TestOnlyABusyPipeOfTheDefaultSizeIsGrown(t *testing.T) {
	usual := defaultPipeSize * os.Getpagesize()
	if sizeAfter(t, 0, 0, 0) != usual {
		t.Skip("the user's quota of pipes is spent")
	}
	assert.Equal(t, usual, sizeAfter(t, 0, 1000, 100), "idle")
	assert.Equal(t, 2*usual, sizeAfter(t, 2*usual, 10, 2*usual), "sized by its writer")
	assert.Equal(t, grownPipeSize, sizeAfter(t, 0, 10, usual), "busy")
}

// The writer fills a buffer again as soon as as many bytes have followed it as
// the pipe holds. A reader that moved its pages elsewhere would see them change.
func TestAWriterMayReuseThePagesThatHaveLeftItsPipe(t *testing.T) {
	const size, rounds = 256 << 10, 60
	r, w, err := os.Pipe()
	require.NoError(t, err)
	defer func() { _ = r.Close() }()
	_, err = unix.FcntlInt(w.Fd(), unix.F_SETPIPE_SZ, size)
	require.NoError(t, err)
	pages, err := unix.Mmap(-1, 0, 2*size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	require.NoError(t, err)
	go func() {
		defer func() { _, _ = w.Close(), unix.Munmap(pages) }()
		for round := range rounds {
			rest := pages[round%2*size:][:size]
			for i := range rest {
				rest[i] = byte(round)
			}
			for len(rest) > 0 {
				lent := unix.Iovec{Base: &rest[0]}
				lent.SetLen(len(rest))
				n, err := unix.Vmsplice(int(w.Fd()), []unix.Iovec{lent}, 0)
				if err != nil && err != unix.EINTR {
					return
				}
				rest = rest[max(n, 0):]
			}
		}
	}()
	var file File
	require.NoError(t, file.Reset(context.Background(), r))
	defer file.Close()
	all, err := io.ReadAll(&file)
	require.NoError(t, err)
	require.Len(t, all, size*rounds)
	for i, c := range all {
		if c != byte(i/size) {
			require.Failf(t, "a page changed", "byte %d is of round %d", i, c)
		}
	}
}
