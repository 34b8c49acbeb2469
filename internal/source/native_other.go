//go:build !unix

package source

import (
	"io/fs"
	"os"
)

// Elsewhere every file is an os.File.
type native struct{}

func (native) is(fs.FileInfo) bool { return false }

func (f *File) openNative(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return f.own(file)
}
