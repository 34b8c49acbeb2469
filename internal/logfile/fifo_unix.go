//go:build unix

package logfile

import (
	"context"
	"errors"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

var errNoLongerFIFO = errors.New("the FIFO was replaced by another kind of file")

// fifoPatience is how long a wait for a writer goes without a look at its context.
const fifoPatience = 100 * time.Millisecond

// CanReopen reports whether the pipe at path has a name, by which another writer
// could come. One that a shell passes as /dev/fd/63 has none.
func CanReopen(path string) bool {
	resolved, err := filepath.EvalSymlinks(path)
	return err == nil && !strings.HasPrefix(resolved, "/dev/fd/")
}

// Writers yields the FIFO at path each time that it has had a writer, to be read to
// its end, until ctx ends. It is opened again before it is closed, since a writer
// that came in between would find no reader, and lose its data.
func Writers(ctx context.Context, path string) iter.Seq2[*os.File, error] {
	return func(yield func(*os.File, error) bool) {
		var last *os.File
		defer func() { _ = last.Close() }() // which a nil file allows
		for ctx.Err() == nil {
			fd, err := unix.Open(path, unix.O_RDONLY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
			if err == unix.ENOENT && last != nil { // its owner may be making it anew
				time.Sleep(fifoPatience)
				continue
			} else if err != nil {
				yield(nil, &fs.PathError{Op: "open", Path: path, Err: err})
				return
			}
			_ = last.Close() // it was only read
			ready := awaitWriter(ctx, fd, path)
			err = unix.SetNonblock(fd, false)
			if last = os.NewFile(uintptr(fd), path); err == nil {
				err = checkFIFO(last)
			}
			if (ready || err != nil) && !yield(last, err) {
				return
			}
		}
	}
}

func checkFIFO(f *os.File) error {
	info, err := f.Stat()
	if err == nil && info.Mode()&fs.ModeNamedPipe == 0 {
		return errNoLongerFIFO
	}
	return err
}

// awaitWriter reports whether data has come. It gives up when ctx ends, when a
// writer has come and gone, or when another file has taken the path.
func awaitWriter(ctx context.Context, fd int, path string) bool {
	for ctx.Err() == nil {
		polled := []unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}
		if n, _ := unix.Poll(polled, int(fifoPatience.Milliseconds())); n > 0 {
			if polled[0].Revents&unix.POLLIN == 0 { // some systems say so at once, and for ever
				time.Sleep(fifoPatience / 10)
			}
			return polled[0].Revents&unix.POLLIN != 0
		}
		var open, named unix.Stat_t
		if unix.Fstat(fd, &open) == nil && unix.Stat(path, &named) == nil && open.Ino != named.Ino {
			break
		}
	}
	return false
}
