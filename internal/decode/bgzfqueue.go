package decode

import (
	"bufio"
	"bytes"
	"runtime"
	"sync"
	"sync/atomic"
)

// A bgzfReader gives the text of the sound blocks that its input begins with.
// What follows them, be it damage, other gzip data or the end, goes as it was
// stored to the ordinary reader. So the threads cannot change a result.
type bgzfReader struct {
	blocks   *blockQueue
	rest     content // reads storedRest{blocks}
	unmarked *bool   // that of the gzipReader in rest
	inRest   bool
}

func (z *bgzfReader) Read(p []byte) (int, error) {
	for !z.inRest {
		switch s := z.blocks.current; {
		case len(s.text) > 0:
			n := copy(p, s.text)
			s.text = s.text[n:]
			return n, nil
		case len(s.stored) > 0 || s.err != nil:
			z.inRest = true
			z.blocks.passing.Store(true)
		default:
			if s = z.blocks.next(); len(s.stored) < len(s.input) {
				*z.unmarked = len(s.text) > 0
			}
		}
	}
	return z.rest.Read(p)
}

func (z *bgzfReader) release() {
	z.blocks.release()
	z.rest.release()
}

// A storedRest reads what a blockQueue has after its sound blocks.
type storedRest struct{ blocks *blockQueue }

func (r storedRest) Read(p []byte) (int, error) {
	s := r.blocks.current
	for len(s.stored) == 0 {
		if s.err != nil {
			return 0, s.err
		}
		s = r.blocks.next()
		s.stored = s.input
	}
	n := copy(p, s.stored)
	s.stored = s.stored[n:]
	return n, nil
}

// A blockQueue cuts its input into blocks, inflates them on several goroutines
// and gives them out in order. Each goroutine reads its own block, in turn.
type blockQueue struct {
	turn    chan *bufio.Reader // holds the input while no goroutine reads it
	passing atomic.Bool        // the sound blocks are over, and the input is only passed on
	slots   []slot
	free    chan *slot
	ordered chan *slot
	closing chan struct{}
	running sync.WaitGroup

	current *slot // what the reading side has
}

func startBlocks(r *bufio.Reader, threads int) *blockQueue {
	count := threads * threadSlots
	q := &blockQueue{
		turn:    make(chan *bufio.Reader, 1),
		slots:   make([]slot, count),
		free:    make(chan *slot, count),
		ordered: make(chan *slot, count),
		closing: make(chan struct{}),
		current: new(slot),
	}
	for i := range q.slots {
		q.slots[i] = slot{space: slotSpaces.Get().(*slotSpace), done: make(chan struct{}, 1)}
		q.free <- &q.slots[i]
	}
	q.turn <- r
	for range threads {
		q.running.Go(q.work)
	}
	return q
}

func (q *blockQueue) work() {
	z, deflated := inflaters.Get().(inflater), new(bytes.Buffer)
	defer releaseInflater(z)
	for {
		s, ok := receive(q.free, q.closing)
		if !ok {
			return
		}
		r, ok := receive(q.turn, q.closing)
		if !ok {
			return
		}
		q.read(s, r)
		q.ordered <- s
		if s.err == nil {
			q.turn <- r
		}
		if !q.passing.Load() {
			s.inflate(z, deflated)
		}
		s.done <- struct{}{}
		// With every core inflating, the reader would wait until no slot was free.
		runtime.Gosched()
	}
}

// read gives s at least a byte of r, or its error.
func (q *blockQueue) read(s *slot, r *bufio.Reader) {
	s.text, s.stored = nil, nil
	if !q.passing.Load() {
		s.readBlock(r)
	}
	if len(s.stored) == 0 {
		var n int
		n, s.err = r.Read(s.space.stored[:])
		s.stored = s.space.stored[:n]
	}
	s.input = s.stored
}

// receive receives from c, unless closing is closed, or is meanwhile.
func receive[T any](c <-chan T, closing <-chan struct{}) (v T, ok bool) {
	select {
	case <-closing:
		return v, false
	default:
	}
	select {
	case <-closing:
		return v, false
	case v = <-c:
		return v, true
	}
}

// next gives back the current slot, and waits for the one after it.
func (q *blockQueue) next() *slot {
	if q.current.space != nil {
		q.free <- q.current
	}
	q.current = <-q.ordered
	<-q.current.done
	return q.current
}

func (q *blockQueue) release() {
	close(q.closing)
	q.running.Wait()
	for _, s := range q.slots {
		slotSpaces.Put(s.space)
	}
}
