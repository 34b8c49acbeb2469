package decode

import (
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"
)

// The layout of a frame, from RFC 8878.
const (
	zstdWindowOffset    = 5      // of the window descriptor
	zstdOneBlockWindow  = 7 << 3 // the descriptor for zstdMaxBlockSize
	zstdMaxBlockSize    = 128 << 10
	zstdMaxHeaderSize   = 18
	zstdBlockHeaderSize = 3
	zstdChecksumSize    = 4

	zstdLastBlock     = 1 // bits of a block header
	zstdBlockTypeMask = 3 << 1
	zstdRLEBlock      = 1 << 1
	zstdBlockSizeBit  = 3

	zstdEmptyLastBlock = "\x01\x00\x00"
)

const (
	// zstdLeastWindow is what smaller ones count as, so that they share decoders.
	zstdLeastWindow = 1 << 20
	// zstdTablesSize is what a decoder needs beside its window, blocks included.
	zstdTablesSize = 1 << 20
)

const (
	errZstdDictionary refusal = "zstd data needs a dictionary: decompress it with zstd -D"
	// Nothing marks a patch, or a dictionary without an ID, and damage can look the same.
	errZstdPatch refusal = "zstd data needs text from outside it: unless it is corrupt, decompress it with zstd -d --patch-from or -D"
)

var zstdDecoders shelf[zstd.Decoder]

// A zstdReader decodes one frame at a time, so that it can weigh each window
// before it is allocated, and tell padding from garbage between the frames.
type zstdReader struct {
	in       *archive
	decoder  *zstd.Decoder // nil if there is no frame
	size     int64         // of decoder
	frame    zstdFrame
	unfilled int64 // how much of the frame's window is still empty
}

func openZstd(in *archive) (content, error) {
	z := &zstdReader{in: in}
	if err := z.beginFrame(); err != nil && err != io.EOF {
		z.release()
		return nil, err
	}
	return z, nil
}

func (z *zstdReader) release() {
	zstdDecoders.put(z.decoder, z.size)
	z.decoder, z.size = nil, 0
}

func (z *zstdReader) Read(p []byte) (int, error) {
	for z.decoder != nil {
		n, err := z.decoder.Read(p)
		z.unfilled -= int64(n)
		switch {
		case err == zstd.ErrCRCMismatch:
			return n, errChecksum
		case err != nil && z.unfilled > 0 && strings.Contains(err.Error(), "bigger than current history"):
			return n, errZstdPatch
		case err != io.EOF:
			return n, err
		case n > 0:
			return n, nil
		}
		if err := z.beginFrame(); err != nil {
			return 0, err
		}
	}
	return 0, io.EOF
}

func (z *zstdReader) beginFrame() error {
	if err := z.in.nextFrame(); err != nil {
		return err
	}
	var header zstd.Header
	raw, err := z.peekHeader(&header)
	if err != nil {
		return err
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
	z.frame = zstdFrame{in: z.in}
	z.frame.made = append(z.frame.scratch[:0], raw[:header.HeaderSize]...)
	if header.FirstBlock.Last && !header.SingleSegment {
		// A frame of one block needs no more window than that, whatever it asks for.
		z.frame.made[zstdWindowOffset] = min(raw[zstdWindowOffset], zstdOneBlockWindow)
		window = min(window, zstdMaxBlockSize)
	}
	if header.HasCheckSum {
		z.frame.trailerSize = zstdChecksumSize
	}
	z.unfilled = int64(window)
	if err := z.in.skip(int64(header.HeaderSize)); err != nil {
		return err
	}
	if err := z.makeRoom(int64(window)); err != nil {
		return err
	}
	return z.decoder.Reset(&z.frame)
}

// makeRoom sees to a decoder that may hold the given window.
func (z *zstdReader) makeRoom(window int64) (err error) {
	need := max(window, zstdLeastWindow) + zstdTablesSize
	if need <= z.size {
		return nil
	}
	z.release()
	z.size = need
	if z.decoder, err = zstdDecoders.take(z.in, need); z.decoder != nil || err != nil {
		return err
	}
	// With a concurrency of one the decoder starts no goroutine, needs no
	// Close, and returns each block without waiting for the next. Its low
	// memory mode would allocate again whenever a block is the largest yet.
	z.decoder, err = zstd.NewReader(nil,
		zstd.WithDecoderConcurrency(1),
		zstd.WithDecoderLowmem(false),
		zstd.WithDecoderMaxWindow(largestWindow))
	return err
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
		case n == header.HeaderSize+zstdBlockHeaderSize:
			return raw, nil
		}
	}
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
