package stream

import (
	"io"

	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/source"
)

// A place is in the text of a file: so many bytes into what it stores from base
// on, which in BGZF is the start of a block.
type place struct{ base, skip int64 }

// textEnd is the place after all others.
var textEnd = place{base: source.NoEnd}

// whole returns all the stored bytes of the file.
func (in *Input) whole() io.ReaderAt {
	in.stopDecoding()
	in.file.Narrow(0, source.NoEnd)
	return &in.file
}

// textLen returns how much text is stored from base up to an offset, or in the
// blocks of BGZF that start there.
func (in *Input) textLen(base, offset int64) (int64, error) {
	switch {
	case in.decompressor != nil:
		return decode.TextLen(in.whole(), in.file.Size(), base, offset)
	case in.transcoder != nil:
		unit := int64(in.encoding.Unit())
		in.narrow(base, (offset+unit-1)/unit*unit)
		n, _ := io.Copy(io.Discard, in) // the part that holds a fault reports it
		return n, nil
	}
	return offset - base, nil
}

// stopDecoding ends any reading in the background, so that the file can be moved.
func (in *Input) stopDecoding() {
	if closer, ok := in.decompressor.(io.Closer); ok {
		_ = closer.Close() // its faults came from Read
	}
}

// rewind makes the text all that is stored from base on.
func (in *Input) rewind(base int64) (err error) {
	in.stopDecoding()
	in.narrow(base, source.NoEnd)
	if in.decompressor != nil && base < in.file.Size() {
		if in.decompressor, err = in.decompress(); err == nil {
			in.text = in.decompressed.reset(in.decompressor)
		}
	}
	return err
}

// view makes the text that between two places.
func (in *Input) view(start, end place) error {
	if start == textEnd {
		in.stopDecoding()
		in.narrow(0, 0)
		return nil
	}
	if in.decompressor == nil && in.transcoder == nil {
		in.narrow(start.base+start.skip, end.base+end.skip)
		return nil
	}
	length := int64(source.NoEnd)
	if end != textEnd {
		between, err := in.textLen(min(start.base, end.base), max(start.base, end.base))
		if err != nil {
			return err
		}
		if end.base < start.base { // a long line led far back
			between = -between
		}
		length = between + end.skip - start.skip
	}
	if err := in.rewind(start.base); err != nil {
		return err
	}
	text := in.text.from.R
	if _, err := io.CopyN(io.Discard, text, start.skip); err != nil {
		return err
	}
	in.text.reset(io.LimitReader(text, length))
	return nil
}
