// Package task reads the classical problems as online judges state them, and
// writes their answers. Each is solved as an ordinary search.
package task

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxPatternBytes bounds all the patterns of a set together.
const maxPatternBytes = 256 << 20

// A Kind is a classical problem whose statement is the input.
type Kind uint8

// The kinds.
const (
	Find Kind = iota + 1
	Rotation
	Set
	Wildcard
)

// A Problem is a search, and the form of its answer.
type Problem struct {
	Patterns []string
	Wildcard string
	Text     io.Reader

	kind        Kind
	patternLine int    // where the first pattern stands, or 0
	rest        *lines // what follows the text, if that must be checked
	found       bool
	vacuous     bool // two empty texts, which need no search to be rotations
}

// Read reads a problem up to its text, or to its end where patterns follow the
// text. It holds no more than maxMemory bytes of it.
func Read(kind Kind, r *bufio.Reader, maxMemory int64) (*Problem, error) {
	p := &Problem{kind: kind}
	in := newLines(r, maxMemory)
	var err error
	switch kind {
	case Find:
		err = p.readFind(in)
	case Rotation:
		err = p.readRotation(in)
	case Set:
		err = p.readSet(in)
	default:
		err = p.readWildcard(in)
	}
	return p, err
}

func (p *Problem) readFind(in *lines) (err error) {
	if err := p.readPattern(in, "the pattern"); err != nil {
		return err
	}
	p.rest = in
	p.Text, err = in.stream("the text")
	return err
}

func (p *Problem) readRotation(in *lines) error {
	a, err := in.hold("the text A")
	if err != nil {
		return err
	}
	b, err := in.hold("the text B")
	if err != nil {
		return err
	}
	p.setRotation(a, b)
	return checkThreads(in)
}

func (p *Problem) readSet(in *lines) error {
	if err := p.readText(in); err != nil {
		return err
	}
	line, err := in.hold("the number of patterns")
	if err != nil {
		return err
	}
	count, err := strconv.ParseUint(strings.TrimSpace(line), 10, 63)
	if err != nil {
		return in.unexpected("the number of patterns", line)
	}
	what, total := fmt.Sprintf("a pattern, as line 2 announced %d", count), 0
	for i := range count {
		if err := p.readPattern(in, what); err != nil {
			return err
		}
		if total += len(p.Patterns[i]) + 1; total > maxPatternBytes {
			return errors.New("the patterns are larger than the limit of 256 MiB")
		}
	}
	return nil
}

func (p *Problem) readWildcard(in *lines) error {
	if err := p.readText(in); err != nil {
		return err
	}
	if err := p.readPattern(in, "the pattern"); err != nil {
		return err
	}
	line, err := in.hold("the wildcard character")
	if err != nil {
		return err
	}
	if p.Wildcard = line; utf8.RuneCountInString(line) != 1 { // it may itself be a blank
		p.Wildcard = strings.TrimSpace(line)
	}
	if utf8.RuneCountInString(p.Wildcard) != 1 {
		return in.unexpected("one wildcard character", line)
	}
	return nil
}

func (p *Problem) readText(in *lines) error {
	text, err := in.hold("the text")
	p.Text = strings.NewReader(text)
	return err
}

func (p *Problem) readPattern(in *lines, what string) error {
	pattern, err := in.hold(what)
	if err != nil {
		return err
	}
	if pattern == "" {
		return fmt.Errorf("line %d is empty: expected %s", in.number, what)
	}
	if p.Patterns = append(p.Patterns, pattern); len(p.Patterns) == 1 {
		p.patternLine = in.number
	}
	return nil
}

// Origin says for an error message where pattern i stands.
func (p *Problem) Origin(i int) string {
	if p.patternLine == 0 {
		return ""
	}
	return fmt.Sprintf("line %d", p.patternLine+i)
}

// CheckRest checks what follows a streamed text, once that has been read.
func (p *Problem) CheckRest() error {
	if p.rest == nil {
		return nil
	}
	return checkThreads(p.rest)
}

// checkThreads checks the number of threads that some judges put after the
// text. It cannot change the answer.
func checkThreads(in *lines) error {
	const what = "a number of threads, or nothing"
	line, err := in.hold(what)
	if _, missing := errors.AsType[*missingError](err); missing {
		return nil
	} else if err != nil {
		return err
	}
	if digits := strings.TrimSpace(line); digits != "" {
		if n, err := strconv.ParseUint(digits, 10, 64); err != nil || n == 0 {
			return in.unexpected(what, line)
		}
	}
	return nil
}
