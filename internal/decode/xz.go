package decode

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/mikelolasagasti/xz"
)

// xzStep is the most output that the decoder is asked for at once. It drops
// all that it made in the call that meets damage, sound or not.
const xzStep = 512

const xzMagic = "\xfd7zXZ\x00"

// xzTablesSize is what a decoder needs beside its dictionary.
const xzTablesSize = 64 << 10

const errXzUnsupported refusal = "xz data needs a filter or check that is not supported: decompress it with xz -d"

// errDrained tells the xz decoder that no input is at hand. It would wait for
// more until its output was full; on a read error it returns what it has, and
// it can go on afterwards.
var errDrained = errors.New("no input is buffered")

// An xzReader leaves what lies between the streams to the decoder, which reads
// ahead of them. The format allows zero padding in multiples of four bytes.
type xzReader struct {
	in      *archive
	decoder *xzDecoder
	size    int64 // of decoder
	weighed bool  // the next byte may be given to the decoder, though a stream begins there
}

// An xzDecoder keeps for good the limit that it was made with.
type xzDecoder struct {
	*xz.Reader
	maxWindow uint64
}

var xzDecoders shelf[xzDecoder]

func openXz(in *archive) (_ content, err error) {
	z := &xzReader{in: in, size: xzDecoderSize(in), weighed: true}
	if z.decoder, err = xzDecoders.take(in, z.size); err != nil {
		return nil, err
	}
	if z.decoder != nil && z.decoder.maxWindow == in.maxWindow {
		err = z.decoder.Reset(xzInput{z})
	} else {
		z.decoder = &xzDecoder{maxWindow: in.maxWindow}
		z.decoder.Reader, err = xz.NewReader(xzInput{z}, uint32(in.maxWindow))
	}
	if err = z.translate(err); err != nil {
		z.release()
		return nil, err
	}
	return z, nil
}

// xzDecoderSize returns what a decoder takes for the stream that is next.
func xzDecoderSize(in *archive) int64 {
	if window := firstXzWindow(in); window <= in.maxWindow {
		return int64(window) + xzTablesSize
	}
	return xzTablesSize // it refuses the window, unless it finds the header damaged
}

// firstXzWindow returns the size of the dictionary of a stream's first block,
// which stands for the others, or 0 if there is no such block.
func firstXzWindow(in *archive) uint64 {
	const (
		streamHeaderSize = 12
		checksumSize     = 4
		lzma2            = "\x21\x01" // the last filter, with one byte of properties
		largestProperty  = 40
	)
	head, err := in.Peek(streamHeaderSize + 1)
	if err != nil || head[streamHeaderSize] == 0 {
		return 0
	}
	if head, err = in.Peek(streamHeaderSize + 4*int(head[streamHeaderSize]) + checksumSize); err != nil {
		return 0
	}
	filters := head[streamHeaderSize : len(head)-checksumSize]
	at := bytes.LastIndex(filters[:len(filters)-1], []byte(lzma2))
	if at < 0 {
		return 0
	}
	property := min(filters[at+len(lzma2)], largestProperty)
	return uint64(2+property&1) << (property/2 + 11)
}

func (z *xzReader) release() {
	xzDecoders.put(z.decoder, z.size)
	z.decoder = nil
}

func (z *xzReader) Read(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var made int
		made, err = z.decoder.Read(p[n:min(n+xzStep, len(p))])
		if n += made; n == 0 && err == errDrained {
			err = z.awaitInput()
		}
	}
	return n, z.translate(err)
}

// awaitInput waits for a byte, and reserves for the stream that begins there, if
// one does. The decoder enlarges its dictionary without a word.
func (z *xzReader) awaitInput() error {
	z.weighed = true
	if !z.in.format.begins(z.in.Reader) { // the source keeps any error
		return nil
	}
	z.size = max(z.size, xzDecoderSize(z.in))
	return z.in.lease.cover(z.size)
}

func (z *xzReader) translate(err error) error {
	switch err {
	case errDrained:
		return nil
	case xz.ErrMemlimit:
		return &WindowError{Format: z.in.format.name}
	case xz.ErrOptions, xz.ErrUnsupportedCheck: // in a header whose checksum is right
		return errXzUnsupported
	case xz.ErrFormat: // the first stream's signature is known to be right
		return ErrTrailing
	}
	return err
}

// An xzInput never blocks, and stops short of what may begin a stream until that
// is weighed. It gives io.EOF for a failed source too, as only that makes the
// decoder give up the last bytes that it holds.
type xzInput struct{ z *xzReader }

func (x xzInput) Read(p []byte) (int, error) {
	in := x.z.in
	atHand, _ := in.Peek(in.Buffered())
	if len(atHand) == 0 && in.source.err != nil {
		return 0, io.EOF
	}
	n := 0
	for ; n < min(len(atHand), len(p)); n++ {
		mayBegin := atHand[n] == xzMagic[0] && strings.HasPrefix(xzMagic, string(atHand[n:min(n+len(xzMagic), len(atHand))]))
		if mayBegin && (n > 0 || !x.z.weighed) {
			break
		}
	}
	if n == 0 {
		return 0, errDrained
	}
	x.z.weighed = false
	return in.Read(p[:n])
}
