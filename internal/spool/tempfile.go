package spool

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// A tempFile stores the bytes [start, end) of a stream at the front of a
// temporary file, which the first write creates.
type tempFile struct {
	file       *os.File
	linked     bool // the file still has a name
	start, end int64
}

func (t *tempFile) create() error {
	file, err := os.CreateTemp("", "kmpgrep-")
	if err != nil {
		return err
	}
	// Without a name it goes away however the process ends. Windows refuses to
	// remove an open file.
	t.file, t.linked = file, os.Remove(file.Name()) != nil
	return nil
}

// write appends data, which lies at the given offset of the stream: at t.end,
// unless t is empty.
func (t *tempFile) write(data []byte, offset int64) error {
	if t.file == nil {
		if err := t.create(); err != nil {
			return tempError(err)
		}
	}
	if t.start == t.end {
		t.start, t.end = offset, offset
	}
	if _, err := t.file.WriteAt(data, t.end-t.start); err != nil {
		return tempError(err)
	}
	t.end += int64(len(data))
	return nil
}

// ReadAt reads by the offset in the stream.
func (t *tempFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := t.file.ReadAt(p, offset-t.start)
	return n, tempError(err)
}

// isMostlyBefore reports whether more bytes lie before offset than after it.
// Dropping them only then keeps the file within twice what is held, and never
// copies more than is dropped.
func (t *tempFile) isMostlyBefore(offset int64) bool {
	return t.start < t.end && offset-t.start > t.end-offset
}

// dropBefore moves the bytes from offset on to the front of the file, through
// buf, and cuts off the rest.
func (t *tempFile) dropBefore(offset int64, buf []byte) error {
	offset = min(offset, t.end)
	for at := offset; at < t.end; at += int64(len(buf)) {
		piece := buf[:min(int64(len(buf)), t.end-at)]
		if _, err := t.ReadAt(piece, at); err != nil {
			return err
		}
		if _, err := t.file.WriteAt(piece, at-offset); err != nil {
			return tempError(err)
		}
	}
	t.start = offset
	return tempError(t.file.Truncate(t.end - t.start))
}

func (t *tempFile) close() error {
	if t.file == nil {
		return nil
	}
	err := t.file.Close()
	if t.linked {
		if removeErr := os.Remove(t.file.Name()); err == nil {
			err = removeErr
		}
	}
	*t = tempFile{}
	return err
}

// tempError explains err, if it is not nil, and gives the remedy.
func tempError(err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // the file's random name helps no one
	}
	return fmt.Errorf("cannot keep a long line or record in %s: %w; set TMPDIR (TMP on Windows) to a writable directory with room",
		os.TempDir(), err)
}
