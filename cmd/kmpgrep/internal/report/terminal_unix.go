//go:build unix

package report

import (
	"os"

	"golang.org/x/sys/unix"
)

// inForeground reports whether this is the job that a terminal's user sees. A
// terminal that does not control the process has no jobs.
func inForeground(terminal *os.File) bool {
	group, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP)
	own, ownErr := unix.Getpgid(0)
	return err != nil || ownErr != nil || group == own
}

// allowColor reports whether a terminal shows colour codes as colours.
func allowColor(*os.File) bool { return true }
