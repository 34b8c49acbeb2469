//go:build !linux

package source

import "os"

// Only Linux lets a reader resize a pipe.
func growPipe(*os.File) {}
