package input

import (
	"os"

	"golang.org/x/sys/unix"
)

// pipeSize is the most that Linux allows by default. With its usual 64 KiB,
// writer and reader spend much of their time waking each other.
const pipeSize = 1 << 20

// growPipe enlarges a pipe's buffer, if the kernel agrees.
func growPipe(pipe *os.File) {
	if conn, err := pipe.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, pipeSize) })
	}
}
