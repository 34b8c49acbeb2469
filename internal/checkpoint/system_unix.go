//go:build unix

package checkpoint

import (
	"cmp"
	"io/fs"
	"os"
	"syscall"

	"github.com/kmpgrep/kmpgrep/internal/logfile"
)

func stampOfInfo(info fs.FileInfo, err error) (stamp, error) {
	if err == nil {
		err = logfile.CheckRegular(info)
	}
	if err != nil {
		return stamp{}, err
	}
	sys := info.Sys().(*syscall.Stat_t)
	return stamp{FileID{device: uint64(sys.Dev), inode: sys.Ino}, info.Size(), info.ModTime().UnixNano()}, nil
}

// lock takes the lock at path. The system gives it back if the process dies.
func lock(path string) (unlock func(), err error) {
	for {
		f, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|syscall.O_NOFOLLOW, private)
		if err != nil {
			return nil, err
		}
		if err = syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err == syscall.EWOULDBLOCK {
			err = errInUse
		}
		held, statErr := f.Stat()
		if err = cmp.Or(err, statErr); err != nil {
			_ = f.Close() // nothing was written
			return nil, err
		}
		// The last holder removes the file, and a lock on a removed file stops no one.
		if there, err := os.Lstat(path); err == nil && os.SameFile(held, there) {
			return func() { _, _ = os.Remove(path), f.Close() }, nil
		}
		_ = f.Close() // nothing was written
	}
}

// syncDir makes a rename last through a power cut, where the system can.
// Without it the old state may come back, which repeats rows and loses none.
func syncDir(dir string) {
	if f, err := os.Open(dir); err == nil {
		_, _ = f.Sync(), f.Close()
	}
}
