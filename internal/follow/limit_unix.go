//go:build unix

package follow

import "syscall"

// descriptors returns how many files the process may have open, beside a few for
// its other work.
func descriptors() int {
	const others, plenty = 16, 1 << 20
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_NOFILE, &limit) != nil {
		return 0
	}
	return int(min(limit.Cur, plenty)) - others
}
