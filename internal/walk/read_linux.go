package walk

import (
	"bytes"
	"encoding/binary"
	"syscall"
	"unsafe"
)

// scratchSize takes most directories in one call.
const scratchSize = 16 << 10

// Where the fields lie in a record of getdents64.
const (
	lengthAt = unsafe.Offsetof(syscall.Dirent{}.Reclen)
	typeAt   = unsafe.Offsetof(syscall.Dirent{}.Type)
	nameAt   = unsafe.Offsetof(syscall.Dirent{}.Name)
)

// read adds the entries of dir, or those before a fault. It goes to the kernel
// itself because package os allocates twice for each entry.
func (l *listing) read(dir string) error {
	fd, err := uninterrupted(func() (int, error) {
		return syscall.Open(dir, syscall.O_RDONLY|syscall.O_DIRECTORY|syscall.O_CLOEXEC, 0)
	})
	if err != nil {
		return err
	}
	defer syscall.Close(fd) //nolint:errcheck // it was only read
	if l.scratch == nil {
		l.scratch = make([]byte, scratchSize)
	}
	for {
		n, err := uninterrupted(func() (int, error) { return syscall.ReadDirent(fd, l.scratch) })
		if n <= 0 {
			return err
		}
		for records := l.scratch[:n]; len(records) > 0; {
			length := binary.NativeEndian.Uint16(records[lengthAt:])
			name, _, _ := bytes.Cut(records[nameAt:length], []byte{0})
			if string(name) != "." && string(name) != ".." {
				l.add(name, kindOfType(records[typeAt]))
			}
			records = records[length:]
		}
	}
}

// isRegular leaves none of the garbage that os.Stat does for each of thousands
// of operands.
func isRegular(path string) bool {
	var stat syscall.Stat_t
	return syscall.Stat(path, &stat) == nil && stat.Mode&syscall.S_IFMT == syscall.S_IFREG
}

func kindOfType(t byte) kind {
	switch t {
	case syscall.DT_UNKNOWN:
		return unknown
	case syscall.DT_REG:
		return regular
	case syscall.DT_DIR:
		return directory
	case syscall.DT_LNK:
		return link
	}
	return special
}

// uninterrupted repeats a call that a signal cut short, as it can on FUSE and CIFS.
func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); err != syscall.EINTR {
			return n, err
		}
	}
}
