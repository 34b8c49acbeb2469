//go:build !unix

package logfile

import (
	"context"
	"iter"
	"os"
)

// CanReopen reports whether another writer could come to the pipe at path.
func CanReopen(string) bool { return false }

// Writers yields nothing, as there are no FIFOs here.
func Writers(context.Context, string) iter.Seq2[*os.File, error] {
	return func(func(*os.File, error) bool) {}
}
