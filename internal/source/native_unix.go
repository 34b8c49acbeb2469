//go:build unix

package source

import (
	"io"
	"io/fs"
	"os"
	"syscall"
)

// A native is a regular file by its bare descriptor. An os.File is offered to
// the poller, which costs more system calls than reading a small file does.
type native struct {
	fd    int
	path  string
	stat  syscall.Stat_t
	cache cache
}

func (f *File) openNative(path string) (err error) {
	n := &f.native
	for err = syscall.EINTR; err == syscall.EINTR; {
		n.fd, err = syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	}
	if err != nil {
		return &fs.PathError{Op: "open", Path: path, Err: err}
	}
	if syscall.Fstat(n.fd, &n.stat) != nil || n.stat.Mode&syscall.S_IFMT != syscall.S_IFREG || n.stat.Size == 0 {
		return f.own(os.NewFile(uintptr(n.fd), path))
	}
	n.path, f.at, f.closer, f.size = path, n, n, n.stat.Size
	return nil
}

func (n *native) is(info fs.FileInfo) bool {
	other, ok := info.Sys().(*syscall.Stat_t)
	return ok && n.path != "" && other.Dev == n.stat.Dev && other.Ino == n.stat.Ino
}

func (n *native) ReadAt(p []byte, offset int64) (read int, err error) {
	for read < len(p) {
		switch more, err := n.readSome(p[read:], offset+int64(read)); {
		case err == syscall.EINTR:
		case err != nil:
			return read, &fs.PathError{Op: "read", Path: n.path, Err: err}
		case more == 0:
			return read, io.EOF
		case read+more < len(p) && offset+int64(read+more) == n.stat.Size:
			return read + more, io.EOF // a short read there has found the end, and another would too
		default:
			read += more
		}
	}
	return read, nil
}

func (n *native) readSome(p []byte, offset int64) (int, error) {
	if read := n.cache.read(n.fd, p, offset); read > 0 {
		return read, nil
	}
	return syscall.Pread(n.fd, p, offset)
}

func (n *native) Close() error { return syscall.Close(n.fd) }
