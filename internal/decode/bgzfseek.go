package decode

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// IsBGZF reports whether r begins with a BGZF block.
func IsBGZF(r io.ReaderAt) bool {
	var header [bgzfHeaderSize]byte
	n, _ := r.ReadAt(header[:], 0) // whoever reads r meets the error
	return blockSize(header[:n]) > 0
}

// BlockAt returns where the first block at or after offset starts in r, which
// is size bytes of BGZF, or size if none does. Decompress can begin there.
//
// A block may store bytes that look like a header, or a whole BGZF file. But a
// chain of those breaks where the true block ends, so a header counts only if
// its chain goes on for longer than a block can be, or to the end.
func BlockAt(r io.ReaderAt, size, offset int64) (int64, error) {
	if offset <= 0 || offset >= size {
		return min(max(offset, 0), size), nil
	}
	// A start is within a block's length, and its chain's last header within two more.
	stored := make([]byte, min(3*bgzfMaxBlockSize+bgzfHeaderSize, size-offset))
	if err := readFullAt(r, stored, offset); err != nil {
		return 0, err
	}
	for at := range min(len(stored), bgzfMaxBlockSize) {
		if beginsChain(stored[at:]) {
			return offset + int64(at), nil
		}
	}
	if len(stored) < bgzfMaxBlockSize { // it may all be the last block
		return size, nil
	}
	return 0, notBlocks(offset)
}

// beginsChain reports whether blocks lead from the start of stored to a header
// more than a block's length away, or to the end, be that cut short or padded.
func beginsChain(stored []byte) bool {
	for at, blocks := 0, 0; ; blocks++ {
		rest := stored[at:]
		size := blockSize(rest)
		switch {
		case size == 0:
			return blocks > 0 && len(bytes.TrimLeft(rest, "\x00")) == 0 || blocks > 1 && len(rest) < bgzfHeaderSize
		case at > bgzfMaxBlockSize:
			return true
		case size > len(rest):
			return blocks > 0
		}
		at += size
	}
}

// TextLen returns how much text is in the blocks of r from start, where one
// begins, up to the first that begins at or after end. It reads only their
// headers and trailers; Decompress finds out if those are wrong. A block that
// the end of r cuts short counts as full, so that no text lies beyond the result.
func TextLen(r io.ReaderAt, size, start, end int64) (int64, error) {
	var length int64
	var buffer [bgzfHeaderSize]byte
	for at := start; at < min(end, size); {
		if size-at < bgzfHeaderSize {
			break
		}
		if err := readFullAt(r, buffer[:], at); err != nil {
			return 0, err
		}
		block := int64(blockSize(buffer[:]))
		switch {
		case buffer == [bgzfHeaderSize]byte{}: // padding
			at += bgzfHeaderSize
			continue
		case block == 0:
			return 0, notBlocks(at)
		case block > size-at:
			return length + bgzfMaxBlockSize, nil
		}
		at += block
		if err := readFullAt(r, buffer[:gzipTrailerSize], at-gzipTrailerSize); err != nil {
			return 0, err
		}
		length += int64(parseTrailer(buffer[:]).size)
	}
	return length, nil
}

func readFullAt(r io.ReaderAt, p []byte, offset int64) error {
	switch n, err := r.ReadAt(p, offset); {
	case n == len(p):
		return nil
	case errors.Is(err, io.EOF):
		return truncated("gzip")
	default:
		return err
	}
}

func notBlocks(offset int64) error {
	return fmt.Errorf("the data near stored byte %d is damaged, or is not BGZF: search the file without --shard", offset)
}
