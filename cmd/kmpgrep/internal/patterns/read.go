package patterns

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/units"
	"github.com/kmpgrep/kmpgrep/stream"
)

// bufferSize is as much as fastx.Detect may look at.
const bufferSize = 64 << 10

// A Form says what a pattern file lists.
type Form uint8

const (
	// Patterns stand one on a line, or are FASTA.
	Patterns Form = iota
	// Names are the first word of each line, less a leading '@' or '>'.
	Names
	// Lines are taken whole, even if they look like FASTA.
	Lines
)

// Options say how a pattern file is read.
type Options struct {
	Form Form

	// Encoding is the label for a list that has no BOM and is not UTF-8. Without
	// one, such a list is taken as bytes.
	Encoding string

	// Sequences says that a sequence option was given, so a leading '>' is
	// enough to make the list FASTA.
	Sequences bool

	// MaxMemory, unless zero, bounds [List.Size].
	MaxMemory int64
}

// A MemoryError says that a list does not fit in its memory.
type MemoryError struct {
	Need int64 // it needs at least this many bytes
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the patterns need at least %s: raise --max-memory", units.Size(e.Need))
}

// Read appends the patterns in file, which is open as [stream.Text] with no
// encoding, and goes by path in messages. An error leaves the list as it was, and
// does not name the file.
func (l *List) Read(file *stream.Input, path string, opt Options) error {
	content, err := file.Detect()
	if err != nil {
		return err
	}
	in := decode.NewReader(file, bufferSize)
	if head, _ := in.Peek(len(oleMagic)); isWorkbook(string(head)) {
		return errWorkbook
	}
	ld := loader{source: &source{path: path}, size: l.size, consumed: l.consumed, maxMemory: opt.MaxMemory}
	if !content.Transcoded {
		in, err = ld.toUTF8(in, opt.Encoding)
	} else if head, _ := in.Peek(len(utf32AsUTF16)); string(head) == utf32AsUTF16 {
		err = errUTF32
	}
	if err == nil {
		err = ld.load(in, opt)
	}
	if tooLarge, ok := errors.AsType[*MemoryError](err); ok {
		// Count the unread rest too, or the figure would only echo the limit.
		rest, _ := in.Discard(maxFiles)
		return &MemoryError{tooLarge.Need + int64(rest)}
	}
	if err != nil {
		return err
	}
	l.append(ld.source)
	l.size, l.consumed = ld.size, ld.consumed
	return nil
}

// Excel's workbooks are zip archives, and before 2007 were OLE files.
const (
	zipMagic = "PK\x03\x04"
	oleMagic = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00"
)

var errWorkbook = errors.New("this is a workbook or an archive, not a list: save it as CSV, or unpack it")

// isWorkbook judges a file by its start. A magic number on a line of its own is
// a pattern.
func isWorkbook(head string) bool {
	rest, isZip := strings.CutPrefix(head, zipMagic)
	return head == oleMagic || isZip && (strings.IndexAny(rest, "\r\n") != 0 || strings.Contains(rest, "\x00"))
}
