// Kmpgrep finds fixed patterns in a stream of any size, in memory that depends
// only on the patterns. For its manual, run
//
//	kmpgrep --help
package main

import (
	"os"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/run"
	"github.com/kmpgrep/kmpgrep/internal/stack"
)

func main() {
	stack.Grow()
	os.Exit(run.Main(os.Args[1:], run.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}
