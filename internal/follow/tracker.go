package follow

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"
)

const (
	// maxQueued bounds the files held open for a reader that has fallen behind:
	// seconds of the quickest rotation, and few of a process's descriptors.
	maxQueued = 1024

	// patience is how long a new file may refuse to open before that is an
	// error: logrotate creates it first and sets its owner after.
	patience = time.Second
)

// A tracker opens each file that comes to the path as soon as it can, however
// far behind the reader is, since an open file cannot be rotated out of reach.
type tracker struct {
	path    string
	changed chan struct{} // wakes the reader
	moved   chan struct{} // asks the watch to find the path's directories again

	mu           sync.Mutex
	closed       bool
	current      *version   // being read
	queue        []*version // to be read, oldest first
	refusal      error      // why what is at the path would not open
	refusedSince time.Time
	rotations
}

func newTracker(path string) *tracker {
	return &tracker{path: path, changed: make(chan struct{}, 1), moved: make(chan struct{}, 1)}
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// look queues the file at the path if it is new, and wakes the reader.
func (t *tracker) look() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.lookLocked()
}

func (t *tracker) lookLocked() error {
	defer signal(t.changed)
	v, err := t.openNew(t.path)
	if v != nil {
		t.enqueue(len(t.queue), v)
		signal(t.moved)
	}
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		t.refusal = nil
		return err
	}
	if t.refusal == nil {
		t.refusedSince = time.Now()
	}
	t.refusal = err
	return err
}

// openNew returns nil, nil if the file at name is open already or there is no
// room for it.
func (t *tracker) openNew(name string) (*version, error) {
	if t.closed || len(t.queue) == maxQueued {
		return nil, nil
	}
	info, err := os.Stat(name)
	if err != nil || t.find(info) != nil {
		return nil, err
	}
	if err := checkRegular(name, info); err != nil {
		return nil, err // merely opening a FIFO or a device has effects
	}
	v, err := openVersion(name)
	if err == nil && t.find(v.info) != nil { // it changed after the Stat
		return nil, v.file.Close()
	}
	return v, err
}

// find returns the open version that info describes, or nil.
func (t *tracker) find(info fs.FileInfo) *version {
	if t.current != nil && os.SameFile(t.current.info, info) {
		return t.current
	}
	for _, v := range slices.Backward(t.queue) {
		if os.SameFile(v.info, info) {
			return v
		}
	}
	return nil
}

func (t *tracker) enqueue(i int, v *version) {
	t.queue = slices.Insert(t.queue, i, v)
	t.unopened--
}

// superseded reports whether, and since when, the reader has had a reason to
// leave the current file. An empty successor is none: the writer may not have
// been told of it yet, and staying holds nothing up.
func (t *tracker) superseded() (since time.Time, ok bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	// All are stamped at once, so that their waits overlap and do not add up.
	for _, v := range t.queue {
		if v.usedSince.IsZero() && (len(t.queue) > maxQueued/2 || v.stat().Size() > 0) {
			v.usedSince = time.Now()
		}
		if !ok && !v.usedSince.IsZero() {
			since, ok = v.usedSince, true
		}
	}
	if !ok && t.refused() {
		return t.refusedSince, true
	}
	return since, ok
}

func (t *tracker) refused() bool {
	return t.refusal != nil && time.Since(t.refusedSince) > patience
}

// advance leaves the current file and returns the next, or nil if there is
// none yet.
func (t *tracker) advance() (*version, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.queue) == 0 {
		if t.refused() {
			return nil, t.refusal
		}
		return nil, nil
	}
	left := t.current
	t.current = t.queue[0]
	t.queue = slices.Delete(t.queue, 0, 1)
	if left != nil {
		t.retire(left)
	}
	return t.current, nil
}

// retire closes v, unless it is at the path: it has come back, or an older file
// was found late. Then it goes to the back of the queue, to be read on from
// where it was left.
func (t *tracker) retire(v *version) {
	if info, err := os.Stat(t.path); err == nil && os.SameFile(info, v.info) {
		v.usedSince, v.rank = time.Time{}, unranked
		t.queue = append(t.queue, v)
		return
	}
	t.traces = appendRecent(t.traces, v.trace(), maxTraces)
	_ = v.file.Close() // nothing was written
}

func (t *tracker) close() (err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.current != nil {
		err = t.current.file.Close()
	}
	for _, v := range t.queue {
		err = errors.Join(err, v.file.Close())
	}
	t.closed, t.current, t.queue = true, nil, nil
	return err
}
