//go:build !linux

package input

import "os"

// Only Linux lets a reader resize a pipe, or move pages out of it.

func growPipe(*os.File) bool { return false }

type siphon struct{}

func newSiphon(*os.File) *siphon               { return nil }
func (*siphon) read([]byte, bool) (int, error) { return 0, nil }
func (*siphon) close()                         {}
