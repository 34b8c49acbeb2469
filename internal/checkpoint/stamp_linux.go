package checkpoint

import (
	"os"

	"golang.org/x/sys/unix"

	"github.com/kmpgrep/kmpgrep/internal/logfile"
)

// stampOfPath fails for all but a regular file.
func stampOfPath(path string) (stamp, error) {
	s, ok := statx(unix.AT_FDCWD, path, 0)
	switch {
	case !ok:
		return stampOfInfo(os.Stat(path))
	case s.size == 0 && isVirtual(path):
		return stamp{}, logfile.ErrNotRegular
	}
	return s, nil
}

// isVirtual reports whether the kernel makes up a file's content as it is read.
// Like a device, it has no size to follow.
func isVirtual(path string) bool {
	var stat unix.Statfs_t
	return unix.Statfs(path, &stat) == nil &&
		(stat.Type == unix.PROC_SUPER_MAGIC || stat.Type == unix.TRACEFS_MAGIC || stat.Type == unix.DEBUGFS_MAGIC)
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
