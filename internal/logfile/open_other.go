//go:build !windows

package logfile

import (
	"os"
	"syscall"
)

// Open opens name for reading. It does not block if that has become a FIFO.
func Open(name string) (*os.File, error) {
	return os.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
}
