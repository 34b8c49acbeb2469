package decode

import (
	"cmp"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"
)

// The layout of a member, from RFC 1952.
const (
	gzipHeaderSize  = 10
	gzipFlagsOffset = 3
	gzipTrailerSize = 8

	gzipHasHeaderCRC = 1 << 1
	gzipHasExtra     = 1 << 2
	gzipHasName      = 1 << 3
	gzipHasComment   = 1 << 4
	gzipReserved     = 7 << 5
)

// inflaterSize is an inflater's history and tables.
const inflaterSize = 96 << 10

var (
	errGzipHeader  = errors.New("invalid header")
	errGzipData    = errors.New("invalid deflate code")
	errNoEndMarker = errors.New("BGZF data has no end marker and may be truncated")

	// errTrailerNext is no fault. It ends a member's text, and reads go on.
	errTrailerNext = errors.New("a gzip trailer is next")
)

type inflater interface {
	io.Reader
	flate.Resetter
}

var inflaters = sync.Pool{New: func() any { return flate.NewReader(noInput{}) }}

// noInput keeps an idle inflater from holding on to its last input.
type noInput struct{}

func (noInput) Read([]byte) (int, error) { return 0, io.EOF }
func (noInput) ReadByte() (byte, error)  { return 0, io.EOF }

func releaseInflater(z inflater) {
	if z.Reset(noInput{}, nil) == nil {
		inflaters.Put(z)
	}
}

// setOption gives an inflater an option again, since Reset drops them all. T
// stands for the inflater's type, which has no public name.
func setOption[T any](z any, option func(*T)) { option(z.(*T)) }

// A gzipReader reads the members' headers and trailers itself. Package gzip
// would allocate for every BGZF block, refuse a name or comment over 511 bytes,
// and hold back a member's last bytes until its trailer had come.
//
// After each member's text it gives errTrailerNext and then the trailer, for a
// gzipChecker, which can so be on another goroutine.
type gzipReader struct {
	in       *archive
	inflater inflater
	state    gzipState
	trailer  []byte // what has not been given of it
	crc      uint32 // of the header so far
	bgzf     bool   // the member is a BGZF block
	unmarked bool   // the last member was a BGZF block, and not the empty one that marks the end
}

type gzipState int

const (
	gzipHeaderNext gzipState = iota
	gzipInText
	gzipTrailerNext
)

func openGzip(in *archive) (content, error) {
	if err := in.lease.cover(inflaterSize); err != nil {
		return nil, err
	}
	return &gzipReader{in: in, inflater: inflaters.Get().(inflater)}, nil
}

func (z *gzipReader) release() { releaseInflater(z.inflater) }

func (z *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil {
		switch {
		case len(z.trailer) > 0:
			n = copy(p, z.trailer)
			z.trailer = z.trailer[n:]
		case z.state == gzipHeaderNext:
			err = z.beginMember()
		case z.state == gzipInText:
			n, err = z.inflate(p)
		default:
			err = z.endMember()
		}
	}
	return n, err
}

func (z *gzipReader) beginMember() error {
	err := z.in.nextMember()
	if err == io.EOF && z.unmarked {
		return errNoEndMarker
	}
	if err != nil {
		return err
	}
	z.crc, z.bgzf, z.state = 0, false, gzipInText
	if err := z.readHeader(); err != nil {
		return err
	}
	// The inflater's fast loop is only for a *bufio.Reader itself.
	err = z.inflater.Reset(z.in.Reader, nil)
	setOption(z.inflater, flate.WithPartialBlock()) // or what Z_PARTIAL_FLUSH ends would wait
	return err
}

func (z *gzipReader) inflate(p []byte) (int, error) {
	n, err := z.inflater.Read(p)
	if err == io.EOF {
		z.state, err = gzipTrailerNext, nil
	} else if _, corrupt := err.(flate.CorruptInputError); corrupt {
		err = errGzipData // its offset counts from the member, and would mislead
	}
	return n, err
}

func (z *gzipReader) endMember() (err error) {
	if z.trailer, err = z.in.take(gzipTrailerSize); err != nil {
		return err
	}
	z.state, z.unmarked = gzipHeaderNext, z.bgzf && parseTrailer(z.trailer).size > 0
	return errTrailerNext
}

func (z *gzipReader) readHeader() error {
	header, err := z.takeHeader(gzipHeaderSize)
	if err != nil {
		return err
	}
	flags := header[gzipFlagsOffset]
	if flags&gzipReserved != 0 {
		return errGzipHeader
	}
	if flags&gzipHasExtra != 0 {
		if err := z.readExtra(); err != nil {
			return err
		}
	}
	for _, field := range [...]byte{gzipHasName, gzipHasComment} {
		for more := flags&field != 0; more; {
			c, err := z.takeHeader(1)
			if err != nil {
				return err
			}
			more = c[0] != 0
		}
	}
	if flags&gzipHasHeaderCRC != 0 {
		sum, err := z.in.take(2)
		if err != nil {
			return err
		}
		if binary.LittleEndian.Uint16(sum) != uint16(z.crc) {
			return errGzipHeader
		}
	}
	return nil
}

// readExtra reads the extra field, where a subfield "BC" of two bytes marks BGZF.
func (z *gzipReader) readExtra() error {
	const subfieldHeaderSize = 4 // two letters and a length
	size, err := z.takeHeader(2)
	if err != nil {
		return err
	}
	for left, toSubfield := int(binary.LittleEndian.Uint16(size)), 0; left > 0; {
		n := min(left, cmp.Or(toSubfield, subfieldHeaderSize), archiveBufferSize)
		b, err := z.takeHeader(n)
		if err != nil {
			return err
		}
		left -= n
		if toSubfield > 0 {
			toSubfield -= n
		} else if n == subfieldHeaderSize {
			z.bgzf = z.bgzf || string(b) == bgzfSubfield
			toSubfield = int(binary.LittleEndian.Uint16(b[2:]))
		}
	}
	return nil
}

func (z *gzipReader) takeHeader(n int) ([]byte, error) {
	b, err := z.in.take(n)
	z.crc = crc32.Update(z.crc, crc32.IEEETable, b)
	return b, err
}
