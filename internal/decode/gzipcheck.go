package decode

import (
	"encoding/binary"
	"hash/crc32"
	"io"
)

// A gzipSum is what a trailer says of its member's text.
type gzipSum struct{ crc, size uint32 }

func parseTrailer(trailer []byte) gzipSum {
	return gzipSum{binary.LittleEndian.Uint32(trailer), binary.LittleEndian.Uint32(trailer[4:])}
}

func (s gzipSum) add(text []byte) gzipSum {
	return gzipSum{crc32.Update(s.crc, crc32.IEEETable, text), s.size + uint32(len(text))}
}

// A gzipChecker holds the text that a gzipReader gives to the trailers in it.
type gzipChecker struct {
	members content
	sum     gzipSum
	trailer [gzipTrailerSize]byte
}

func (c *gzipChecker) Read(p []byte) (int, error) {
	for {
		n, err := c.members.Read(p)
		if err != errTrailerNext { // which comes with no text
			c.sum = c.sum.add(p[:n])
			return n, err
		}
		if _, err := io.ReadFull(c.members, c.trailer[:]); err != nil {
			return 0, err
		}
		if parseTrailer(c.trailer[:]) != c.sum {
			return 0, damaged("gzip", errChecksum)
		}
		c.sum = gzipSum{}
	}
}

func (c *gzipChecker) release() { c.members.release() }
