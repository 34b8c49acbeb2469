package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/patterns"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/units"
)

// A value is what a flag takes, and where that goes.
type value struct {
	argument string   // its name in the help, or empty if the flag takes none
	choices  []string // all that it can be, if it is one of a few words
	set      func(string) error

	// bare, unless nil, lets the flag stand without a value, and is then
	// called in place of set.
	bare func() error
}

const (
	fileArgument   = "FILE" // the shells complete it as a path
	numberArgument = "N"
)

var errNoName = errors.New("the file needs a name")

// plain takes no value, and calls do.
func plain(do func()) value {
	return value{
		set:  func(string) error { return errors.New("takes no value") },
		bare: func() error { do(); return nil },
	}
}

func on(p *bool) value { return plain(func() { *p = true }) }

// noted takes no value and stores nothing. What it does, if anything, follows
// from its having been given.
func noted() value { return plain(func() {}) }

// assign takes no value, and stores one.
func assign[T any](p *T, v T) value { return plain(func() { *p = v }) }

// refused is an option of grep's that kmpgrep cannot honour, with any value or none.
func refused(spellings, wayOut string) flag {
	refuse := func() error { return errors.New(wayOut) }
	return flag{spellings: spellings, value: value{bare: refuse, set: func(string) error { return refuse() }}}
}

// oneOf takes the words for the consecutive constants that begin at first.
func oneOf[T ~uint8](argument string, p *T, first T, words ...string) value {
	return value{argument: argument, choices: words, set: func(s string) error {
		i := slices.Index(words, s)
		if i < 0 {
			return fmt.Errorf("%q is not %s", s, alternatives(words))
		}
		*p = first + T(i)
		return nil
	}}
}

// alternatives joins words as "a, b or c".
func alternatives(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// when takes grep's other words for colour too, but only after an equals sign:
// as the next argument they could be the pattern.
func when(p *report.When, bare report.When) value {
	v := oneOf("WHEN", p, report.Auto, "auto", "always", "never")
	choose := v.set
	v.bare = func() error { *p = bare; return nil }
	v.set = func(s string) error {
		switch s {
		case "tty", "if-tty":
			s = "auto"
		case "yes", "force":
			s = "always"
		case "no", "none":
			s = "never"
		}
		return choose(s)
	}
	return v
}

func follow(p *Follow) value {
	v := oneOf("new", p, FollowNew, "new")
	v.bare = func() error { *p = FollowAll; return nil }
	return v
}

// number takes a whole number from least to most. An error that names the
// limit puts note after it.
func number[T int | int64](p *T, least, most T, note string) value {
	return value{argument: numberArgument, set: func(s string) error {
		n, err := strconv.ParseInt(s, 10, 64)
		n = min(n, maxCount)
		switch {
		case errors.Is(err, strconv.ErrSyntax):
			return fmt.Errorf("%q is not a whole number", s)
		case n < int64(least):
			return fmt.Errorf("%s is too small: the least is %d", s, least)
		case n > int64(most):
			return fmt.Errorf("%s is over the limit of %d%s", s, most, note)
		}
		*p = T(n)
		return nil
	}}
}

func source(argument string, list *[]patterns.Source, isFile bool) value {
	return value{argument: argument, set: func(s string) error {
		*list = append(*list, patterns.Source{Value: s, IsFile: isFile})
		return nil
	}}
}

func character(p *string) value {
	return value{argument: "CHAR", set: func(s string) error {
		if utf8.RuneCountInString(s) != 1 {
			return fmt.Errorf("the wildcard must be one character, not %q", s)
		}
		*p = s
		return nil
	}}
}

func path(p *string) value {
	return value{argument: fileArgument, set: func(s string) error {
		if *p = s; s == "" {
			return errNoName
		}
		return nil
	}}
}

func texts(argument string, list *[]string) value {
	return value{argument: argument, set: func(s string) error {
		if *list = append(*list, s); s == "" && argument == fileArgument {
			return errNoName
		}
		return nil
	}}
}

func encoding(p *string) value {
	return value{argument: "LABEL", set: func(s string) error {
		_, err := decode.LookupEncoding(s)
		*p = s
		return err
	}}
}

func duration(p *time.Duration) value {
	return value{argument: "DURATION", set: func(s string) error {
		d, err := time.ParseDuration(s)
		if err != nil || d <= 0 {
			return fmt.Errorf("%q is not a time above zero with its unit, such as 500ms, 30s or 5m", s)
		}
		*p = d
		return nil
	}}
}

func size(p *int64) value {
	return value{argument: "SIZE", set: func(s string) error {
		for _, group := range strings.Split(s, ",")[1:] {
			if len(group)-len(strings.TrimLeft(group, "0123456789")) != 3 {
				return fmt.Errorf("%q is ambiguous: write a decimal point, as in 1.5GB, or no comma", s)
			}
		}
		n, ok := units.ParseSize(s)
		if !ok || n == 0 {
			return fmt.Errorf("%q is not a size above zero, such as 64MiB or 2GB", s)
		}
		*p = n
		return nil
	}}
}

func fraction(part, parts *int) value {
	return value{argument: "I/K", set: func(s string) error {
		above, below, _ := strings.Cut(s, "/")
		i, errPart := strconv.Atoi(above)
		k, errParts := strconv.Atoi(below)
		if errPart != nil || errParts != nil || i < 1 || i > k {
			return fmt.Errorf("%q is not I/K with I from 1 to K, such as 2/8", s)
		}
		*part, *parts = i, k
		return nil
	}}
}
