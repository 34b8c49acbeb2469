package decode

import (
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	// transcodeSize is how much input is converted at once: with its output it
	// stays in the L2 cache.
	transcodeSize = 32 << 10

	// maxGrowth is the most bytes of UTF-8 that a byte of input can become.
	maxGrowth = 3
)

var errOddByte = errors.New("truncated UTF-16 text: its length is odd")

// A converter writes the whole characters at the start of src to dst in UTF-8,
// and returns how many bytes it wrote and read. It may use all of dst, which has
// room for src grown by maxGrowth and for a character more. If atEOF, nothing
// follows src.
type converter func(dst, src []byte, atEOF bool) (written, read int)

// A transcoder reads its input only when it has no output left to give.
type transcoder struct {
	r       stickyReader
	convert converter
	in      []byte // the start of a character whose end has not come
	out     []byte
	unread  []byte // the end of out
	err     error
}

func newTranscoder(r io.Reader, convert converter) *transcoder {
	return &transcoder{
		r:       stickyReader{r: r},
		convert: convert,
		in:      make([]byte, 0, transcodeSize),
		out:     make([]byte, transcodeSize*maxGrowth+utf8.UTFMax),
	}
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
	written, read := t.convert(t.out, t.in, err == io.EOF)
	t.unread = t.out[:written]
	t.in = append(t.in[:0], t.in[read:]...)
	if err == io.EOF && len(t.in) > 0 {
		err = errOddByte
	}
	t.err = err
}

// A pageTable holds the UTF-8 of each byte of a code page: up to three bytes,
// lowest first, and their number in the top byte.
type pageTable [256]uint32

func newPageTable(page *charmap.Charmap) *pageTable {
	var t pageTable
	for c := range t {
		var entry [4]byte
		entry[3] = byte(utf8.EncodeRune(entry[:], page.DecodeByte(byte(c))))
		t[c] = binary.LittleEndian.Uint32(entry[:])
	}
	return &t
}

func (t *pageTable) convert(dst, src []byte, _ bool) (written, read int) {
	for _, c := range src {
		binary.LittleEndian.PutUint32(dst[written:], t[c])
		written += int(t[c] >> 24)
	}
	return written, len(src)
}
