package decode

import (
	"errors"
	"io"

	"github.com/klauspost/compress/zstd"
)

// The layout of a frame, from RFC 8878.
const (
	zstdWindowOffset    = 5      // of the window descriptor
	zstdOneBlockWindow  = 7 << 3 // the descriptor for 128 KiB, the largest block
	zstdMaxHeaderSize   = 18
	zstdBlockHeaderSize = 3
	zstdChecksumSize    = 4

	zstdLastBlock     = 1 // bits of a block header
	zstdBlockTypeMask = 3 << 1
	zstdRLEBlock      = 1 << 1
	zstdBlockSizeBit  = 3

	zstdEmptyLastBlock = "\x01\x00\x00"
)

var errZstdDictionary = errors.New("zstd data needs a dictionary: decompress it with zstd -D")

// A zstdReader decodes one frame at a time, so that it can weigh each window
// before it is allocated, and tell padding from garbage between the frames.
type zstdReader struct {
	in      *archive
	decoder *zstd.Decoder
	frame   zstdFrame
}

func openZstd(in *archive) (io.Reader, error) {
	// With a concurrency of one the decoder starts no goroutine, needs no
	// Close, and returns each block without waiting for the next. Its low
	// memory mode would allocate again whenever a block is the largest yet.
	decoder, err := zstd.NewReader(nil,
		zstd.WithDecoderConcurrency(1),
		zstd.WithDecoderLowmem(false),
		zstd.WithDecoderMaxWindow(largestWindow))
	if err != nil {
		return nil, err
	}
	z := &zstdReader{in: in, decoder: decoder}
	return z, z.beginFrame()
}

func (z *zstdReader) Read(p []byte) (int, error) {
	for {
		n, err := z.decoder.Read(p)
		switch {
		case err == zstd.ErrCRCMismatch:
			return n, errChecksum
		case err != io.EOF:
			return n, err
		case n > 0:
			return n, nil
		}
		if err := z.in.nextMember(); err != nil {
			return 0, err
		}
		if err := z.beginFrame(); err != nil {
			return 0, err
		}
	}
}

func (z *zstdReader) beginFrame() error {
	var header zstd.Header
	raw, err := z.peekHeader(&header)
	if err != nil {
		return err
	}
	z.frame = zstdFrame{in: z.in}
	if header.Skippable {
		z.frame.state = zstdEnded
		if err := z.skip(int64(header.HeaderSize) + int64(header.SkippableSize)); err != nil {
			return err
		}
		return z.decoder.Reset(&z.frame)
	}

	window := header.WindowSize
	if header.SingleSegment {
		window = header.FrameContentSize
	}
	if window > z.in.maxWindow {
		return &WindowError{Format: z.in.format.name, Need: window}
	}
	if header.DictionaryID != 0 {
		return errZstdDictionary
	}
	z.frame.made = append(z.frame.scratch[:0], raw[:header.HeaderSize]...)
	if header.FirstBlock.Last && !header.SingleSegment {
		// A frame of one block needs no more window than that, whatever it asks for.
		z.frame.made[zstdWindowOffset] = min(raw[zstdWindowOffset], zstdOneBlockWindow)
	}
	if header.HasCheckSum {
		z.frame.trailerSize = zstdChecksumSize
	}
	if err := z.skip(int64(header.HeaderSize)); err != nil {
		return err
	}
	return z.decoder.Reset(&z.frame)
}

// peekHeader decodes the headers of a frame and of its first block, waiting
// for no byte beyond them.
func (z *zstdReader) peekHeader(header *zstd.Header) ([]byte, error) {
	for n := 1; ; n++ {
		raw, err := z.in.Peek(n)
		if err != nil {
			return nil, unexpected(err)
		}
		switch err := header.Decode(raw); {
		case err == io.ErrUnexpectedEOF:
		case err != nil:
			return nil, err
		case header.Skippable || n == header.HeaderSize+zstdBlockHeaderSize:
			return raw, nil
		}
	}
}

func (z *zstdReader) skip(n int64) error {
	for n > 0 {
		// A skippable frame may be longer than an int can count.
		skipped, err := z.in.Discard(int(min(n, compressedBufferSize)))
		if err != nil {
			return unexpected(err)
		}
		n -= int64(skipped)
	}
	return nil
}

// A zstdFrame is the decoder's input: one frame, then io.EOF.
//
// The decoder drops the last block of a frame if the checksum after it is cut
// off or wrong. So that block is passed on as an ordinary one, and an empty
// last block is put between it and the checksum.
type zstdFrame struct {
	in          *archive
	state       zstdState
	made        []byte // rewritten bytes, to pass on first
	verbatim    int    // how many bytes of in to pass on after those
	trailerSize int
	scratch     [zstdMaxHeaderSize]byte // backs made
}

// A zstdState says what comes after made and verbatim.
type zstdState int

const (
	zstdBlockNext zstdState = iota
	zstdTrailerNext
	zstdEnded
)

func (f *zstdFrame) Read(p []byte) (int, error) {
	if len(f.made) == 0 && f.verbatim == 0 {
		if err := f.advance(); err != nil {
			return 0, err
		}
	}
	if len(f.made) > 0 {
		n := copy(p, f.made)
		f.made = f.made[n:]
		return n, nil
	}
	n, err := f.in.Read(p[:min(len(p), f.verbatim)])
	f.verbatim -= n
	return n, unexpected(err)
}

func (f *zstdFrame) advance() error {
	switch f.state {
	case zstdEnded:
		return io.EOF
	case zstdTrailerNext:
		f.made = append(f.scratch[:0], zstdEmptyLastBlock...)
		f.verbatim, f.state = f.trailerSize, zstdEnded
		return nil
	}
	raw, err := f.in.take(zstdBlockHeaderSize)
	if err != nil {
		return err
	}
	f.made = append(f.scratch[:0], raw[0]&^zstdLastBlock, raw[1], raw[2])
	header := int(raw[0]) | int(raw[1])<<8 | int(raw[2])<<16
	f.verbatim = header >> zstdBlockSizeBit
	if header&zstdBlockTypeMask == zstdRLEBlock {
		f.verbatim = 1
	}
	if header&zstdLastBlock != 0 {
		f.state = zstdTrailerNext
	}
	return nil
}
