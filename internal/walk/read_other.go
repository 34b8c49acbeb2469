//go:build !linux

package walk

import (
	"io"
	"os"
)

// batch is how many entries package os holds at a time.
const batch = 256

// read adds the entries of dir, or those before a fault.
func (l *listing) read(dir string) error {
	f, err := os.Open(dir)
	if err != nil {
		return err
	}
	defer f.Close() //nolint:errcheck // it was only read
	for {
		entries, err := f.ReadDir(batch)
		for _, e := range entries {
			l.scratch = append(l.scratch[:0], e.Name()...)
			l.add(l.scratch, kindOf(e.Type()))
		}
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
