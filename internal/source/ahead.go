package source

import (
	"context"
	"io"
	"sync"
)

// aheadSize is the most that [File.ReadAhead] holds: far more than the buffers
// of a program that writes two pipes in turn.
const aheadSize = 1 << 20

// ReadAhead has a stream read from now on, up to 1 MiB before it is asked for.
// It must be called before the first read, and allows interrupts.
func (f *File) ReadAhead() {
	if f.Regular() {
		return
	}
	f.Interrupt() // a relay that has read nothing
	a := &ahead{ring: make([]byte, aheadSize)}
	a.changed.L = &a.mu
	ctx := f.ctx
	a.release = context.AfterFunc(ctx, func() { a.fail(context.Cause(ctx)) })
	go a.fill(f.stream)
	f.relay, f.pipe = a, pipe{}
}

// An ahead is a ring that a goroutine fills from a stream.
type ahead struct {
	ring    []byte
	release func() bool // ends the watch on the context

	mu            sync.Mutex
	changed       sync.Cond
	taken, filled int64 // the ring holds the bytes between these offsets
	end           error // what follows them
	stopped       error // why they are no longer wanted
}

func (a *ahead) fill(r io.Reader) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for a.end == nil && a.stopped == nil {
		room := a.stretch(a.filled, a.taken+aheadSize)
		if len(room) == 0 {
			a.changed.Wait()
			continue
		}
		a.mu.Unlock()
		n, err := r.Read(room)
		a.mu.Lock()
		a.filled, a.end = a.filled+int64(n), err
		a.changed.Broadcast()
	}
}

// stretch returns the ring from one offset up to another, or to its own end.
func (a *ahead) stretch(from, to int64) []byte {
	rest := a.ring[from%aheadSize:]
	return rest[:min(int64(len(rest)), to-from)]
}

func (a *ahead) read(_ context.Context, p []byte) (int, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for a.taken == a.filled && a.end == nil && a.stopped == nil {
		a.changed.Wait()
	}
	switch {
	case a.stopped != nil:
		return 0, a.stopped
	case a.taken == a.filled:
		return 0, a.end
	}
	n := copy(p, a.stretch(a.taken, a.filled))
	a.taken += int64(n)
	a.changed.Broadcast()
	return n, nil
}

func (a *ahead) stop() {
	a.release()
	a.fail(context.Canceled)
}

func (a *ahead) fail(cause error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.stopped == nil {
		a.stopped = cause
	}
	a.changed.Broadcast()
}
