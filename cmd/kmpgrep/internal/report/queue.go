package report

import (
	"bytes"
	"sync/atomic"

	"github.com/kmpgrep/kmpgrep/internal/turns"
)

const (
	// queueLength is how many files may be finished ahead of their turn: about
	// as many small ones as take the time of one large.
	queueLength = 1024
	// maxParked bounds their results together.
	maxParked = 256 << 10
)

// A Queue puts in order the results of files that are searched at once.
type Queue struct {
	out     *Output
	order   turns.Order
	tickets int64
	stopped atomic.Bool

	parked      [queueLength][]byte // of the files that finished ahead of their turn
	parkedBytes atomic.Int64
}

// NewQueue returns an empty Queue.
func (o *Output) NewQueue() *Queue {
	q := &Queue{out: o}
	q.order.Reset(queueLength, q.release)
	return q
}

// Ticket returns the next file's place, once the queue has room for it. It is
// for one goroutine.
func (q *Queue) Ticket() int64 {
	if q.tickets >= queueLength && !q.order.Reached(q.tickets-queueLength+1) {
		q.order.Await(q.tickets - queueLength/2) // so that this is woken seldom
	}
	q.tickets++
	return q.tickets - 1
}

func (q *Queue) release(ticket int64) {
	results := &q.parked[ticket%queueLength]
	if len(*results) > 0 && !q.stopped.Load() {
		q.out.mu.Lock()
		q.out.write(*results)
		q.out.mu.Unlock()
	}
	q.parkedBytes.Add(-int64(len(*results)))
	*results = nil
}

// Join makes the printer wait for a ticket's turn before it writes anything.
func (p *Printer) Join(q *Queue, ticket int64) { p.queue, p.ticket = q, ticket }

// InTurn reports whether all the files before this one are done.
func (p *Printer) InTurn() bool { return p.queue == nil || p.queue.order.Reached(p.ticket) }

// AwaitTurn waits until they are, and may be called from any goroutine. It
// returns false if one of them has ended the run: then nothing is to be written.
func (p *Printer) AwaitTurn() bool {
	if p.queue == nil {
		return true
	}
	p.queue.order.Await(p.ticket)
	return !p.queue.stopped.Load()
}

// EndRun drops all that the files after this one would print.
func (p *Printer) EndRun() {
	if p.queue != nil && p.AwaitTurn() {
		p.Flush()
		p.queue.stopped.Store(true)
	}
}

// Leave ends the printer's place in its queue. Results that are ahead of their
// turn are left there if there is room, so that the next file need not wait.
func (p *Printer) Leave() {
	q, size := p.queue, int64(len(p.buf))
	if size > 0 {
		if !p.InTurn() && q.parkedBytes.Load()+size <= maxParked {
			q.parkedBytes.Add(size)
			q.parked[p.ticket%queueLength], p.buf = bytes.Clone(p.buf), p.buf[:0]
		} else if p.AwaitTurn() {
			p.Flush()
		}
	}
	q.order.Finish(p.ticket)
	p.queue, p.buf = nil, p.buf[:0]
}

// Buffered returns how many bytes of results are still to be written.
func (p *Printer) Buffered() int { return len(p.buf) }
