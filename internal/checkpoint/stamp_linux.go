package checkpoint

import (
	"os"

	"golang.org/x/sys/unix"
)

// stampOfPath fails for all but a regular file.
func stampOfPath(path string) (stamp, error) {
	if s, ok := statx(unix.AT_FDCWD, path, 0); ok {
		return s, nil
	}
	return stampOfInfo(os.Stat(path))
}

func stampOfFile(f *os.File) (s stamp, err error) {
	conn, err := f.SyscallConn()
	ok := false
	if err == nil {
		err = conn.Control(func(fd uintptr) { s, ok = statx(int(fd), "", unix.AT_EMPTY_PATH) })
	}
	if ok && err == nil {
		return s, nil
	}
	return stampOfInfo(f.Stat())
}

// statx leaves all failures to stat, which old kernels and sandboxes have too.
func statx(dir int, path string, flags int) (stamp, bool) {
	var x unix.Statx_t
	if unix.Statx(dir, path, flags, unix.STATX_BASIC_STATS|unix.STATX_BTIME, &x) != nil || x.Mode&unix.S_IFMT != unix.S_IFREG {
		return stamp{}, false
	}
	nanoseconds := func(t unix.StatxTimestamp) int64 { return t.Sec*1e9 + int64(t.Nsec) }
	s := stamp{FileID{device: unix.Mkdev(x.Dev_major, x.Dev_minor), inode: x.Ino}, int64(x.Size), nanoseconds(x.Mtime)}
	if x.Mask&unix.STATX_BTIME != 0 {
		s.id.born = nanoseconds(x.Btime)
	}
	return s, true
}
