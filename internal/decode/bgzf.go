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

// A thread has spare slots, to go on while others are read.
const (
	threadSlots    = 4
	bgzfThreadSize = threadSlots*2*bgzfMaxBlockSize + inflaterSize
)

type slotSpace struct {
	stored, text [bgzfMaxBlockSize]byte
}

var slotSpaces = sync.Pool{New: func() any { return new(slotSpace) }}

// A slot holds a stretch of the input as it is stored, or its text if that is
// one sound block.
type slot struct {
	space  *slotSpace
	input  []byte // all that was read
	text   []byte // what is still to be given of the text
	stored []byte // or else of input
	err    error  // follows input
	done   chan struct{}
}

// readBlock takes the block that r begins with, if there is one.
func (s *slot) readBlock(r *bufio.Reader) {
	if beginsBlock(r) {
		header, _ := r.Peek(bgzfHeaderSize)
		n, _ := io.ReadFull(r, s.space.stored[:blockSize(header)]) // r repeats its error
		s.stored = s.space.stored[:n]
	}
}

// inflate leaves anything but a sound block stored.
func (s *slot) inflate(z inflater, deflated *bytes.Buffer) {
	if blockSize(s.stored) != len(s.stored) || len(s.stored) == 0 {
		return
	}
	trailer := len(s.stored) - gzipTrailerSize
	want := parseTrailer(s.stored[trailer:])
	if want.size > bgzfMaxBlockSize {
		return
	}
	text := s.space.text[:want.size]
	*deflated = *bytes.NewBuffer(s.stored[bgzfHeaderSize:trailer]) // which the inflater reads in place
	if inflatesTo(text, z, deflated) && (gzipSum{}).add(text) == want {
		s.text, s.stored = text, nil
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
