//go:build unix && !linux

package checkpoint

import "os"

// stampOfPath fails for all but a regular file.
func stampOfPath(path string) (stamp, error) { return stampOfInfo(os.Stat(path)) }

func stampOfFile(f *os.File) (stamp, error) { return stampOfInfo(f.Stat()) }
