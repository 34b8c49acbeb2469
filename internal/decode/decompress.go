package decode

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

const (
	defaultMaxMemory = 1 << 30

	// largestWindow is the most that zstd or xz will write, or on a 32-bit
	// machine the most that can be allocated.
	largestWindow = min(1<<31, math.MaxInt/2+1)

	// compressedBufferSize holds the longest extra field of a gzip header, and
	// makes reads rare: before each, a background decompressor wakes its reader.
	compressedBufferSize = 256 << 10
)

// Options adjust Decompress.
type Options struct {
	// MaxMemory bounds the decompressor's window or dictionary. Zero means 1 GiB.
	MaxMemory int64

	// Warn, if not nil, is told of data that is whole but suspect. It is
	// called from Read, on the caller's goroutine.
	Warn func(message string)

	// Background decompresses ahead of Read, in a goroutine. Close waits for
	// that goroutine, so a read of the source that is blocked must be made to
	// return first.
	Background bool
}

// A WindowError reports data that needs more memory than Options.MaxMemory.
type WindowError struct {
	Format string // "zstd" or "xz"
	Need   uint64 // the window's size in bytes, or 0 if it is not known
}

func (e *WindowError) Error() string {
	if e.Need == 0 {
		return e.Format + " data needs a larger window than --max-memory allows"
	}
	mebibytes := (e.Need-1)>>20 + 1 // rounded up, so that the figure is enough
	if e.Need > largestWindow {
		return fmt.Sprintf("%s data needs a window of %d MiB, which is more than is supported", e.Format, mebibytes)
	}
	return fmt.Sprintf("%s data needs a window of %d MiB: raise --max-memory", e.Format, mebibytes)
}

// A format is a kind of compressed file: one or more members, end to end.
type format struct {
	name       string
	signatures []signature // a member begins with one of these
	open       func(*archive) (io.Reader, error)
}

var formats = []format{
	{"gzip", []signature{{"\x1f\x8b\x08", "\x1f\x8b\x08"}}, openGzip},
	{"zstd", []signature{
		{"\x28\xb5\x2f\xfd", "\x28\xb5\x2f\xfd"},
		{"\x50\x2a\x4d\x18", "\x5f\x2a\x4d\x18"}, // a skippable frame
	}, openZstd},
	{"bzip2", []signature{
		{"BZh11AY&SY", "BZh91AY&SY"},
		{"BZh1\x17rE8P\x90", "BZh9\x17rE8P\x90"}, // an empty stream
	}, openBzip2},
	{"xz", []signature{{"\xfd7zXZ\x00", "\xfd7zXZ\x00"}}, openXz},
}

func (f format) begins(r *bufio.Reader) bool {
	return slices.ContainsFunc(f.signatures, func(s signature) bool { return s.begins(r) })
}

// Decompress returns the decompressed content of r, which should come from
// NewReader, if it begins as gzip, zstd, bzip2 or xz data does. Otherwise it
// returns nil, nil and has consumed nothing.
//
// An error of r comes back as it is. Closing the result does not close r.
func Decompress(r *bufio.Reader, opt Options) (io.ReadCloser, error) {
	i := slices.IndexFunc(formats, func(f format) bool { return f.begins(r) })
	if i < 0 {
		return nil, nil
	}
	in := &archive{
		format:    formats[i],
		maxWindow: uint64(min(cmp.Or(opt.MaxMemory, defaultMaxMemory), largestWindow)),
		source:    source{r: r},
	}
	in.Reader = bufio.NewReaderSize(&in.source, compressedBufferSize)
	content, err := in.format.open(in)
	if err != nil {
		return nil, in.explain(err)
	}
	d := &decompressor{in: in, content: io.NopCloser(content), warn: opt.Warn}
	if opt.Background {
		d.content = startReadAhead(content, &in.source)
	}
	return d, nil
}

// A decompressor puts the end of a format's reader into words.
type decompressor struct {
	in      *archive
	content io.ReadCloser
	warn    func(message string)
	err     error
}

func (d *decompressor) Read(p []byte) (int, error) {
	if d.err != nil || len(p) == 0 {
		return 0, d.err
	}
	n, err := d.content.Read(p)
	switch {
	case err == errNoEndMarker:
		if d.warn != nil {
			d.warn(err.Error())
		}
		d.err = io.EOF
	case err != nil:
		d.err = d.in.explain(err)
	}
	return n, d.err
}

func (d *decompressor) Close() error {
	d.err = errClosed
	return d.content.Close()
}

var errClosed = errors.New("read from a closed decompressor")
