package checkpoint

import (
	"cmp"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"github.com/kmpgrep/kmpgrep/internal/logfile"
)

const (
	separators = ".-_"
	digits     = "0123456789"
)

// uncompressed returns a name without its compressor's suffix.
func uncompressed(name string) string {
	switch ext := filepath.Ext(name); ext {
	case ".gz", ".bgz", ".zst", ".zstd", ".bz2", ".xz", ".lz4":
		return cmp.Or(strings.TrimSuffix(name, ext), name)
	}
	return name
}

// logNames yields each base name of which name could be a generation, some of
// them twice. A generation has digits and separators added, at the end or before
// the extension, and perhaps a compressor's suffix.
func logNames(name string) iter.Seq[string] {
	return func(yield func(string) bool) {
		// cut yields name without some of the additions that end at an index.
		cut := func(name string, end int) bool {
			for i := end - 1; i > 0 && strings.IndexByte(separators+digits, name[i]) >= 0; i-- {
				if !yield(name[:i] + name[end:]) {
					return false
				}
			}
			return true
		}
		both := func(name string) bool { return cut(name, len(name)) && cut(name, strings.LastIndexByte(name, '.')) }
		if plain := uncompressed(name); both(name) && plain != name && yield(plain) {
			both(plain)
		}
	}
}

// namedAfter reports whether path has the base name of a generation of log.
func namedAfter(path, log string) bool {
	for name := range logNames(filepath.Base(path)) {
		if name == filepath.Base(log) {
			return true
		}
	}
	return false
}

// surelyNamedAfter is [namedAfter] without names such as app2.log and app-2.log,
// which are as likely to be the logs of app.log's fellows.
func surelyNamedAfter(path, log string) bool {
	if !namedAfter(path, log) {
		return false
	}
	name, base := filepath.Base(path), filepath.Base(log)
	if added, atEnd := strings.CutPrefix(name, base); atEnd {
		return strings.IndexByte(separators, added[0]) >= 0
	}
	const dateLength = len("-261221")
	stem := len(base) - len(filepath.Ext(base))
	return name[stem] == '.' || len(uncompressed(name))-len(uncompressed(base)) >= dateLength
}

// compareAge orders by their names the generations that their times cannot: a
// count rises with age, and a date falls.
func compareAge(a, b string) int {
	const countLength = 3
	a, b = uncompressed(a), uncompressed(b)
	order := cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
	if last := strings.LastIndexAny(a, digits); last >= 0 {
		if last+1-len(strings.TrimRight(a[:last+1], digits+"-_")) <= countLength+1 {
			return -order
		}
	}
	return order
}

// A resolver remembers where directories really are.
type resolver map[string]string

// locate returns the absolute form of name, with no link among its directories.
// Unlike [filepath.Abs] it minds that .. leaves the directory that a link leads to.
func (r resolver) locate(name string) string {
	dir, base := filepath.Split(name)
	located, known := r[dir]
	if !known {
		located = logfile.RealDir(dir)
		r[dir] = located
	}
	return filepath.Join(located, base)
}

// followLink returns the file that a located path leads to.
func followLink(path string) string {
	if info, err := os.Lstat(path); err == nil && info.Mode()&os.ModeSymlink != 0 {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			return target
		}
	}
	return path
}
