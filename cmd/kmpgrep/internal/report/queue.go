package report

import (
	"sync"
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

	// The results of files that finished ahead of their turn lie in lot, which is
	// used from its start again whenever it is empty.
	mu      sync.Mutex
	lot     []byte
	waiting int
	parked  [queueLength][]byte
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

// park keeps a ticket's results until its turn, if there is room.
func (q *Queue) park(ticket int64, results []byte) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	start := len(q.lot)
	if start+len(results) > maxParked {
		return false
	}
	if q.lot == nil {
		q.lot = make([]byte, 0, maxParked)
	}
	q.lot = append(q.lot, results...)
	q.parked[ticket%queueLength] = q.lot[start:]
	q.waiting++
	return true
}

func (q *Queue) release(ticket int64) {
	results := &q.parked[ticket%queueLength]
	if *results == nil {
		return
	}
	if !q.stopped.Load() {
		q.out.mu.Lock()
		q.out.write(*results)
		q.out.mu.Unlock()
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	*results = nil
	if q.waiting--; q.waiting == 0 {
		q.lot = q.lot[:0]
	}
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
	q := p.queue
	if len(p.buf) > 0 && (p.InTurn() || !q.park(p.ticket, p.buf)) && p.AwaitTurn() {
		p.Flush()
	}
	q.order.Finish(p.ticket)
	p.queue, p.buf = nil, p.buf[:0]
}

// Buffered returns how many bytes of results are still to be written.
func (p *Printer) Buffered() int { return len(p.buf) }
