//go:build unix

package report

import (
	"context"
	"os"

	"golang.org/x/sys/unix"
)

// awaitHangup reports whether the reader of a file has left before ctx ended.
func awaitHangup(ctx context.Context, file *os.File) bool {
	const (
		patience = 1000 // milliseconds between looks at ctx
		// macOS reports nothing unless it is asked for something, so it is asked for
		// POLLRDBAND, which never comes.
		never = 0x80
	)
	conn, err := file.SyscallConn()
	polled := []unix.PollFd{{Events: never}}
	if err != nil || conn.Control(func(fd uintptr) { polled[0].Fd = int32(fd) }) != nil {
		return false
	}
	for ctx.Err() == nil {
		if n, _ := unix.Poll(polled, patience); n > 0 {
			return polled[0].Revents&(unix.POLLERR|unix.POLLHUP) != 0 && ctx.Err() == nil
		}
	}
	return false
}
