// Package walk lists the files to search: the operands in their order, and each
// directory depth first, sorted by the bytes of the names.
//
// A directory is read whole and closed before any of it is visited. So a walk
// holds no descriptor, and its memory follows only the names in the directories
// between the operand and the file at hand.
package walk

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"iter"
	"os"
	"slices"
	"syscall"
)

// stdin is the operand for standard input, which is neither walked nor filtered.
const stdin = "-"

// ErrLoop comes with a link that leads to itself or to a directory above it.
// Nothing is missed by passing over it, so it is worth only a warning.
var ErrLoop = errors.New("a loop of symbolic links; not followed")

// Options say which files a walk yields.
type Options struct {
	// Recursive walks the operands that are directories. The empty operand is
	// then the current directory, and adds nothing to the paths under it.
	Recursive bool

	// Links follows the symbolic links that the walk finds. An operand's is
	// always followed.
	Links bool

	Filter Filter

	// Enter, unless nil, is called with each directory before it is read. The
	// walk passes over the directory if it returns false.
	Enter func(dir string) bool
}

// A File is a path to search.
type File struct {
	Path string

	// Found says that this is a regular file under a directory. Otherwise it is
	// an operand, which may be anything or nothing.
	Found bool
}

// Files yields the files that the operands stand for. An error comes in its
// place in the order, with the path that it is about, which its text leaves
// out. The walk goes on after it.
func Files(operands []string, opt Options) iter.Seq2[File, error] {
	return func(yield func(File, error) bool) {
		w := walker{opt: opt, yield: yield}
		for _, operand := range operands {
			if !w.operand(operand) {
				return
			}
		}
	}
}

// IsDir reports whether a recursive walk would descend into an operand.
func IsDir(operand string) bool {
	if operand == stdin {
		return false
	}
	info, err := os.Stat(cmp.Or(operand, "."))
	return err == nil && info.IsDir()
}

// IsRegular reports whether an operand names a regular file.
func IsRegular(operand string) bool { return operand != stdin && isRegular(operand) }

// A walker's methods return false once the caller has had enough.
type walker struct {
	opt     Options
	yield   func(File, error) bool
	path    []byte        // of the entry at hand
	listing listing       // of every directory on that path
	above   []fs.FileInfo // those directories, if links are followed
}

func (w *walker) operand(path string) bool {
	switch {
	case w.opt.Recursive && IsDir(path):
		w.path = append(w.path[:0], path...)
		return w.directory()
	case path == stdin || w.opt.Filter.File(path):
		return w.yield(File{Path: path}, nil)
	}
	return true
}

// directory visits all that lies under w.path.
func (w *walker) directory() bool {
	dir := cmp.Or(string(w.path), ".")
	if w.opt.Links {
		info, err := os.Stat(dir)
		if err != nil {
			return w.fail(dir, err)
		}
		if slices.ContainsFunc(w.above, func(above fs.FileInfo) bool { return os.SameFile(above, info) }) {
			return w.fail(dir, ErrLoop)
		}
		w.above = append(w.above, info)
		defer func() { w.above = w.above[:len(w.above)-1] }()
	}
	if w.opt.Enter != nil && !w.opt.Enter(string(w.path)) {
		return true
	}
	l := &w.listing
	first, names := len(l.entries), len(l.names)
	defer func() { l.entries, l.names = l.entries[:first], l.names[:names] }()
	if err := l.read(dir); err != nil && !w.fail(dir, err) {
		return false
	}
	slices.SortFunc(l.entries[first:], func(a, b entry) int { return bytes.Compare(l.name(a), l.name(b)) })

	if n := len(w.path); n > 0 && !os.IsPathSeparator(w.path[n-1]) {
		w.path = append(w.path, os.PathSeparator)
	}
	prefix := len(w.path)
	for i, end := first, len(l.entries); i < end; i++ {
		w.path = append(w.path[:prefix], l.name(l.entries[i])...)
		if !w.visit(l.entries[i].kind) {
			return false
		}
	}
	return true
}

// visit deals with the directory entry at w.path.
func (w *walker) visit(k kind) bool {
	path := string(w.path)
	if path == stdin {
		path = "." + string(os.PathSeparator) + stdin // a file, which must not pass for standard input
	}
	if k == unknown || k == link && w.opt.Links {
		stat := os.Lstat
		if w.opt.Links {
			stat = os.Stat
		}
		info, err := stat(path)
		if err != nil {
			return !w.opt.Filter.File(path) || w.fail(path, err)
		}
		k = kindOf(info.Mode())
	}
	switch {
	case k == regular && w.opt.Filter.File(path):
		return w.yield(File{Path: path, Found: true}, nil)
	case k == directory && w.opt.Filter.Dir(path):
		return w.directory()
	}
	return true
}

// fail yields an error, unless it says that nothing is there to be searched: a
// link dangles, or an entry was removed after it was listed.
func (w *walker) fail(path string, err error) bool {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return true
	case errors.Is(err, syscall.ELOOP):
		err = ErrLoop
	}
	return w.yield(File{Path: path, Found: true}, err)
}
