package decode

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"io"
	"sync"
)

// archiveBufferSize is enough for the decoders' fast loops. The caller's own
// buffer decides how often the input is read.
const archiveBufferSize = 32 << 10

// An archive is the compressed input, as a format's reader sees it.
type archive struct {
	*bufio.Reader // of source
	source        source
	format        *format
	maxWindow     uint64
	lease         lease
}

var archiveBuffers = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, archiveBufferSize) }}

func newArchive(r io.Reader, f *format, opt Options) *archive {
	a := &archive{
		Reader:    archiveBuffers.Get().(*bufio.Reader),
		source:    source{r: r},
		format:    f,
		maxWindow: uint64(min(cmp.Or(opt.MaxMemory, defaultMaxMemory), largestWindow)),
		lease:     lease{reserve: opt.Reserve, buffers: archiveBufferSize},
	}
	a.Reset(&a.source)
	return a
}

func (a *archive) release() {
	a.Reset(nil)
	archiveBuffers.Put(a.Reader)
	a.lease.end()
}

// A source records how the compressed input ended. The buffer above it reads
// only when it has too little, so err is set only once a decompressor has
// wanted bytes that are not there. Whatever a library then makes of the error,
// err is the cause.
type source struct {
	r   io.Reader
	err error

	// beforeRead, if not nil, runs before each read of r, which may block.
	beforeRead func() error
}

func (s *source) Read(p []byte) (n int, err error) {
	if s.err == nil && s.beforeRead != nil {
		s.err = s.beforeRead()
	}
	if s.err != nil {
		return 0, s.err
	}
	if n, s.err = s.r.Read(p); n > 0 {
		return n, nil
	}
	return 0, s.err
}

// nextMember moves from the end of a member to the start of the next, over any
// zero padding. It returns io.EOF if there is none.
func (a *archive) nextMember() error {
	for {
		head, err := a.Peek(1)
		if err != nil {
			return err
		}
		if head[0] != 0 {
			break
		}
		if _, err := a.ReadByte(); err != nil {
			return err
		}
	}
	switch {
	case a.format.begins(a.Reader):
		return nil
	case a.source.err != nil: // it ended in the middle of a signature
		return io.ErrUnexpectedEOF
	}
	return ErrTrailing
}

// skippableFrame begins data of no meaning among zstd or lz4 frames.
var skippableFrame = signature{"\x50\x2a\x4d\x18", "\x5f\x2a\x4d\x18"}

// nextFrame is nextMember for a format that has skippable frames.
func (a *archive) nextFrame() error {
	for {
		if err := a.nextMember(); err != nil || !skippableFrame.begins(a.Reader) {
			return err
		}
		if err := a.skipFrame(); err != nil {
			return err
		}
	}
}

// passSkippableFrames passes those at the start, which do not tell whether zstd
// or lz4 follows.
func (a *archive) passSkippableFrames() error {
	for a.format == zstdFormat && skippableFrame.begins(a.Reader) {
		if err := a.skipFrame(); err != nil {
			return err
		}
		if !skippableFrame.begins(a.Reader) && lz4Format.begins(a.Reader) {
			a.format = lz4Format
		}
	}
	return nil
}

func (a *archive) skipFrame() error {
	const magicSize, headerSize = 4, 8
	header, err := a.take(headerSize)
	if err != nil {
		return err
	}
	return a.skip(int64(binary.LittleEndian.Uint32(header[magicSize:])))
}

// skip consumes n bytes, which may be more than an int can count.
func (a *archive) skip(n int64) error {
	for n > 0 {
		skipped, err := a.Discard(int(min(n, archiveBufferSize)))
		if err != nil {
			return unexpected(err)
		}
		n -= int64(skipped)
	}
	return nil
}

// take consumes n bytes, which stay valid until the next read.
func (a *archive) take(n int) ([]byte, error) {
	b, err := a.Peek(n)
	if err != nil {
		return nil, unexpected(err)
	}
	_, err = a.Discard(n)
	return b, err
}
