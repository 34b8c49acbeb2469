// Package input opens what the user named, and undoes its compression and
// encoding.
package input

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"sync/atomic"
)

// Stdin is the path of standard input.
const Stdin = "-"

// siphonAfter is how much a pipe must have brought for a siphon to be worth
// setting up.
const siphonAfter = 1 << 20

// Name returns a path as it appears in rows and messages.
func Name(path string) string {
	if path == Stdin {
		return "(standard input)"
	}
	return path
}

// An AccessError says that a file is missing, or that the system cannot read it.
type AccessError struct {
	Err error
}

func (e *AccessError) Error() string { return e.Err.Error() }
func (e *AccessError) Unwrap() error { return e.Err }

var errDirectory = errors.New("is a directory: name its files, or use find with xargs")

// A File is an input as it is stored.
type File struct {
	// Info is nil if the input is no file of the operating system.
	Info fs.FileInfo

	// Section holds the bytes that Read gives, if they are in a regular file
	// that knows its size. Otherwise it is nil.
	Section *io.SectionReader

	ctx      context.Context
	cancel   context.CancelFunc
	r        io.Reader
	owned    *os.File
	mayBlock bool
	relay    *relay
	pipe     *os.File // unless nil, r as a pipe that has no siphon yet
	siphon   *siphon
	consumed atomic.Int64
}

// Open opens the file at path, or takes stdin. Once ctx has ended, a read
// returns its cause; but see [File.AllowInterrupt].
func Open(ctx context.Context, path string, stdin io.Reader) (*File, error) {
	if path == Stdin {
		return describe(ctx, stdin, nil)
	}
	file, err := openWithin(ctx, path)
	if err != nil {
		return nil, err
	}
	return describe(ctx, file, file)
}

// Wrap returns r, whose reads end with ctx, as a File.
func Wrap(ctx context.Context, r io.Reader) *File {
	f := &File{r: r}
	f.ctx, f.cancel = context.WithCancel(ctx)
	return f
}

func describe(ctx context.Context, r io.Reader, owned *os.File) (*File, error) {
	f := Wrap(ctx, r)
	f.owned, f.mayBlock = owned, true
	if file, ok := r.(*os.File); ok {
		if err := f.stat(file); err != nil {
			f.Close()
			return nil, &AccessError{Cause(err)}
		}
	}
	if _, timed := ctx.Deadline(); timed {
		f.AllowInterrupt()
	}
	return f, nil
}

func (f *File) stat(file *os.File) (err error) {
	if f.Info, err = file.Stat(); err != nil {
		return err
	}
	switch mode := f.Info.Mode(); {
	case mode.IsDir():
		return errDirectory
	case mode&fs.ModeNamedPipe != 0:
		if growPipe(file) {
			f.pipe = file
		}
	case mode.IsRegular() && f.Info.Size() > 0: // those in /proc have content but no size
		f.mayBlock = false
		// Standard input may have been read in part.
		if at, err := file.Seek(0, io.SeekCurrent); err == nil {
			f.Section = io.NewSectionReader(file, at, max(f.Info.Size()-at, 0))
		}
	}
	return nil
}

// openWithin opens a file, but waits no longer than ctx lasts: a named pipe
// does not open until it has a writer.
func openWithin(ctx context.Context, path string) (*os.File, error) {
	if ctx.Done() == nil {
		return open(path)
	}
	type result struct {
		file *os.File
		err  error
	}
	opened := make(chan result)
	go func() {
		file, err := open(path)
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

func open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, &AccessError{Cause(err)}
	}
	return file, nil
}

// Cause returns err without the operation and path that package os adds.
func Cause(err error) error {
	if pathErr, ok := err.(*fs.PathError); ok { //nolint:errorlint // a wrapped one has been explained already
		return pathErr.Err
	}
	return err
}

func (f *File) Read(p []byte) (n int, err error) {
	if f.ctx.Err() != nil {
		return 0, context.Cause(f.ctx)
	}
	n, err = f.read(p)
	if f.consumed.Add(int64(n)) > siphonAfter && f.pipe != nil {
		f.siphon, f.pipe = newSiphon(f.pipe), nil
	}
	if _, refused := err.(*fs.PathError); refused { //nolint:errorlint // as in Cause
		err = &AccessError{Cause(err)}
	}
	return n, err
}

func (f *File) read(p []byte) (int, error) {
	if f.siphon != nil {
		if n, err := f.siphon.read(p, f.relay == nil); n > 0 || err != nil {
			return n, err
		}
	}
	if f.relay != nil {
		return f.relay.read(f.ctx, p)
	}
	return f.r.Read(p)
}

// AllowInterrupt makes even a read that is already waiting return when the
// file's context ends or Interrupt is called. It costs a copy of the data, and
// must not be called during a read.
func (f *File) AllowInterrupt() {
	if f.mayBlock && f.relay == nil {
		f.relay = startRelay(f.ctx, f.r)
	}
}

// Interrupt ends the reading. It may be called from any goroutine.
func (f *File) Interrupt() { f.cancel() }

// OnInterrupt has stop called once the reading is ended. It is for a wrapped
// reader that waits, and has its own way to stop.
func (f *File) OnInterrupt(stop func()) { context.AfterFunc(f.ctx, stop) }

// Close releases the file. Standard input stays open.
func (f *File) Close() {
	f.cancel()
	if f.siphon != nil {
		f.siphon.close()
	}
	if f.owned != nil {
		_ = f.owned.Close() // it was only read
	}
}
