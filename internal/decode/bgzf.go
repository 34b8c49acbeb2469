package decode

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"sync"
)

// BGZF is gzip in short members, called blocks, whose headers give their size.
// The layout is from section 4.1 of the SAM specification.
const (
	bgzfSubfield     = "BC\x02\x00"
	bgzfHeaderSize   = 18 // with that subfield alone, as all known writers have it
	bgzfMaxBlockSize = 64 << 10
)

// bgzfHeader leaves open the time, the two bytes after it, and the size.
var bgzfHeader = signature{
	"\x1f\x8b\x08\x04\x00\x00\x00\x00\x00\x00\x06\x00" + bgzfSubfield + "\x00\x00",
	"\x1f\x8b\x08\x04\xff\xff\xff\xff\xff\xff\x06\x00" + bgzfSubfield + "\xff\xff",
}

// blockSize returns the stored size of the block that b begins with, or 0 if b
// does not begin with a block's header.
func blockSize(b []byte) int {
	if !bgzfHeader.isPrefixOf(b) {
		return 0
	}
	if size := int(binary.LittleEndian.Uint16(b[bgzfHeaderSize-2:])) + 1; size > bgzfHeaderSize+gzipTrailerSize {
		return size
	}
	return 0
}

func beginsBlock(r *bufio.Reader) bool { return r.Size() >= bgzfHeaderSize && bgzfHeader.begins(r) }

// A batch is a few blocks: enough that goroutines seldom take turns, and few
// enough to stay in the cache. A thread has spare ones, to go on while others are read.
const (
	batchStoredSize = 2 * bgzfMaxBlockSize
	batchTextSize   = 2 * bgzfMaxBlockSize
	threadBatches   = 3
	bgzfThreadSize  = threadBatches*(batchStoredSize+batchTextSize) + inflaterSize
)

type batchSpace struct {
	stored [batchStoredSize]byte
	text   [batchTextSize]byte
}

var batchSpaces = sync.Pool{New: func() any { return new(batchSpace) }}

// A batch is a stretch of the input. It begins as stored bytes, from the front
// of which sound blocks are turned into text.
type batch struct {
	space  *batchSpace
	input  []byte // all that was read
	text   []byte
	stored []byte // follows text
	err    error  // follows stored
	marked bool   // the last block of text was empty
	done   chan struct{}
}

// readBlocks takes one block from r, and those after it that fit and need no
// waiting for. It takes nothing if no block is next.
func (b *batch) readBlocks(r *bufio.Reader) {
	if !beginsBlock(r) {
		return
	}
	header, _ := r.Peek(bgzfHeaderSize)
	n, _ := io.ReadFull(r, b.stored[:blockSize(header)]) // r repeats its error
	b.stored = b.stored[:n]
	for range batchTextSize/bgzfMaxBlockSize - 1 {
		atHand, _ := r.Peek(r.Buffered())
		size := blockSize(atHand)
		if size == 0 || size > min(len(atHand), batchStoredSize-len(b.stored)) {
			return
		}
		b.stored = append(b.stored, atHand[:size]...)
		_, _ = r.Discard(size)
	}
}

// inflate stops at anything but a sound block, and leaves it stored.
func (b *batch) inflate(z inflater, deflated *bytes.Buffer) {
	for {
		size := blockSize(b.stored)
		if size == 0 || size > len(b.stored) {
			return
		}
		body := b.stored[bgzfHeaderSize : size-gzipTrailerSize]
		want := parseTrailer(b.stored[size-gzipTrailerSize:])
		if want.size > uint32(cap(b.text)-len(b.text)) {
			return
		}
		text := b.text[len(b.text):][:want.size]
		*deflated = *bytes.NewBuffer(body) // which the inflater reads in place
		if !inflatesTo(text, z, deflated) || (gzipSum{}).add(text) != want {
			return
		}
		b.text, b.stored, b.marked = b.text[:len(b.text)+len(text)], b.stored[size:], len(text) == 0
	}
}

// inflatesTo reports whether all of deflated was one stream, which filled text.
func inflatesTo(text []byte, z inflater, deflated *bytes.Buffer) bool {
	if z.Reset(deflated, nil) != nil {
		return false
	}
	if _, err := io.ReadFull(z, text); err != nil {
		return false
	}
	_, err := z.Read(nil) // gives no error if there is more
	return err == io.EOF && deflated.Len() == 0
}
