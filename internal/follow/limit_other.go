//go:build !unix

package follow

// descriptors returns how many files the process may have open.
func descriptors() int { return 1 << 20 }
