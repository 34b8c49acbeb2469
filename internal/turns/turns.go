// Package turns puts in order the results of work that goroutines do side by
// side, whether on the blocks of one input or on many files.
package turns

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// spins is how often a goroutine yields before it sleeps. A turn usually comes
// within the time of a block and a write, and to wake a thread takes as long again.
const spins = 2000

// An Order gives the tickets 0, 1, 2… their turns. It must be Reset before use.
type Order struct {
	current atomic.Int64

	mu       sync.Mutex
	advanced sync.Cond
	finished []bool // a ring, by ticket
	release  func(ticket int64)
}

// Reset starts again at ticket 0. No ticket may be finished that is window or
// more ahead of the one whose turn it is. Unless it is nil, release is called
// for each finished ticket, as the last thing in its turn.
func (o *Order) Reset(window int, release func(ticket int64)) {
	o.current.Store(0)
	o.advanced.L, o.release = &o.mu, release
	o.finished = append(o.finished[:0], make([]bool, window)...)
}

// Reached reports whether a ticket's turn has come.
func (o *Order) Reached(ticket int64) bool { return o.current.Load() >= ticket }

// Await returns when a ticket's turn has come.
func (o *Order) Await(ticket int64) {
	for range spins {
		if o.Reached(ticket) {
			return
		}
		runtime.Gosched()
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	for !o.Reached(ticket) {
		o.advanced.Wait()
	}
}

// Finish ends a ticket's turn. If that has not come, it does not wait: whoever
// finishes the ticket before it will end both.
func (o *Order) Finish(ticket int64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	*o.slot(ticket) = true
	for ticket = o.current.Load(); *o.slot(ticket); ticket = o.current.Add(1) {
		*o.slot(ticket) = false
		if o.release != nil {
			o.release(ticket)
		}
	}
	o.advanced.Broadcast()
}

func (o *Order) slot(ticket int64) *bool { return &o.finished[ticket%int64(len(o.finished))] }
