package task

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/kmpgrep/kmpgrep/internal/units"
)

const (
	// maxHeld bounds a line that must be held whole.
	maxHeld = 64 << 20
	// heldOverhead is what a short line takes beside its bytes.
	heldOverhead = 32
)

// A budget is the memory that held text may still take.
type budget struct {
	limit, left int64
	scratch     []byte
}

func allowance(limit int64) *budget {
	return &budget{limit: limit, left: limit, scratch: make([]byte, 32<<10)}
}

// readAll returns all that r has. What names it in an error.
func (b *budget) readAll(r io.Reader, what string) (string, error) {
	var text strings.Builder
	b.left -= heldOverhead
	for {
		n, err := r.Read(b.scratch)
		if text.Len()+n > maxHeld {
			return "", fmt.Errorf("%s is longer than the limit of 64 MiB", what)
		}
		if b.left -= int64(n); b.left < 0 {
			return "", fmt.Errorf("the problem needs more than %s of memory: raise --max-memory", units.Size(int64(b.limit)))
		}
		text.Grow(n) // which doubles, where a plain write would leave more garbage
		text.Write(b.scratch[:n])
		if err == io.EOF {
			return text.String(), nil
		} else if err != nil {
			return "", err
		}
	}
}

// lines reads a statement a line at a time. As a Reader it gives the current
// line, less its LF or CRLF.
type lines struct {
	r      *bufio.Reader
	budget *budget
	number int  // of the current line, from 1
	open   bool // it has not been read to its end
}

func newLines(r *bufio.Reader, maxMemory int64) *lines {
	skipBOM(r)
	return &lines{r: r, budget: allowance(maxMemory)}
}

func skipBOM(r *bufio.Reader) {
	if c, _, err := r.ReadRune(); err == nil && c != '\ufeff' {
		_ = r.UnreadRune() // cannot fail after ReadRune
	}
}

// A missingError says that the statement ended too soon.
type missingError struct {
	line int
	what string
}

func (e *missingError) Error() string {
	return fmt.Sprintf("line %d is missing: expected %s", e.line, e.what)
}

// stream moves to the next line, which should be what is named.
func (l *lines) stream(what string) (io.Reader, error) {
	l.number++
	if _, err := l.r.Peek(1); err == io.EOF {
		return nil, &missingError{l.number, what}
	} else if err != nil {
		return nil, err
	}
	l.open = true
	return l, nil
}

// hold returns the whole next line.
func (l *lines) hold(what string) (string, error) {
	if _, err := l.stream(what); err != nil {
		return "", err
	}
	return l.budget.readAll(l, fmt.Sprintf("line %d", l.number))
}

func (l *lines) unexpected(what, line string) error {
	return fmt.Errorf("line %d: expected %s, not %.40q", l.number, what, line)
}

func (l *lines) Read(p []byte) (int, error) {
	if !l.open {
		return 0, io.EOF
	}
	head, err := l.r.Peek(1)
	if err == nil && head[0] == '\r' { // only the next byte tells whether it ends the line
		if head, err = l.r.Peek(2); err == nil && head[1] != '\n' {
			_, _ = l.r.Discard(1)
			return copy(p, "\r"), nil
		}
	}
	if err != nil || head[len(head)-1] == '\n' {
		_, _ = l.r.Discard(len(head))
		if l.open = false; err == nil {
			err = io.EOF
		}
		return 0, err
	}
	text, _ := l.r.Peek(min(len(p), l.r.Buffered()))
	text, _, _ = bytes.Cut(text, []byte("\n"))
	return l.r.Discard(copy(p, bytes.TrimSuffix(text, []byte("\r"))))
}
