// Package follow reads a file that grows and is rotated, as a log is.
//
// The content comes in generations. A new one begins, at offset 0, when another
// file takes the path or when the file is truncated:
//
//	f := follow.New(path, false, notify)
//	defer f.Close()
//	for {
//		g, err := f.Next(ctx)
//		if err != nil {
//			return err
//		}
//		search(g) // reads to io.EOF
//	}
package follow

import (
	"context"
	"errors"
	"io/fs"
	"time"
)

const (
	waitingNotice   = "no such file; waiting for it"
	replacedNotice  = "file replaced; offsets start again"
	truncatedNotice = "file truncated; offsets start again"
	missedNotice    = "a file was rotated away before it could be opened; its lines are missing"
)

// A File is a path that is followed. It and its generations are for one
// goroutine at a time: to interrupt them, end the context.
type File struct {
	fromEnd bool
	notify  func(message string)
	tracker *tracker
	watch   *watch      // nil until the first Next
	last    *Generation // nil until there is one
	closed  bool
}

// New returns a File for path, and touches nothing yet. If fromEnd, what the
// file holds at the first call of Next is passed over.
//
// notify is given a line for the user when the file is waited for, replaced or
// truncated, or when one was missed. It is called from Next and Read.
func New(path string, fromEnd bool, notify func(message string)) *File {
	return &File{fromEnd: fromEnd, notify: notify, tracker: newTracker(path)}
}

// Next returns the first generation, or the one after a generation that has
// been read to io.EOF. It waits for a file that is not there. Once ctx has
// ended, Next and the generation's Read return its cause.
func (f *File) Next(ctx context.Context) (*Generation, error) {
	switch {
	case f.closed:
		return nil, fs.ErrClosed
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case f.last != nil && f.last.truncated:
		f.notify(truncatedNotice)
		f.last.version.rewind()
		return f.begin(ctx, f.last.version), nil
	}
	if f.watch == nil {
		if err := f.start(); err != nil {
			return nil, err
		}
	}
	for {
		v, err := f.tracker.advance()
		if err != nil {
			return nil, err
		}
		if v != nil {
			if f.last != nil {
				f.notify(replacedNotice)
			}
			return f.begin(ctx, v), nil
		}
		if err := f.wait(ctx, nil); err != nil {
			return nil, err
		}
	}
}

func (f *File) start() error {
	err := f.tracker.look()
	if err == nil && f.fromEnd {
		err = f.tracker.queue[0].skipToEnd() // no one shares the tracker yet
	}
	absent := errors.Is(err, fs.ErrNotExist)
	if err != nil && !absent {
		return err
	}
	f.watch = startWatch(f.tracker)
	if absent {
		f.notify(waitingNotice)
	}
	return nil
}

func (f *File) begin(ctx context.Context, v *version) *Generation {
	f.last = &Generation{File: v.file, Start: v.offset, ctx: ctx, owner: f, version: v}
	return f.last
}

// wait returns when something may have changed, or at alarm, which may be nil.
func (f *File) wait(ctx context.Context, alarm <-chan time.Time) error {
	if f.tracker.takeMissed() {
		f.notify(missedNotice)
	}
	select {
	case <-f.tracker.changed:
	case <-alarm:
	case <-ctx.Done():
	}
	return context.Cause(ctx)
}

// Close stops following, and closes the files of all generations.
func (f *File) Close() error {
	if f.closed {
		return nil
	}
	f.closed = true
	if f.watch != nil {
		f.watch.stop()
	}
	return f.tracker.close()
}
