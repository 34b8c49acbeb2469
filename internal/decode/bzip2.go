package decode

import (
	"compress/bzip2"
	"io"
)

// A stream is a header, blocks and a trailer. Blocks and the trailer begin
// with a 48-bit mark, at any bit; the trailer is padded to a whole byte.
const (
	bzip2HeaderSize  = 4
	bzip2MarkSize    = 6
	bzip2TrailerSize = bzip2MarkSize + 4
	bzip2EndMark     = 0x177245385090
)

// bzip2DecoderSize holds four bytes for each of the largest block's 900,000.
const bzip2DecoderSize = 4 << 20

type bzip2Reader struct {
	in      bzip2Input
	decoder io.Reader
}

func openBzip2(in *archive) (content, error) {
	if err := in.lease.cover(bzip2DecoderSize); err != nil {
		return nil, err
	}
	z := &bzip2Reader{in: bzip2Input{archive: in, taken: -bzip2HeaderSize}}
	z.decoder = bzip2.NewReader(&z.in)
	return z, nil
}

func (z *bzip2Reader) Read(p []byte) (int, error) {
	n, err := z.decoder.Read(p)
	if err != nil {
		// Bytes that come with an error are of a block that the decoder
		// finished with zeros in place of the missing input.
		return 0, err
	}
	z.in.taken = 0
	return n, nil
}

// release has nothing to keep, as the decoder cannot be reset.
func (z *bzip2Reader) release() {}

// A bzip2Input stands between the streams, where the decoder would refuse
// padding. One decoder serves them all, as each would allocate 3.6 MB.
//
// The decoder takes input only when it has given out a whole block. So the
// first bytes that it takes in any Read are a mark.
type bzip2Input struct {
	*archive
	taken     int    // bytes since the mark began
	recent    uint64 // the last eight bytes
	inTrailer bool   // the mark was the end mark
}

func (b *bzip2Input) ReadByte() (byte, error) {
	if b.inTrailer && b.taken == bzip2TrailerSize {
		if err := b.nextMember(); err != nil {
			return 0, err
		}
		b.taken, b.inTrailer = -bzip2HeaderSize, false
	}
	c, err := b.archive.ReadByte()
	if err != nil {
		return 0, unexpected(err)
	}
	b.recent = b.recent<<8 | uint64(c)
	if b.taken++; b.taken == bzip2MarkSize {
		for spare := range 8 {
			b.inTrailer = b.inTrailer || b.recent>>spare&(1<<(8*bzip2MarkSize)-1) == bzip2EndMark
		}
	}
	return c, nil
}
