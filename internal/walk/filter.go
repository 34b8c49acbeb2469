package walk

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Filter chooses files and directories by their base names. The zero Filter
// lets all through.
type Filter struct {
	include, exclude, excludeDir globs
}

// NewFilter returns the filter for the globs of --include, --exclude and
// --exclude-dir. They are written as for grep: *, ?, [a-z], [!a-z], [[:digit:]],
// and \ before a character that stands for itself.
func NewFilter(include, exclude, excludeDir []string) (f Filter, err error) {
	if f.include, err = compile("--include", include, ""); err != nil {
		return Filter{}, err
	}
	if f.exclude, err = compile("--exclude", exclude, ""); err != nil {
		return Filter{}, err
	}
	f.excludeDir, err = compile("--exclude-dir", excludeDir, "/") // as the shell completes it
	return f, err
}

// File reports whether the file at path is to be searched.
func (f Filter) File(path string) bool {
	return !f.exclude.match(path) && (f.include == nil || f.include.match(path))
}

// Dir reports whether a walk enters the directory that it finds at path.
func (f Filter) Dir(path string) bool { return !f.excludeDir.match(path) }

// globs are valid patterns of [path.Match].
type globs []string

func (g globs) match(file string) bool {
	return slices.ContainsFunc(g, func(glob string) bool {
		matched, _ := path.Match(glob, filepath.Base(file))
		return matched
	})
}

func compile(option string, list []string, ignoredAtEnd string) (g globs, err error) {
	for _, glob := range list {
		pattern, err := translate(strings.TrimRight(glob, ignoredAtEnd))
		if err != nil {
			return nil, fmt.Errorf("%s %q: %w", option, glob, err)
		}
		g = append(g, pattern)
	}
	return g, nil
}

var (
	errSlash     = errors.New("a glob is matched against base names, which have no /")
	errUnclosed  = errors.New(`a [ is not closed: write \[ for the character itself`)
	errBackslash = errors.New(`a \ has nothing after it`)
	errClass     = errors.New("no such class of characters")
)

// classes are those of POSIX, in ASCII.
var classes = [...]struct{ name, ranges string }{
	{"[:alnum:]", "0-9A-Za-z"}, {"[:alpha:]", "A-Za-z"}, {"[:blank:]", " \t"}, {"[:cntrl:]", "\x01-\x1f\x7f"},
	{"[:digit:]", "0-9"}, {"[:graph:]", "!-~"}, {"[:lower:]", "a-z"}, {"[:print:]", " -~"},
	{"[:punct:]", "!-/:-@[-`{-~"}, {"[:space:]", " \t-\r"}, {"[:upper:]", "A-Z"}, {"[:xdigit:]", "0-9A-Fa-f"},
}

// translate respells a glob for [path.Match], which differs only within brackets.
func translate(glob string) (string, error) {
	if strings.Contains(glob, "/") {
		return "", errSlash
	}
	var out strings.Builder
	for glob != "" {
		var err error
		switch glob[0] {
		case '*', '?':
			out.WriteByte(glob[0])
			glob = glob[1:]
		case '[':
			glob, err = translateSet(&out, glob[1:])
		default:
			glob, err = translateChar(&out, glob)
		}
		if err != nil {
			return "", err
		}
	}
	_, err := path.Match(out.String(), "") // it wants UTF-8 in a set
	return out.String(), err
}

// translateSet takes what follows a [, and returns what follows its ]. A ] that
// comes first, and a - that joins nothing, stand for themselves.
func translateSet(out *strings.Builder, glob string) (rest string, err error) {
	out.WriteByte('[')
	if strings.HasPrefix(glob, "!") || strings.HasPrefix(glob, "^") {
		out.WriteByte('^')
		glob = glob[1:]
	}
	for first := true; err == nil; first = false {
		switch {
		case glob == "":
			return "", errUnclosed
		case glob[0] == ']' && !first:
			out.WriteByte(']')
			return glob[1:], nil
		case strings.HasPrefix(glob, "[:") && strings.Contains(glob, ":]"):
			glob, err = translateClass(out, glob)
		default:
			glob, err = translateChar(out, glob)
			if len(glob) > 1 && glob[0] == '-' && glob[1] != ']' {
				out.WriteByte('-')
				glob, err = translateChar(out, glob[1:])
			}
		}
	}
	return "", err
}

func translateClass(out *strings.Builder, glob string) (rest string, err error) {
	for _, class := range classes {
		if rest, ok := strings.CutPrefix(glob, class.name); ok {
			out.WriteString(class.ranges)
			return rest, nil
		}
	}
	return "", errClass
}

// translateChar takes one character that stands for itself.
func translateChar(out *strings.Builder, glob string) (rest string, err error) {
	if glob = strings.TrimPrefix(glob, `\`); glob == "" {
		return "", errBackslash
	}
	_, size := utf8.DecodeRuneInString(glob)
	out.WriteByte('\\')
	out.WriteString(glob[:size])
	return glob[size:], nil
}
