package decode

import (
	"errors"
	"io"

	"github.com/mikelolasagasti/xz"
)

// xzStep is the most output that the decoder is asked for at once. It drops
// all that it made in the call that meets damage, sound or not.
const xzStep = 512

var errXzUnsupported = errors.New("xz data needs a filter or check that is not supported: decompress it with xz -d")

// errDrained tells the xz decoder that no input is at hand. It would wait for
// more until its output was full; on a read error it returns what it has, and
// it can go on afterwards.
var errDrained = errors.New("no input is buffered")

// An xzReader leaves what lies between the streams to the decoder, which reads
// ahead of them. The format allows zero padding in multiples of four bytes.
type xzReader struct {
	in      *archive
	decoder *xz.Reader
}

func openXz(in *archive) (io.Reader, error) {
	decoder, err := xz.NewReader(xzInput{in}, uint32(in.maxWindow))
	z := &xzReader{in: in, decoder: decoder}
	return z, z.translate(err)
}

func (z *xzReader) Read(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var made int
		made, err = z.decoder.Read(p[n:min(n+xzStep, len(p))])
		if n += made; n == 0 && err == errDrained {
			_, _ = z.in.Peek(1) // waits; the source keeps any error
			err = nil
		}
	}
	return n, z.translate(err)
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
		return errGarbage
	}
	return err
}

// An xzInput never blocks. It gives io.EOF for a failed source too, as only
// that makes the decoder give up the last bytes that it holds.
type xzInput struct{ in *archive }

func (x xzInput) Read(p []byte) (int, error) {
	switch {
	case x.in.Buffered() > 0:
		return x.in.Read(p)
	case x.in.source.err != nil:
		return 0, io.EOF
	}
	return 0, errDrained
}
