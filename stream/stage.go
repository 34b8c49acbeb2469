package stream

import (
	"bufio"
	"io"

	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/source"
)

// stageSize is how much FASTA or FASTQ is parsed at a time: more would save few
// system calls. The larger reads of plain text pass the buffer by.
const stageSize = 128 << 10

// A stage is a reader whose next bytes can be looked at. It repeats its first
// error, so looking swallows none. It has no buffer until one is asked for.
type stage struct {
	from   decode.Sticky
	buffer *bufio.Reader
	head   *head // unless nil, is given all that is read
	lentTo *head // unless nil, lies in the buffer
}

func (s *stage) reset(r io.Reader) *stage {
	s.reclaim()
	s.from, s.head = decode.Sticky{R: r}, nil
	if s.buffer != nil {
		s.buffer.Reset((*unbuffered)(s))
	}
	return s
}

func (s *stage) buffered() *bufio.Reader {
	s.reclaim()
	if s.buffer == nil {
		s.buffer = bufio.NewReaderSize((*unbuffered)(s), stageSize)
	}
	return s.buffer
}

// reclaim is called before the bytes in the buffer can move.
func (s *stage) reclaim() {
	if s.lentTo != nil {
		s.lentTo.own()
		s.lentTo = nil
	}
}

// holdsAll reports whether the rest of the text is in the buffer, and is no longer
// than size.
func (s *stage) holdsAll(size int) bool {
	return s.buffer != nil && s.from.Err != nil && s.buffer.Buffered() <= size
}

// takeAll reads what is in the buffer, without copying it.
func (s *stage) takeAll() []byte {
	text, _ := s.buffer.Peek(s.buffer.Buffered())
	_, _ = s.buffer.Discard(len(text)) // cannot fail: the bytes are buffered
	return text
}

// read gives the error with the last bytes if it is known by then, so that a
// small file is one block.
func (s *stage) read(p []byte) (n int, err error) {
	if s.buffer == nil {
		return s.from.Read(p)
	}
	if n, err = s.buffer.Read(p); err == nil && s.buffer.Buffered() == 0 {
		err = s.from.Err
	}
	return n, err
}

// keepHead has h filled, at once if reading cannot block.
func (s *stage) keepHead(h *head, atOnce bool) {
	wanted := s.buffered().Buffered()
	if atOnce {
		wanted = headSize
	}
	seen, _ := s.buffer.Peek(wanted)
	if s.from.Err != nil { // so no read will overwrite them
		s.lentTo = h
		h.borrow(seen, s.from.Err)
	} else if !h.add(seen, nil) {
		s.head = h
	}
}

// isEnd reports whether err is the end of the data, for good or for now.
func isEnd(err error) bool { return err == io.EOF || err == source.ErrPaused }

// unbuffered is what a stage's buffer reads.
type unbuffered stage

func (u *unbuffered) Read(p []byte) (int, error) {
	n, err := u.from.Read(p)
	if u.head != nil && u.head.add(p[:n], u.from.Err) {
		u.head = nil
	}
	return n, err
}
