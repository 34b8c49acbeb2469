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
		switch b := z.blocks.current; {
		case len(b.text) > 0:
			n := copy(p, b.text)
			b.text = b.text[n:]
			return n, nil
		case len(b.stored) > 0 || b.err != nil:
			z.inRest = true
			z.blocks.passing.Store(true)
		default:
			if b = z.blocks.next(); len(b.stored) < len(b.input) {
				*z.unmarked = !b.marked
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
	b := r.blocks.current
	for len(b.stored) == 0 {
		if b.err != nil {
			return 0, b.err
		}
		b = r.blocks.next()
		b.stored = b.input
	}
	n := copy(p, b.stored)
	b.stored = b.stored[n:]
	return n, nil
}

// A blockQueue cuts its input into batches, inflates them on several goroutines
// and gives them out in order. Each goroutine reads its own batch, in turn.
type blockQueue struct {
	turn    chan *bufio.Reader // holds the input while no goroutine reads it
	passing atomic.Bool        // the sound blocks are over, and batches are only passed on
	batches []batch
	free    chan *batch
	ordered chan *batch
	closing chan struct{}
	running sync.WaitGroup

	current *batch // what the reading side has
}

func startBlocks(r *bufio.Reader, threads int) *blockQueue {
	count := threads * threadBatches
	q := &blockQueue{
		turn:    make(chan *bufio.Reader, 1),
		batches: make([]batch, count),
		free:    make(chan *batch, count),
		ordered: make(chan *batch, count),
		closing: make(chan struct{}),
		current: new(batch),
	}
	for i := range q.batches {
		q.batches[i] = batch{space: batchSpaces.Get().(*batchSpace), done: make(chan struct{}, 1)}
		q.free <- &q.batches[i]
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
		b, ok := receive(q.free, q.closing)
		if !ok {
			return
		}
		r, ok := receive(q.turn, q.closing)
		if !ok {
			return
		}
		q.read(b, r)
		q.ordered <- b
		if b.err == nil {
			q.turn <- r
		}
		if !q.passing.Load() {
			b.inflate(z, deflated)
		}
		b.done <- struct{}{}
		// With every core inflating, the reader would wait until no batch was free.
		runtime.Gosched()
	}
}

// read gives b at least a byte of r, or its error.
func (q *blockQueue) read(b *batch, r *bufio.Reader) {
	b.text, b.stored = b.space.text[:0], b.space.stored[:0]
	if !q.passing.Load() {
		b.readBlocks(r)
	}
	if len(b.stored) == 0 {
		var n int
		n, b.err = r.Read(b.space.stored[:])
		b.stored = b.stored[:n]
	}
	b.input = b.stored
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

// next gives back the current batch, and waits for the one after it.
func (q *blockQueue) next() *batch {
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
	for _, b := range q.batches {
		batchSpaces.Put(b.space)
	}
}
