package decode

import (
	"encoding/binary"
	"errors"
	"io"
	"sync"
	"unicode/utf8"
)

const (
	// transcodeSize is how much input is converted at once: with its output it
	// stays in the L2 cache.
	transcodeSize = 32 << 10

	// maxGrowth is the most bytes of UTF-8 that a byte of input can become.
	maxGrowth = 3
)

var errOddByte = errors.New("truncated UTF-16 text: its length is odd")

// A transcoder reads its input only when it has no output left to give.
type transcoder struct {
	r      Sticky
	space  *transcodeSpace // nil once closed
	in     []byte          // the start of a character whose end has not come
	unread []byte          // the end of the output
	err    error
}

// A transcodeSpace is what one transcoder leaves to the next.
type transcodeSpace struct {
	encoding Encoding
	table    pageTable // if encoding is a code page
	in       [transcodeSize]byte
	out      [transcodeSize*maxGrowth + utf8.UTFMax]byte // a converter may use all of it
}

var transcodeSpaces = sync.Pool{New: func() any { return new(transcodeSpace) }}

func newTranscoder(r io.Reader, e Encoding) *transcoder {
	space := transcodeSpaces.Get().(*transcodeSpace)
	if e.page != nil && e != space.encoding {
		space.table.fill(e)
	}
	space.encoding = e
	return &transcoder{r: Sticky{R: r}, space: space, in: space.in[:0]}
}

// convert turns the whole characters at the start of src into UTF-8, and returns
// that and how many bytes it read. If atEOF, nothing follows src.
func (s *transcodeSpace) convert(src []byte, atEOF bool) (text []byte, read int) {
	if s.encoding.page != nil {
		return s.out[:s.table.convert(s.out[:], src)], len(src)
	}
	written, read := s.encoding.form.convertUTF16(s.out[:], src, atEOF)
	return s.out[:written], read
}

func (t *transcoder) Close() error {
	if t.space != nil {
		transcodeSpaces.Put(t.space)
	}
	*t = transcoder{err: errClosed}
	return nil
}

func (t *transcoder) Read(p []byte) (int, error) {
	for len(t.unread) == 0 && len(p) > 0 {
		if t.err != nil {
			return 0, t.err
		}
		t.fill()
	}
	n := copy(p, t.unread)
	t.unread = t.unread[n:]
	return n, nil
}

func (t *transcoder) fill() {
	n, err := t.r.Read(t.in[len(t.in):cap(t.in)])
	t.in = t.in[:len(t.in)+n]
	var read int
	t.unread, read = t.space.convert(t.in, err == io.EOF)
	t.in = append(t.in[:0], t.in[read:]...)
	if err == io.EOF && len(t.in) > 0 {
		err = errOddByte
	}
	t.err = err
}

// A pageTable holds the UTF-8 of each byte of a code page: up to three bytes,
// lowest first, and their number in the top byte.
type pageTable [256]uint32

func (t *pageTable) fill(e Encoding) {
	for c := range t {
		var entry [4]byte
		entry[3] = byte(utf8.EncodeRune(entry[:], e.decodeByte(byte(c))))
		t[c] = binary.LittleEndian.Uint32(entry[:])
	}
}

func (t *pageTable) convert(dst, src []byte) (written int) {
	for _, c := range src {
		binary.LittleEndian.PutUint32(dst[written:], t[c])
		written += int(t[c] >> 24)
	}
	return written
}
