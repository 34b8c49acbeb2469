// Kmpgrep finds fixed patterns in a stream of any size, in memory that depends
// only on the patterns. For its manual, run
//
//	kmpgrep --help
package main

import (
	"os"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/run"
)

func main() {
	growStack(0)
	os.Exit(run.Main(os.Args[1:], run.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}

// growStack gives the goroutine all the stack that it will need while that is
// still one frame deep. To move a deeper one, the runtime reads the tables of every
// function on it, which brings some 400 KiB of the executable into memory.
//
//go:noinline
func growStack(at int) byte {
	var frame [24 << 10]byte
	return frame[at]
}
