// Package source reads the stored bytes of an input: a regular file by its
// offsets, and anything else as a stream whose reads can be given up.
package source

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"sync/atomic"
	"syscall"
)

// ErrPaused stands in for io.EOF at the end of a file that may yet grow.
var ErrPaused = errors.New("the input has no more for now")

// NoEnd is the end of a range that runs as far as the file does.
const NoEnd = math.MaxInt64

// A File is an input as it is stored. The zero value is ready for Open or
// Reset, and so is one that has been closed.
type File struct {
	// Growing makes the end of the data ErrPaused.
	Growing bool

	ctx    context.Context
	info   fs.FileInfo // nil unless an os.File is read
	native native      // a regular file that needs no os.File
	closer io.Closer   // nil if the input is borrowed

	// A file with a size is read through at. Its content begins at base, and of
	// that only [from, to) is in view.
	at             io.ReaderAt
	seeker         io.Seeker // of a borrowed one
	base, size     int64
	from, to, next int64
	reached        atomic.Int64 // the end of the latest read

	stream io.Reader
	pipe   pipe
	relay  interruptible
}

// An interruptible reads a stream in a goroutine of its own, so that its caller
// can stop waiting.
type interruptible interface {
	read(ctx context.Context, p []byte) (int, error)
	stop()
}

// Open opens the file at path. Once ctx has ended, Open and every read return
// its cause.
func (f *File) Open(ctx context.Context, path string) error {
	*f = File{ctx: ctx, to: NoEnd}
	if ctx.Done() == nil {
		return f.openNative(path)
	}
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
		return f.openNative(path)
	}
	file, err := openWithin(ctx, path)
	if err != nil {
		return err
	}
	return f.own(file)
}

// A sized is a reader such as a bytes.Reader or an io.SectionReader.
type sized interface {
	io.ReaderAt
	io.Seeker
	Size() int64
}

// Reset borrows r, from where it stands.
func (f *File) Reset(ctx context.Context, r io.Reader) error {
	*f = File{ctx: ctx, to: NoEnd}
	switch r := r.(type) {
	case *os.File:
		return f.describe(r)
	case sized:
		if f.locate(r, r, r.Size()) {
			return nil
		}
	}
	f.flow(r)
	return nil
}

func (f *File) own(file *os.File) error {
	f.closer = file
	err := f.describe(file)
	if f.seeker = nil; err != nil {
		f.Close()
	}
	return err
}

func (f *File) describe(file *os.File) (err error) {
	if f.info, err = file.Stat(); err != nil {
		return err
	}
	switch mode := f.info.Mode(); {
	case mode.IsDir():
		return &fs.PathError{Op: "read", Path: file.Name(), Err: syscall.EISDIR}
	case mode&fs.ModeNamedPipe != 0:
		f.pipe.file = file
	case mode.IsRegular() && f.info.Size() > 0 && f.locate(file, file, f.info.Size()): // those in /proc have content but no size
		return nil
	}
	f.flow(file)
	return nil
}

func (f *File) locate(at io.ReaderAt, seeker io.Seeker, size int64) bool {
	base, err := seeker.Seek(0, io.SeekCurrent)
	if err == nil {
		f.at, f.seeker, f.base, f.size = at, seeker, base, max(size-base, 0)
	}
	return err == nil
}

func (f *File) flow(r io.Reader) {
	if f.stream = r; f.ctx.Done() != nil {
		f.AllowInterrupt()
	}
}

// openWithin opens a file, but waits no longer than ctx lasts: a named pipe
// does not open until it has a writer.
func openWithin(ctx context.Context, path string) (*os.File, error) {
	type result struct {
		file *os.File
		err  error
	}
	opened := make(chan result)
	go func() {
		file, err := os.Open(path)
		select {
		case opened <- result{file, err}:
		case <-ctx.Done():
			_ = file.Close() // which a nil file allows
		}
	}()
	select {
	case r := <-opened:
		return r.file, r.err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// IsOpen reports whether there is anything to read.
func (f *File) IsOpen() bool { return f.at != nil || f.stream != nil }

// Seekable reports whether the file can be read by its offsets, and so never
// keeps a read waiting.
func (f *File) Seekable() bool { return f.at != nil }

// Regular reports whether the file is seekable, or is a regular one without a size.
func (f *File) Regular() bool { return f.at != nil || f.info != nil && f.info.Mode().IsRegular() }

// Size returns the size that a seekable file had when it was opened.
func (f *File) Size() int64 { return f.size }

// Is reports whether info describes this very file.
func (f *File) Is(info fs.FileInfo) bool {
	return f.native.is(info) || f.info != nil && os.SameFile(f.info, info)
}

// Narrow brings the bytes [from, to) of a seekable file into view, in place of
// those that were. Read starts again, and offsets count from there.
func (f *File) Narrow(from, to int64) { f.from, f.to, f.next = from, to, 0 }

// Done returns how much of the view has been read, from 0 to 1. It is negative
// if the size is not known.
func (f *File) Done() float64 {
	if f.at == nil {
		return -1
	}
	return min(float64(f.reached.Load()-f.from)/float64(max(min(f.to, f.size)-f.from, 1)), 1)
}

func (f *File) Read(p []byte) (n int, err error) {
	switch {
	case f.at != nil:
		n, err = f.ReadAt(p, f.next)
		f.next += int64(n)
		return n, err
	case f.ctx.Err() != nil:
		return 0, context.Cause(f.ctx)
	case f.relay != nil:
		n, err = f.relay.read(f.ctx, p)
	default:
		n, err = f.stream.Read(p)
	}
	f.pipe.note(n)
	return n, f.ending(err)
}

// ReadAt reads a seekable file, beyond its first size if it has grown. Several
// goroutines may call it at once.
func (f *File) ReadAt(p []byte, offset int64) (int, error) {
	if f.ctx.Err() != nil {
		return 0, context.Cause(f.ctx)
	}
	offset += f.from
	inView := p[:max(min(int64(len(p)), f.to-offset), 0)]
	n, err := f.at.ReadAt(inView, f.base+offset)
	if f.reached.Store(offset + int64(n)); err == nil && n < len(p) {
		err = io.EOF
	}
	return n, f.ending(err)
}

func (f *File) ending(err error) error {
	if err == io.EOF && f.Growing {
		return ErrPaused
	}
	return err
}

// AllowInterrupt makes even a read that is already waiting return when
// Interrupt is called. It costs a copy of the data, and must not be called
// during a read.
func (f *File) AllowInterrupt() {
	if f.at == nil && f.relay == nil {
		f.relay = startRelay(f.stream)
	}
}

// Interrupt ends the reading of a stream that allows it. It may be called from
// any goroutine.
func (f *File) Interrupt() {
	if f.relay != nil {
		f.relay.stop()
	}
}

// Leave moves a borrowed, seekable file to an offset, or to NoEnd, for whoever
// reads it next.
func (f *File) Leave(offset int64) {
	switch { // a file that will not move has no next reader to serve
	case f.seeker == nil:
	case offset == NoEnd:
		_, _ = f.seeker.Seek(0, io.SeekEnd)
	default:
		_, _ = f.seeker.Seek(f.base+offset, io.SeekStart)
	}
}

// Close releases the file. A borrowed one stays open.
func (f *File) Close() {
	f.Interrupt()
	if f.closer != nil {
		_ = f.closer.Close() // it was only read
	}
	*f = File{}
}
