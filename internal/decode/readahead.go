package decode

import (
	"io"
	"sync"
)

// Waking a goroutine costs as much as inflating some kilobytes, so the buffers
// are many times what an inflater gives at once. There is one for each side.
const (
	aheadBufferSize = 512 << 10
	aheadBuffers    = 2
)

// A readAhead runs a decompressor in a goroutine of its own.
type readAhead struct {
	pieces  chan piece
	free    chan []byte
	closing chan struct{}
	stop    func() // closes closing, once
	running sync.WaitGroup

	current piece // what Read is giving out
}

// A piece is a stretch of output, lent to the reading side.
type piece struct {
	data   []byte
	buffer []byte // if data is the last of its buffer, that buffer, to give back
	err    error  // follows data
}

// startReadAhead starts to read r, a decompressor of src.
func startReadAhead(r io.Reader, src *source) *readAhead {
	a := &readAhead{
		pieces:  make(chan piece, 2*aheadBuffers), // a buffer often goes in two pieces
		free:    make(chan []byte, aheadBuffers),
		closing: make(chan struct{}),
	}
	a.stop = sync.OnceFunc(func() { close(a.closing) })
	for range aheadBuffers {
		a.free <- make([]byte, aheadBufferSize)
	}
	a.running.Go(func() { a.fill(r, src) })
	return a
}

// fill hands over output when a buffer is full, and before src can block.
func (a *readAhead) fill(r io.Reader, src *source) {
	var buffer []byte
	var sent, filled int
	src.beforeRead = func() error {
		data := buffer[sent:filled]
		sent = filled
		return a.send(piece{data: data})
	}
	for {
		select {
		case buffer = <-a.free:
		case <-a.closing:
			return
		}
		var err error
		for sent, filled = 0, 0; filled < len(buffer) && err == nil; {
			var n int
			n, err = r.Read(buffer[filled:])
			filled += n
		}
		if a.send(piece{buffer[sent:filled], buffer, err}) != nil || err != nil {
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
		if a.current.err != nil {
			return 0, a.current.err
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

func (a *readAhead) Close() error {
	a.stop()
	a.running.Wait()
	return nil
}
