package follow

import (
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"syscall"
	"time"
)

// tailSize is how many of the bytes last read are compared to tell that a file
// was rewritten: several lines of a log, so that some hold a time or a number.
const tailSize = 1 << 10

var (
	errTruncated  = errors.New("file truncated")
	errNotRegular = errors.New("not a regular file")
)

// A version is one of the files that have been at the path.
type version struct {
	file *os.File
	info fs.FileInfo // for os.SameFile

	// Kept by the tracker.
	usedSince time.Time // when it was first seen to hold data
	rank      int64     // of the alias at which it was last found

	// Kept by the reader.
	offset int64
	tail   []byte // the bytes before offset; the rest of its array is for checking them
}

// openVersion opens the regular file at name.
func openVersion(name string) (*version, error) {
	file, err := open(name)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err == nil {
		err = checkRegular(name, info)
	}
	if err != nil {
		_ = file.Close() // nothing was written
		return nil, err
	}
	return &version{file: file, info: info, rank: unranked}, nil
}

func checkRegular(name string, info fs.FileInfo) error {
	switch {
	case info.IsDir():
		return &fs.PathError{Op: "open", Path: name, Err: syscall.EISDIR}
	case !info.Mode().IsRegular():
		return &fs.PathError{Op: "open", Path: name, Err: errNotRegular}
	}
	return nil
}

// stat returns the file's present state, or failing that its state when opened.
func (v *version) stat() fs.FileInfo {
	if info, err := v.file.Stat(); err == nil {
		return info
	}
	return v.info
}

func (v *version) rewind() { v.offset, v.tail = 0, v.tail[:0] }

// skipToEnd passes over what the file held when it was opened.
func (v *version) skipToEnd() error {
	tail := make([]byte, min(v.info.Size(), tailSize), 2*tailSize)
	_, err := v.file.ReadAt(tail, v.info.Size()-int64(len(tail)))
	switch err {
	case nil:
		v.offset, v.tail = v.info.Size(), tail
	case io.EOF: // truncated since, so all of it is new
		return nil
	}
	return err
}

// read returns 0, nil at the end of the data, and errTruncated if what was
// read before is no longer there.
func (v *version) read(p []byte) (int, error) {
	if v.tail == nil { // a queued file takes no memory
		v.tail = make([]byte, 0, 2*tailSize)
	}
	n, err := v.file.ReadAt(p, v.offset)
	if n == 0 && err != io.EOF {
		return 0, err
	}
	// Checking after the read shows that p goes on from the same content.
	present := v.tail[tailSize : tailSize+len(v.tail)]
	switch _, err := v.file.ReadAt(present, v.offset-int64(len(present))); {
	case err != nil && err != io.EOF:
		return 0, err
	case err == io.EOF || string(present) != string(v.tail):
		return 0, errTruncated
	}
	fresh := p[max(n-tailSize, 0):n]
	kept := v.tail[max(len(v.tail)+len(fresh)-tailSize, 0):]
	v.tail = append(append(v.tail[:0], kept...), fresh...)
	v.offset += int64(n)
	return n, nil
}

// A trace identifies a version that has been read and closed. Its inode is not
// enough, since a later file may be given the same one.
type trace struct {
	info   fs.FileInfo
	offset int64
	sum    uint32 // of the tail
}

func (v *version) trace() trace {
	return trace{v.info, v.offset, crc32.ChecksumIEEE(v.tail)}
}

func (t trace) matches(v *version) bool {
	if !os.SameFile(t.info, v.info) {
		return false
	}
	tail := make([]byte, min(t.offset, tailSize))
	_, err := v.file.ReadAt(tail, t.offset-int64(len(tail)))
	return err == nil && crc32.ChecksumIEEE(tail) == t.sum
}
