// Package patterns collects the patterns that -e and -f give, as they are
// written. What they mean depends on the input, and is decided elsewhere.
package patterns

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sort"

	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

const (
	// maxPattern and maxFiles stop an endless line and an endless list.
	maxPattern = 16 << 20
	maxFiles   = 256 << 20

	// The bytes that a string and a gap take in a slice.
	stringSize = 2 * bits.UintSize / 8
	gapSize    = 8
)

var (
	errEmpty      = errors.New("empty pattern")
	errMaxPattern = errors.New("a pattern is longer than the limit of 16 MiB")
	errMaxFiles   = errors.New("the pattern files together are larger than the limit of 256 MiB")
)

// A List is patterns in the order given. The zero value is an empty list.
type List struct {
	// Texts are the patterns. None is empty.
	Texts []string

	files    []file
	size     int64
	consumed int64 // bytes of text in all the files
}

// A file tells where the patterns Texts[first:first+count] came from.
type file struct {
	path         string
	first, count int
	names        []string // one for each pattern of a FASTA file, else nil
	gaps         []gap
}

// A gap says that blank lines put a file's pattern number index, from 0, on
// the given line. Most lists have none, so line numbers cost nothing.
type gap struct{ index, line int32 }

// Add appends a pattern given on the command line.
func (l *List) Add(pattern string) error {
	switch {
	case pattern == "":
		return errEmpty
	case len(pattern) > maxPattern:
		return errMaxPattern
	}
	l.Texts = append(l.Texts, pattern)
	l.size += int64(len(pattern)) + stringSize
	return nil
}

// addFile appends what ld has loaded. Only now is the number of patterns
// known, so the slices grow once and leave no garbage.
func (l *List) addFile(path string, ld *loader) {
	f := file{path: path, first: len(l.Texts), count: ld.count, gaps: ld.gaps}
	l.Texts = slices.Grow(l.Texts, f.count)
	if ld.named {
		f.names = make([]string, 0, f.count)
	}
	for line := range ld.lines.all {
		if ld.named && f.first+len(f.names) == len(l.Texts) {
			f.names = append(f.names, line)
		} else {
			l.Texts = append(l.Texts, line)
		}
	}
	l.files = append(l.files, f)
	l.size, l.consumed = ld.size, ld.consumed
}

// fileOf returns the file that gave pattern i, or nil.
func (l *List) fileOf(i int) *file {
	n := sort.Search(len(l.files), func(n int) bool { return l.files[n].first+l.files[n].count > i })
	if n == len(l.files) || i < l.files[n].first {
		return nil
	}
	return &l.files[n]
}

// Name returns the FASTA header of pattern i, or else the pattern itself.
func (l *List) Name(i int) string {
	if f := l.fileOf(i); f != nil && f.names != nil {
		return f.names[i-f.first]
	}
	return l.Texts[i]
}

// Named reports whether pattern i has a FASTA header.
func (l *List) Named(i int) bool {
	f := l.fileOf(i)
	return f != nil && f.names != nil
}

// Origin says for an error message where pattern i came from, as in
// "list.txt: line 3" or "primers.fa: record fwd". It is "" for one from Add.
func (l *List) Origin(i int) string {
	f := l.fileOf(i)
	switch {
	case f == nil:
		return ""
	case f.names != nil:
		return fmt.Sprintf("%s: record %s", f.path, fastx.ShowName(f.names[i-f.first]))
	}
	return fmt.Sprintf("%s: line %d", f.path, lineOf(i-f.first, f.gaps))
}

// lineOf returns the line, from 1, of a file's pattern number index.
func lineOf(index int, gaps []gap) int {
	n := sort.Search(len(gaps), func(n int) bool { return int(gaps[n].index) > index })
	if n == 0 {
		return index + 1
	}
	return int(gaps[n-1].line) + index - int(gaps[n-1].index)
}

// Size returns the bytes of memory that the list holds.
func (l *List) Size() int64 { return l.size }
