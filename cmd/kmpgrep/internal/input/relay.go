package input

import (
	"context"
	"io"
)

// relaySize is the most that one read through a relay brings.
const relaySize = 256 << 10

// A relay reads in a goroutine of its own, so that its caller can stop waiting.
// No system can cancel a read of every kind of file. A read that is given up
// lands in the relay's buffer, and the goroutine then ends.
type relay struct {
	wanted  chan int
	results chan relayResult
}

type relayResult struct {
	data []byte
	err  error
}

func startRelay(ctx context.Context, r io.Reader) *relay {
	rl := &relay{wanted: make(chan int, 1), results: make(chan relayResult, 1)}
	go func() {
		buffer := make([]byte, relaySize)
		for {
			select {
			case size := <-rl.wanted:
				n, err := r.Read(buffer[:min(size, relaySize)])
				rl.results <- relayResult{buffer[:n], err}
			case <-ctx.Done():
				return
			}
		}
	}()
	return rl
}

// read must not be called again once ctx has ended.
func (rl *relay) read(ctx context.Context, p []byte) (int, error) {
	rl.wanted <- len(p)
	select {
	case result := <-rl.results:
		return copy(p, result.data), result.err
	case <-ctx.Done():
		return 0, context.Cause(ctx)
	}
}
