package decode

import (
	"io"
	"strings"
	"testing"

	"github.com/pierrec/lz4/v4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func lz4Writer(tb testing.TB) func(io.Writer) flusher {
	return func(out io.Writer) flusher {
		w := lz4.NewWriter(out)
		require.NoError(tb, w.Apply(lz4.BlockSizeOption(lz4.Block64Kb)))
		return w
	}
}

func TestLz4Checksums(t *testing.T) {
	sound := stored(t, "blocks.lz4")
	const header = lz4HeaderSize + lz4ContentSizeSize
	for at, want := range map[int]string{header - 1: "", len(sound) - 9: lines[:1000], len(sound) - 1: lines} {
		data := []byte(sound)
		data[at]++
		text, err := unpackAll(t, string(data))
		assert.EqualError(t, err, "damaged lz4 data: wrong checksum", "at %d", at)
		assert.Equal(t, want, text, "at %d", at)
	}
}

func TestLz4LegacyFrames(t *testing.T) {
	legacy, modern := stored(t, "legacy.lz4"), stored(t, "lines.lz4")
	text, err := unpackAll(t, legacy+legacy+modern+legacy+skippable(0, "note").data+legacy+"\x00\x00\x00\x00")
	assert.NoError(t, err)
	assert.Equal(t, strings.Repeat(lines, 5), text)

	text, err = unpackAll(t, legacy+"some text")
	assert.ErrorIs(t, err, ErrTrailing)
	assert.Equal(t, lines, text)

	for cut := len(lz4LegacyMagic) + 1; cut < len(legacy); cut += stride() {
		text, err := unpackAll(t, legacy+legacy[:cut])
		assert.EqualError(t, err, "truncated lz4 data", "at %d", cut)
		assert.Equal(t, lines, text)
	}
	_, err = unpack(t, whole(legacy).then(errDisk), Options{}, 100)
	assert.Equal(t, errDisk, err)
}
