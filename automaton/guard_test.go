//go:build linux || darwin

package automaton

import (
	"os"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

// The vector kernels check no bounds, so the chunks here touch pages that fault.
func TestFeedStaysInsideItsChunk(t *testing.T) {
	page := os.Getpagesize()
	memory, err := syscall.Mmap(-1, 0, 3*page, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, syscall.Munmap(memory)) })
	text := memory[page : 2*page]

	random := newRandom()
	for _, f := range families {
		for _, count := range []int{1, 6, 120} {
			s := f.search(random, count, 8, 40, page)
			require.NoError(t, syscall.Mprotect(text, syscall.PROT_READ|syscall.PROT_WRITE))
			copy(text, s.text)
			require.NoError(t, syscall.Mprotect(text, syscall.PROT_READ))

			m := mustCompile(t, s.patterns, s.opt).NewMatcher(func(Match) bool { return true })
			for range scaled(20) {
				size := random.IntN(400)
				require.True(t, m.Feed(text[:size]) && m.Feed(text[page-size:]))
			}
		}
	}
}
