// Package patterns collects the patterns that -e and -f give, as they are
// written. What they mean depends on the input, and is decided elsewhere.
package patterns

import (
	"cmp"
	"errors"
	"fmt"
	"sort"

	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

const (
	// maxPattern and maxFiles stop an endless line and an endless list.
	maxPattern = 16 << 20
	maxFiles   = 256 << 20

	gapSize = 8
)

var (
	errEmpty      = errors.New("empty pattern")
	errMaxPattern = errors.New("a pattern is longer than the limit of 16 MiB")
	errMaxFiles   = errors.New("the pattern files together are larger than the limit of 256 MiB")
)

// A List is patterns in the order given, none of them empty. The zero value is
// an empty list.
type List struct {
	parts    []part
	count    int
	size     int64
	consumed int64 // bytes of text in all the files
}

// A part is a source whose patterns the list has from number first on.
type part struct {
	*source
	first int
}

// A source is a file, or a run of patterns on the command line.
type source struct {
	layout  layout
	path    string
	strings store // the patterns, each after its name if they have names
	gaps    []gap
}

type layout uint8

const (
	arguments layout = iota
	lines
	records // of FASTA
	primers // of a sheet
)

func (s *source) named() bool { return s.layout == records || s.layout == primers }

func (s *source) len() int {
	if s.named() {
		return s.strings.count / 2
	}
	return s.strings.count
}

// A gap says that blank lines put a file's pattern number index, from 0, on
// the given line. Most lists have none, so line numbers cost nothing.
type gap struct{ index, line int32 }

// line returns the line, from 1, of the file's pattern number index.
func (s *source) line(index int) int {
	n := sort.Search(len(s.gaps), func(n int) bool { return int(s.gaps[n].index) > index })
	if n == 0 {
		return index + 1
	}
	return int(s.gaps[n-1].line) + index - int(s.gaps[n-1].index)
}

// Add appends a pattern given on the command line.
func (l *List) Add(pattern string) error {
	switch {
	case pattern == "":
		return errEmpty
	case len(pattern) > maxPattern:
		return errMaxPattern
	case len(l.parts) == 0 || l.parts[len(l.parts)-1].layout != arguments:
		l.append(&source{layout: arguments})
	}
	l.parts[len(l.parts)-1].strings.add([]byte(pattern))
	l.count++
	l.size += int64(len(pattern)) + startSize
	return nil
}

func (l *List) append(s *source) {
	l.parts = append(l.parts, part{s, l.count})
	l.count += s.len()
}

// find returns the source of pattern i, and its number there.
func (l *List) find(i int) (*source, int) {
	p := l.parts[sort.Search(len(l.parts), func(n int) bool { return l.parts[n].first > i })-1]
	return p.source, i - p.first
}

// Len returns the number of patterns.
func (l *List) Len() int { return l.count }

// All yields the patterns in order.
func (l *List) All(yield func(string) bool) { l.each(true, yield) }

// Unnamed yields those for which [List.Named] is false.
func (l *List) Unnamed(yield func(string) bool) { l.each(false, yield) }

func (l *List) each(namedToo bool, yield func(string) bool) {
	for _, p := range l.parts {
		named := p.named()
		if named && !namedToo {
			continue
		}
		for i, text := range p.strings.all {
			if (!named || i%2 == 1) && !yield(text) {
				return
			}
		}
	}
}

// Text returns pattern i.
func (l *List) Text(i int) string {
	s, i := l.find(i)
	if s.named() {
		i = 2*i + 1
	}
	return s.strings.at(i)
}

// Name returns what a FASTA header or a sheet calls pattern i, or else the
// pattern itself.
func (l *List) Name(i int) string {
	if s, i := l.find(i); s.named() {
		if name := s.strings.at(2 * i); name != "" {
			return name
		}
	}
	return l.Text(i)
}

// Named reports whether pattern i is from FASTA or a sheet.
func (l *List) Named(i int) bool {
	s, _ := l.find(i)
	return s.named()
}

// Origin says for an error message where pattern i came from, as in
// "list.txt: line 3" or "primers.fa: record fwd". It is "" for one from Add.
func (l *List) Origin(i int) string {
	switch s, i := l.find(i); s.layout {
	case lines:
		return fmt.Sprintf("%s: line %d", s.path, s.line(i))
	case records:
		return fmt.Sprintf("%s: record %s", s.path, fastx.ShowName(s.strings.at(2*i)))
	case primers:
		return fmt.Sprintf("%s: primer %s", s.path, fastx.ShowName(cmp.Or(s.strings.at(2*i), s.strings.at(2*i+1))))
	}
	return ""
}

// Size returns the bytes of memory that the list holds.
func (l *List) Size() int64 { return l.size }
