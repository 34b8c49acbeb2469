package stream

import (
	"errors"
	"io"
	"slices"
	"sync"
	"sync/atomic"
)

// Blocks cut the input up, for any number of workers.
type blocks interface {
	// next moves w to the next block. It returns false if there is none.
	next(w *window) bool

	// abandon is called when w's worker will ask for no more.
	abandon(w *window)
}

// A filler reads the next text of a stream into room, and tells w what that took.
type filler interface {
	fill(w *window, room []byte) (n int, err error)
}

func (s *stage) fill(w *window, room []byte) (n int, err error) {
	w.read, err = s.read(room)
	return w.read, err
}

const (
	// A stream that has no buffer of its own is read in blocks that start at
	// firstBlock and grow as they are filled, so that a short one costs little.
	firstBlock  = 512
	blockGrowth = 8
)

// streamBlocks give what each read of a stream brings, so they never wait with
// input in hand.
type streamBlocks struct {
	text                    filler
	history, block, largest int
	resumed                 bool

	mu      sync.Mutex
	last    *window // stays as it is until its worker holds mu again
	tickets int64
}

func (b *streamBlocks) reset(text filler, history, block int) *streamBlocks {
	*b = streamBlocks{text: text, history: history, block: block, largest: block}
	return b
}

// resetText is reset for the text of p as it is.
func (b *streamBlocks) resetText(p *part, history, block int) *streamBlocks {
	b.reset(p.text, history, block)
	if b.resumed = p.resumed; p.text.buffer == nil {
		b.block = min(block, firstBlock)
	}
	return b
}

func (*streamBlocks) abandon(*window) {}

func (b *streamBlocks) next(w *window) bool {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.last != nil && b.last.err != nil {
		return false
	}
	b.carryHistory(w)
	b.last, w.ticket, w.fresh, w.void = w, b.tickets, w.end(), false
	b.tickets++

	n, err := b.text.fill(w, w.text[len(w.text):len(w.text)+b.block])
	if n == b.block {
		b.block = min(blockGrowth*b.block, b.largest)
	}
	w.text = w.text[:len(w.text)+n]
	w.endWith(err, b.resumed)
	return true
}

// carryHistory makes w end as the last window does, with room for a block.
func (b *streamBlocks) carryHistory(w *window) {
	if b.last == nil {
		w.text, w.start = w.text[:0], 0
	}
	b.block = max(b.block, min(cap(w.text)-2*b.history, b.largest))
	if size := 2*b.history + b.block; cap(w.text) < size {
		w.text = append(make([]byte, 0, max(size, len(w.text))), w.text...)
	}
	if last := b.last; last != nil && (last != w || len(w.text) > 2*b.history) { // so sliding copies no more than was read
		drop := max(len(last.text)-b.history, 0)
		w.text, w.start = append(w.text[:0], last.text[drop:]...), last.start+int64(drop)
	}
}

// A soleBlock is a text that was read whole while it was detected. It is searched
// where it lies.
type soleBlock struct {
	text    []byte
	err     error
	resumed bool

	taker *window
	own   []byte // the memory of that window
}

func (b *soleBlock) next(w *window) bool {
	if b.taker != nil {
		return false
	}
	b.taker, b.own = w, w.text
	w.text, w.start, w.fresh, w.ticket, w.read, w.void = b.text, 0, 0, 0, len(b.text), false
	w.endWith(b.err, b.resumed)
	return true
}

func (b *soleBlock) abandon(w *window) {
	if w == b.taker {
		w.text = b.own
	}
}

var errShrank = errors.New("the file shrank while it was read")

// fileBlocks let each worker read its own block, and the history with it.
type fileBlocks struct {
	file           io.ReaderAt
	history, block int
	resumed        bool
	tickets        atomic.Int64
}

func (b *fileBlocks) reset(p *part, history, block int) *fileBlocks {
	*b = fileBlocks{file: p.byOffset(), history: history, block: history + block, resumed: p.resumed}
	return b
}

func (*fileBlocks) abandon(*window) {}

func (b *fileBlocks) next(w *window) bool {
	w.ticket = b.tickets.Add(1) - 1
	w.fresh = w.ticket * int64(b.block)
	w.start = max(w.fresh-int64(b.history), 0)
	history := int(w.fresh - w.start)

	w.text = slices.Grow(w.text[:0], b.history+b.block)
	n, err := b.file.ReadAt(w.text[:history+b.block], w.start)
	w.text, w.read, w.void = w.text[:n], n-history, n < history
	if w.endWith(err, b.resumed); w.void && isEnd(err) {
		w.err = errShrank // or the file ended in an earlier block, and this one is never used
	}
	return true
}
