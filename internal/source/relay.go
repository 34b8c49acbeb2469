package source

import (
	"context"
	"io"
	"sync"
)

// relaySize is the most that one read through a relay brings.
const relaySize = 256 << 10

// A relay reads in a goroutine of its own, so that its caller can stop waiting.
// No system can cancel a read of every kind of file. A read that is given up
// lands in the relay's buffer, and the goroutine then ends.
type relay struct {
	wanted  chan int
	results chan relayResult
	stopped chan struct{}
	once    sync.Once
}

type relayResult struct {
	data []byte
	err  error
}

func startRelay(r io.Reader) *relay {
	rl := &relay{wanted: make(chan int), results: make(chan relayResult, 1), stopped: make(chan struct{})}
	go func() {
		var buffer []byte
		for {
			select {
			case size := <-rl.wanted:
				if size > len(buffer) {
					buffer = make([]byte, size)
				}
				n, err := r.Read(buffer[:size])
				rl.results <- relayResult{buffer[:n], err}
			case <-rl.stopped:
				return
			}
		}
	}()
	return rl
}

func (rl *relay) stop() { rl.once.Do(func() { close(rl.stopped) }) }

// read must not be called again after it has failed.
func (rl *relay) read(ctx context.Context, p []byte) (int, error) {
	select {
	case rl.wanted <- min(len(p), relaySize):
	case <-rl.stopped:
		return 0, context.Canceled
	}
	select {
	case result := <-rl.results:
		return copy(p, result.data), result.err
	case <-ctx.Done():
		return 0, context.Cause(ctx)
	case <-rl.stopped:
		return 0, context.Canceled
	}
}
