package source

import (
	"os"

	"golang.org/x/sys/unix"
)

// grownPipeSize is the most that Linux allows by default. With its usual 64 KiB,
// writer and reader spend much of their time waking each other.
const grownPipeSize = 1 << 20

// growPipe enlarges a pipe's buffer if the kernel agrees, unless the writer has
// chosen a size, on which it may count.
func growPipe(pipe *os.File) {
	conn, err := pipe.SyscallConn()
	if err != nil {
		return
	}
	_ = conn.Control(func(fd uintptr) {
		if size, _ := unix.FcntlInt(fd, unix.F_GETPIPE_SZ, 0); size == defaultPipeSize*os.Getpagesize() {
			_, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, grownPipeSize)
		}
	})
}
