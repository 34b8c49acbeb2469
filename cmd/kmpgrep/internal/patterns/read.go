package patterns

import (
	"errors"
	"fmt"
	"io"

	"github.com/dustin/go-humanize"

	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// bufferSize is as much as fastx.Detect may look at.
const bufferSize = 64 << 10

// Options say how a pattern file is read.
type Options struct {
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

	ld := loader{size: l.size, consumed: l.consumed, maxMemory: opt.MaxMemory}
	in, err = ld.toUTF8(in, opt.Encoding)
	if err == nil {
		err = ld.load(in, opt.Sequences || fastx.HasExtension(path))
	}
	if need, ok := errors.AsType[memoryError](err); ok {
		// Count the unread rest too, or the figure would only echo the limit.
		rest, _ := in.Discard(maxFiles)
		return need + memoryError(rest)
	}
	if err != nil {
		return err
	}
	l.addFile(path, &ld)
	return nil
}
