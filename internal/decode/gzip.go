package decode

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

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

var (
	errGzipHeader  = errors.New("invalid header")
	errGzipData    = errors.New("invalid deflate code")
	errNoEndMarker = errors.New("BGZF data has no end marker and may be truncated")
)

// A gzipReader reads the members' headers and trailers itself. Package gzip
// would allocate for every BGZF block, refuse a name or comment over 511 bytes,
// and hold back a member's last bytes until its trailer had come.
type gzipReader struct {
	in       *archive
	inflater inflater
	inflated bool   // the member's data is all out, and its trailer is next
	bgzf     bool   // the member is a BGZF block
	crc      uint32 // of the header so far, then of the data so far
	size     uint32
}

type inflater interface {
	io.Reader
	flate.Resetter
}

func openGzip(in *archive) (io.Reader, error) {
	z := &gzipReader{in: in, inflater: flate.NewReader(in.Reader).(inflater)}
	return z, z.beginMember()
}

func (z *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil {
		if z.inflated {
			if err := z.nextMember(); err != nil {
				return 0, err
			}
		}
		n, err = z.inflater.Read(p)
		z.crc = crc32.Update(z.crc, crc32.IEEETable, p[:n])
		z.size += uint32(n)
		if err == io.EOF {
			z.inflated, err = true, nil
		}
	}
	if _, corrupt := err.(flate.CorruptInputError); corrupt {
		err = errGzipData // its offset counts from the member, and would mislead
	}
	return n, err
}

// nextMember checks the trailer of one member and begins the next.
func (z *gzipReader) nextMember() error {
	trailer, err := z.in.take(gzipTrailerSize)
	if err != nil {
		return err
	}
	if binary.LittleEndian.Uint32(trailer) != z.crc || binary.LittleEndian.Uint32(trailer[4:]) != z.size {
		return errChecksum
	}
	err = z.in.nextMember()
	if err == io.EOF && z.bgzf && z.size > 0 { // the end marker is an empty block
		return errNoEndMarker
	}
	if err != nil {
		return err
	}
	return z.beginMember()
}

func (z *gzipReader) beginMember() error {
	z.crc, z.bgzf = 0, false
	if err := z.readHeader(); err != nil {
		return err
	}
	z.crc, z.size, z.inflated = 0, 0, false
	// The inflater's fast loop is only for a *bufio.Reader itself.
	return z.inflater.Reset(z.in.Reader, nil)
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
	extra, err := z.takeHeader(int(binary.LittleEndian.Uint16(size)))
	for len(extra) >= subfieldHeaderSize {
		z.bgzf = z.bgzf || string(extra[:subfieldHeaderSize]) == "BC\x02\x00"
		next := subfieldHeaderSize + int(binary.LittleEndian.Uint16(extra[2:]))
		extra = extra[min(next, len(extra)):]
	}
	return err
}

func (z *gzipReader) takeHeader(n int) ([]byte, error) {
	b, err := z.in.take(n)
	z.crc = crc32.Update(z.crc, crc32.IEEETable, b)
	return b, err
}
