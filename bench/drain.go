package main

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// drain reads the named files and trees, or else standard input, and does
// nothing with them. It shows how much of a race is the cost of getting the bytes.
func drain(names []string) error {
	buffer := make([]byte, 128<<10)
	if len(names) == 0 {
		widenPipe(os.Stdin)
		return readOut(os.Stdin, buffer)
	}
	for _, name := range names {
		err := eachFile(name, func(path string) error {
			f, err := os.Open(path)
			if err != nil {
				return err
			}
			defer closeQuietly(f)
			return readOut(f, buffer)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func readOut(r io.Reader, buffer []byte) error {
	for {
		if _, err := r.Read(buffer); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// eachFile visits the regular files under root, or root if it is one.
func eachFile(root string, visit func(path string) error) error {
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		return visit(path)
	})
}
