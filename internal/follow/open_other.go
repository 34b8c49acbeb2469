//go:build !windows

package follow

import (
	"os"
	"syscall"
)

// open opens name for reading. It does not block if that has become a FIFO.
func open(name string) (*os.File, error) {
	return os.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
}
