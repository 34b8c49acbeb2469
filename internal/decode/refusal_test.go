package decode

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
)

// zstdWithHeader returns a frame of "hi", in two blocks. header follows the magic number.
func zstdWithHeader(header string) string {
	return "\x28\xb5\x2f\xfd" + header + "\x10\x00\x00hi" + zstdEmptyLastBlock
}

func zstdWithWindow(log byte) string { return zstdWithHeader(string([]byte{0, (log - 10) << 3})) }

// xzWithWindow returns lines.xz with another size of dictionary in its block header.
func xzWithWindow(t *testing.T, log byte) string {
	data := []byte(stored(t, "lines.xz"))
	header := data[12:24]
	header[4] = 2 * (log - 12)
	binary.LittleEndian.PutUint32(header[8:], crc32.ChecksumIEEE(header[:8]))
	return string(data)
}

func TestHugeWindowsAreRefused(t *testing.T) {
	const beyondAnyLimit = "zstd data needs a window of 2097152 MiB, which is more than is supported"
	for _, test := range []struct {
		data, text string
		maxMemory  int64
		message    string
	}{
		{zstdWithWindow(27), "", 1<<27 - 1, "zstd data needs a window of 128 MiB: raise --max-memory"},
		{zstdWithWindow(20) + zstdWithWindow(30), "hi", 1 << 20, "zstd data needs a window of 1024 MiB: raise --max-memory"},
		{zstdWithHeader("\xa0\x01\x00\x00\x10"), "", 1 << 20, "zstd data needs a window of 257 MiB: raise --max-memory"},
		{zstdWithWindow(41), "", 0, beyondAnyLimit},
		{zstdWithWindow(41), "", math.MaxInt64, beyondAnyLimit},
		{stored(t, "legacy.lz4"), "", 1 << 20, "lz4 data needs a window of 8 MiB: raise --max-memory"},
		{xzWithWindow(t, 31), "", 0, "xz data needs a larger window than --max-memory allows"},
		{xzWithWindow(t, 20) + xzWithWindow(t, 21), lines, 1 << 20, "xz data needs a larger window than --max-memory allows"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		text, err := unpack(t, whole(test.data), Options{MaxMemory: test.maxMemory}, 4096)
		runtime.ReadMemStats(&after)
		assert.EqualError(t, err, test.message)
		assert.ErrorAs(t, err, new(*WindowError))
		assert.Equal(t, test.text, text)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(4<<20), test.message)
	}
}

func TestXzUnknownFilter(t *testing.T) {
	const arm64 = 0x0a
	data := []byte(stored(t, "filters.xz"))
	header := data[12:28]
	header[2] = arm64
	binary.LittleEndian.PutUint32(header[12:], crc32.ChecksumIEEE(header[:12]))
	_, err := unpackAll(t, string(data))
	assert.Equal(t, errXzUnsupported, err)
}

func TestZstdDictionary(t *testing.T) {
	_, err := unpackAll(t, zstdWithHeader("\x01\x00\x07"))
	assert.EqualError(t, err, "zstd data needs a dictionary: decompress it with zstd -D")

	text, err := unpackAll(t, zstdWithHeader("\x01\x00\x00")) // 0 stands for none
	assert.NoError(t, err)
	assert.Equal(t, "hi", text)
}

func TestZstdPatch(t *testing.T) {
	_, err := unpackAll(t, stored(t, "patch.zst"))
	assert.ErrorContains(t, err, "zstd -d --patch-from")
}

func TestLz4Dictionary(t *testing.T) {
	_, err := unpackAll(t, lz4Magic+"\x61\x40name.")
	assert.Equal(t, errLz4Dictionary, err)
}
