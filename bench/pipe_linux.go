package main

import (
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe lets the writer of f run further ahead, if f is a pipe and the
// system allows it.
func widenPipe(f *os.File) {
	_, _ = unix.FcntlInt(f.Fd(), unix.F_SETPIPE_SZ, 1<<20)
}
