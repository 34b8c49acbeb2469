package source

import (
	"sync/atomic"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A cache reads what the kernel has in memory of a file. That cannot block, so
// the scheduler need not be told. If it were, it would hand the processor to
// another thread during each large read, and take a tenth of the time in all.
type cache struct {
	missed atomic.Bool // so the rest of the file is not worth asking for
}

// read returns 0 if an ordinary read must tell what is at the offset.
func (c *cache) read(fd int, p []byte, offset int64) int {
	if c.missed.Load() {
		return 0
	}
	room := syscall.Iovec{Base: &p[0]}
	room.SetLen(len(p))
	n, _, errno := syscall.RawSyscall6(unix.SYS_PREADV2, uintptr(fd), uintptr(unsafe.Pointer(&room)), 1,
		uintptr(offset), uintptr(offset>>32), unix.RWF_NOWAIT)
	if errno != 0 {
		c.missed.Store(true)
		return 0
	}
	return int(n)
}
