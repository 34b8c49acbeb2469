//go:build !linux

package main

import "os"

// widenPipe does nothing: only Linux lets a reader resize a pipe.
func widenPipe(*os.File) {}
