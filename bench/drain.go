package main

import (
	"io"
	"os"
)

// drain reads the named file, or standard input, and does nothing with it.
// It shows how much of a race is the cost of getting the bytes.
func drain(name string) error {
	in := os.Stdin
	if name != "" {
		var err error
		if in, err = os.Open(name); err != nil {
			return err
		}
		defer closeQuietly(in)
	}
	widenPipe(in)
	buffer := make([]byte, 128<<10)
	for {
		if _, err := in.Read(buffer); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}
