package encode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"slices"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zstd"
)

// gzip is written as BGZF, from section 4.1 of the SAM specification. Any gzip
// reader takes that, and one that knows it can use threads.
const (
	bgzfHeader = "\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\xff\x06\x00BC\x02\x00" // then the block's size, less one
	bgzfEnding = bgzfHeader + "\x1b\x00" + "\x03\x00" + "\x00\x00\x00\x00\x00\x00\x00\x00"

	// blockTextSize leaves a block under 64 KiB even if nothing compresses.
	blockTextSize = 0xff00

	// gzipLevel is the highest that is nearly as fast as the lowest.
	gzipLevel = 2
)

// zstdEnding is a frame of no text.
const zstdEnding = "\x28\xb5\x2f\xfd\x20\x00\x01\x00\x00"

func newBGZF() (compressor, error) {
	deflater, err := flate.NewWriter(nil, gzipLevel)
	out := new(bytes.Buffer)
	return func(dst, text []byte) ([]byte, error) {
		for block := range slices.Chunk(text, blockTextSize) {
			out.Reset()
			deflater.Reset(out)
			_, err := deflater.Write(block)
			if err := errors.Join(err, deflater.Close()); err != nil {
				return nil, err
			}
			const sizeAndTrailer = 2 + 8
			dst = append(dst, bgzfHeader...)
			dst = binary.LittleEndian.AppendUint16(dst, uint16(len(bgzfHeader)+sizeAndTrailer+out.Len()-1))
			dst = append(dst, out.Bytes()...)
			dst = binary.LittleEndian.AppendUint32(dst, crc32.ChecksumIEEE(block))
			dst = binary.LittleEndian.AppendUint32(dst, uint32(len(block)))
		}
		return dst, nil
	}, err
}

func newZstd() (compressor, error) {
	encoder, err := zstd.NewWriter(nil,
		zstd.WithEncoderLevel(zstd.SpeedFastest),
		zstd.WithEncoderConcurrency(1),
		zstd.WithWindowSize(256<<10), // a chunk
		zstd.WithLowerEncoderMem(true))
	return func(dst, text []byte) ([]byte, error) { return encoder.EncodeAll(text, dst), nil }, err
}
