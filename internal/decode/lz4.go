package decode

import (
	"encoding/binary"
	"errors"
	"io"
	"iter"

	"github.com/pierrec/lz4/v4"
)

// The layout of a frame, from the LZ4 Frame Format Description.
const (
	lz4Magic       = "\x04\x22\x4d\x18"
	lz4LegacyMagic = "\x02\x21\x4c\x18"
	lz4WordSize    = 4 // of a magic number, a block's size and a checksum

	lz4HeaderSize      = lz4WordSize + 3 // two bytes of flags and a checksum
	lz4ContentSizeSize = 8

	lz4HasDictionary    = 1 << 0 // the first byte of flags
	lz4HasChecksum      = 1 << 2
	lz4HasContentSize   = 1 << 3
	lz4HasBlockChecksum = 1 << 4

	lz4Uncompressed = 1 << 31 // in a block's size

	lz4LegacyBlockSize = 8 << 20
	lz4LegacyMaxStored = lz4LegacyBlockSize + lz4LegacyBlockSize/255 + 16
	lz4HistorySize     = 128 << 10 // what the decoder keeps for linked blocks
)

const errLz4Dictionary refusal = "lz4 data needs a dictionary: decompress it with lz4 -D"

var errLz4Block = errors.New("invalid block")

// An lz4Reader runs the decoder's WriteTo as a coroutine. That gives each block
// as it comes, where the decoder's Read would wait for more.
type lz4Reader struct {
	next   func() ([]byte, bool)
	stop   func()
	unread []byte
	err    error // why the blocks ended
}

func openLz4(in *archive) (content, error) {
	frame := &lz4Frame{in: in}
	if err := frame.begin(); err != nil {
		return nil, err
	}
	z := new(lz4Reader)
	z.next, z.stop = iter.Pull(func(yield func([]byte) bool) { z.err = frame.decodeAll(yield) })
	return z, nil
}

func (z *lz4Reader) Read(p []byte) (int, error) {
	for len(z.unread) == 0 {
		var more bool
		if z.unread, more = z.next(); !more {
			return 0, z.err
		}
	}
	n := copy(p, z.unread)
	z.unread = z.unread[n:]
	return n, nil
}

func (z *lz4Reader) release() { z.stop() }

// A yielder hands on what is written to it.
type yielder func([]byte) bool

func (y yielder) Write(p []byte) (int, error) {
	if !y(p) {
		return 0, errClosed
	}
	return len(p), nil
}

// An lz4Frame is the decoder's input: one frame, then io.EOF. So each frame can
// be weighed, and padding told from garbage between them.
type lz4Frame struct {
	in       *archive
	legacy   bool
	flags    byte
	verbatim int64 // how many bytes to pass on before the next block's size
	ended    bool  // no block is next
}

// decodeAll yields the blocks of this frame and of all after it.
func (f *lz4Frame) decodeAll(yield yielder) error {
	decoder := lz4.NewReader(nil)
	defer decoder.Reset(nil) // returns its buffers to the library's pool
	for {
		decoder.Reset(f)
		_, err := decoder.WriteTo(yield)
		switch {
		case errors.Is(err, lz4.ErrInvalidFrameChecksum), errors.Is(err, lz4.ErrInvalidBlockChecksum), errors.Is(err, lz4.ErrInvalidHeaderChecksum):
			return errChecksum
		case errors.Is(err, lz4.ErrInvalidSourceShortBuffer):
			return errLz4Block
		case err != nil:
			return err
		}
		if err := f.begin(); err != nil {
			return err
		}
	}
}

// begin moves to the next frame, and reserves a stored block and its text.
func (f *lz4Frame) begin() error {
	if err := f.in.nextFrame(); err != nil {
		return err
	}
	*f = lz4Frame{in: f.in, legacy: exactly(lz4LegacyMagic).begins(f.in.Reader), verbatim: lz4WordSize}
	block := int64(lz4LegacyBlockSize)
	if !f.legacy {
		header, err := f.in.Peek(lz4HeaderSize)
		if err != nil {
			return unexpected(err)
		}
		f.flags = header[lz4WordSize]
		f.verbatim = lz4HeaderSize + f.sizeIf(lz4HasContentSize, lz4ContentSizeSize)
		block = 256 << (2 * (header[lz4WordSize+1] >> 4 & 7))
	}
	switch {
	case f.flags&lz4HasDictionary != 0:
		return errLz4Dictionary
	case uint64(block) > f.in.maxWindow:
		return &WindowError{Format: f.in.format.name, Need: uint64(block)}
	}
	return f.in.lease.cover(2*block + lz4HistorySize)
}

func (f *lz4Frame) sizeIf(flag byte, size int64) int64 {
	if f.flags&flag == 0 {
		return 0
	}
	return size
}

func (f *lz4Frame) Read(p []byte) (int, error) {
	if f.verbatim == 0 {
		if err := f.advance(); err != nil {
			return 0, err
		}
	}
	n, err := f.in.Read(p[:min(int64(len(p)), f.verbatim)])
	f.verbatim -= int64(n)
	return n, unexpected(err)
}

func (f *lz4Frame) advance() error {
	if f.ended {
		return io.EOF
	}
	word, err := f.in.Peek(lz4WordSize)
	if err != nil && f.legacy && len(word) == 0 {
		f.ended = true
		return io.EOF
	} else if err != nil {
		return unexpected(err)
	}
	switch size := binary.LittleEndian.Uint32(word); {
	case f.legacy && (size == 0 || size > lz4LegacyMaxStored): // only what is no block ends such a frame
		f.ended = true
		return io.EOF
	case size == 0:
		f.verbatim, f.ended = lz4WordSize+f.sizeIf(lz4HasChecksum, lz4WordSize), true
	default:
		f.verbatim = lz4WordSize + int64(size&^lz4Uncompressed) + f.sizeIf(lz4HasBlockChecksum, lz4WordSize)
	}
	return nil
}
