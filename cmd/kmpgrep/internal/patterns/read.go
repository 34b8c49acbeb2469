package patterns

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/kmpgrep/kmpgrep/internal/decode"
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

	// Encoding is that of a list that has no BOM and is not UTF-8. If it is
	// UTF-8 itself, such a list is taken as bytes.
	Encoding decode.Encoding

	// Sequences says that a sequence option was given, so a leading '>' is
	// enough to make the list FASTA.
	Sequences bool

	// MaxMemory, unless zero, bounds [List.Size] and a decompressor's window.
	MaxMemory int64
}

// A memoryError is the number of bytes needed, which is over the limit.
type memoryError int64

func (need memoryError) Error() string {
	return fmt.Sprintf("the patterns need at least %s: raise --max-memory", humanize.IBytes(uint64(need)))
}

// Read appends the patterns in r, which is the file at path: one a line, or
// FASTA. It may be compressed. An error leaves the list as it was, and does not
// name the file.
func (l *List) Read(r io.Reader, path string, opt Options) error {
	in := decode.NewReader(r, bufferSize)
	content, err := decode.Decompress(in, decode.Options{MaxMemory: opt.MaxMemory})
	if err != nil {
		return err
	}
	if content != nil {
		defer func() { _ = content.Close() }() // every fault shows in a read
		in = decode.NewReader(content, bufferSize)
	}

	if head, _ := in.Peek(len(oleMagic)); isWorkbook(string(head)) {
		return errWorkbook
	}
	ld := loader{source: &source{path: path}, size: l.size, consumed: l.consumed, maxMemory: opt.MaxMemory}
	in, err = ld.toUTF8(in, opt.Encoding)
	if err == nil {
		err = ld.load(in, opt)
	}
	if need, ok := errors.AsType[memoryError](err); ok {
		// Count the unread rest too, or the figure would only echo the limit.
		rest, _ := in.Discard(maxFiles)
		return need + memoryError(rest)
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
