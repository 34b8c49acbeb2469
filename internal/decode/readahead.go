package decode

import (
	"bufio"
	"sync"
)

// Waking a goroutine costs as much as inflating some kilobytes, so the buffers
// are many times what an inflater gives at once.
const (
	aheadBufferSize = 256 << 10
	aheadBuffers    = 3
	aheadPieces     = 64 // short gzip members make many to a buffer
)

type aheadBuffer [aheadBufferSize]byte

var aheadBufferPool = sync.Pool{New: func() any { return new(aheadBuffer) }}

// A readAhead runs a decompressor in a goroutine of its own.
type readAhead struct {
	text    content
	buffers [aheadBuffers]*aheadBuffer
	pieces  chan piece
	free    chan []byte
	closing chan struct{}
	running sync.WaitGroup

	current piece // what Read is giving out
}

// A piece is a stretch of output, lent to the reading side.
type piece struct {
	data   []byte
	buffer []byte // if data is the last of its buffer, that buffer, to give back
	err    error  // follows data
}

// startReadAhead starts to read text, a decompressor of src, which reads r.
func startReadAhead(text content, src *source, r *bufio.Reader) *readAhead {
	a := &readAhead{
		text:    text,
		pieces:  make(chan piece, aheadPieces),
		free:    make(chan []byte, aheadBuffers),
		closing: make(chan struct{}),
	}
	for i := range a.buffers {
		a.buffers[i] = aheadBufferPool.Get().(*aheadBuffer)
		a.free <- a.buffers[i][:]
	}
	a.running.Go(func() { a.fill(src, r) })
	return a
}

// fill hands over output when a buffer is full, and before r can block.
func (a *readAhead) fill(src *source, r *bufio.Reader) {
	var buffer []byte
	var sent, filled int
	handOver := func(last []byte, err error) error {
		data := buffer[sent:filled]
		sent = filled
		return a.send(piece{data, last, err})
	}
	src.beforeRead = func() error {
		if r.Buffered() > 0 {
			return nil
		}
		return handOver(nil, nil)
	}
	for {
		var ok bool
		if buffer, ok = receive(a.free, a.closing); !ok {
			return
		}
		for sent, filled = 0, 0; filled < len(buffer); {
			n, err := a.text.Read(buffer[filled:])
			filled += n
			if err != nil && (handOver(nil, err) != nil || err != errTrailerNext) {
				return
			}
		}
		if handOver(buffer, nil) != nil {
			return
		}
	}
}

func (a *readAhead) send(p piece) error {
	select {
	case a.pieces <- p:
		return nil
	case <-a.closing:
		return errClosed
	}
}

func (a *readAhead) Read(p []byte) (int, error) {
	for len(a.current.data) == 0 {
		if err := a.current.err; err != nil {
			a.current.err = nil // no read follows but after errTrailerNext
			return 0, err
		}
		if a.current.buffer != nil {
			a.free <- a.current.buffer
		}
		a.current = <-a.pieces
	}
	n := copy(p, a.current.data)
	a.current.data = a.current.data[n:]
	return n, nil
}

func (a *readAhead) release() {
	close(a.closing)
	a.running.Wait()
	a.text.release()
	for _, buffer := range a.buffers {
		aheadBufferPool.Put(buffer)
	}
}
