package stream

import (
	"bufio"
	"io"
	"sync"

	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/source"
)

const (
	// stageSize is how much FASTA or FASTQ is parsed at a time: more would save
	// few system calls. The larger reads of plain text pass the buffer by.
	stageSize = 128 << 10
	// headSize is as much as is looked at to tell what a text is.
	headSize = 64 << 10
)

// A stage is a reader whose next bytes can be looked at. It repeats its first
// error, so looking swallows none. It has no buffer until one is asked for.
type stage struct {
	from   decode.Sticky
	buffer *bufio.Reader
	head   *head // unless nil, is given all that is read
}

func (s *stage) reset(r io.Reader) *stage {
	s.from, s.head = decode.Sticky{R: r}, nil
	if s.buffer != nil {
		s.buffer.Reset((*unbuffered)(s))
	}
	return s
}

func (s *stage) buffered() *bufio.Reader {
	if s.buffer == nil {
		s.buffer = bufio.NewReaderSize((*unbuffered)(s), stageSize)
	}
	return s.buffer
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
	if !h.add(seen, s.from.Err) {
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

// A head is the start of a text. One worker may add to it while another looks.
type head struct {
	mu    sync.Mutex
	text  []byte
	whole bool
	fault error
}

func (h *head) reset() { h.text, h.whole, h.fault = h.text[:0], false, nil }

// add takes the next bytes and any error after them, and reports whether the
// head is whole.
func (h *head) add(text []byte, err error) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.text == nil {
		h.text = make([]byte, 0, headSize)
	}
	h.text = append(h.text, text[:min(len(text), headSize-len(h.text))]...)
	if len(h.text) < headSize && !isEnd(err) {
		h.fault = err
	}
	h.whole = len(h.text) == headSize || err != nil
	return h.whole
}

func (h *head) get() (text []byte, whole bool, fault error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.text, h.whole, h.fault
}
