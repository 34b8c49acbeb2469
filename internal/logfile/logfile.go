// Package logfile opens and locates files that others write, rename and remove
// meanwhile.
package logfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// ErrNotRegular is for a pipe, a socket or a device.
var ErrNotRegular = errors.New("not a regular file")

// CheckRegular says why a file is not a regular one, if it is not.
func CheckRegular(info fs.FileInfo) error {
	switch {
	case info.IsDir():
		return syscall.EISDIR
	case !info.Mode().IsRegular():
		return ErrNotRegular
	}
	return nil
}

// RealDir returns the absolute path of a directory, with no link in it as far
// as it exists. The empty string is the working directory.
//
// [filepath.Abs] will not do: it cancels .. against the name before, and if that
// is a link, or the working directory was reached through one, the system does not.
func RealDir(dir string) string {
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		dir = resolved
	}
	if filepath.IsAbs(dir) {
		return filepath.Clean(dir)
	}
	if filepath.VolumeName(dir) != "" || dir != "" && os.IsPathSeparator(dir[0]) { // on Windows, half absolute
		dir, _ = filepath.Abs(dir)
		return dir
	}
	work, _ := os.Getwd() // without one, the path stays relative
	if resolved, err := filepath.EvalSymlinks(work); err == nil {
		work = resolved
	}
	return filepath.Join(work, dir)
}

// Cause returns err without the operation and paths that package os adds.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}
