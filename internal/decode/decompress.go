package decode

import (
	"bufio"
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
)

// Options adjust Decompress.
type Options struct {
	// MaxMemory bounds the decompressor's window or dictionary. Zero means 1 GiB.
	MaxMemory int64

	// Reserve, if not nil, is asked for the bytes of the window and the buffers
	// before they are taken. It may wait, or refuse with an error, which comes
	// back as it is. It gets the negative when they are given back: at Close, and
	// before it is asked for more, for a later member. That may be on the
	// goroutine of Background.
	Reserve func(bytes int64) error

	// Warn, if not nil, is told of data that is whole but suspect. It is
	// called from Read, on the caller's goroutine.
	Warn func(message string)

	// Background decompresses ahead of Read, in a goroutine. Close waits for a
	// read of the source or a Reserve that is in progress, so one that is
	// blocked must be made to return first.
	Background bool

	// Threads is how many goroutines Background may use for BGZF.
	Threads int
}

// A WindowError reports data that needs more memory than Options.MaxMemory.
type WindowError struct {
	Format string // "zstd", "xz" or "lz4"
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
	open       func(*archive) (content, error)
}

// A content reads the text of an archive.
type content interface {
	io.Reader
	// release ends its goroutines and gives up its memory for reuse.
	release()
}

var (
	gzipFormat = &format{"gzip", []signature{{"\x1f\x8b\x08", "\x1f\x8b\x08"}}, openGzip}
	zstdFormat = &format{"zstd", []signature{{"\x28\xb5\x2f\xfd", "\x28\xb5\x2f\xfd"}, skippableFrame}, openZstd}
	lz4Format  = &format{"lz4", []signature{{lz4Magic, lz4Magic}, {lz4LegacyMagic, lz4LegacyMagic}, skippableFrame}, openLz4}

	formats = []*format{gzipFormat, zstdFormat, lz4Format,
		{"bzip2", []signature{
			{"BZh11AY&SY", "BZh91AY&SY"},
			{"BZh1\x17rE8P\x90", "BZh9\x17rE8P\x90"}, // an empty stream
		}, openBzip2},
		{"xz", []signature{{xzMagic, xzMagic}}, openXz},
	}
)

func (f *format) begins(r *bufio.Reader) bool {
	return slices.ContainsFunc(f.signatures, func(s signature) bool { return s.begins(r) })
}

// firstBytes are those that begin a signature. They settle nearly every file.
var firstBytes = func() (first [256]bool) {
	for _, f := range formats {
		for _, s := range f.signatures {
			for c := int(s.low[0]); c <= int(s.high[0]); c++ {
				first[c] = true
			}
		}
	}
	return first
}()

// formatOf returns the format that r begins in, or nil.
func formatOf(r *bufio.Reader) *format {
	if first, err := r.Peek(1); err != nil || !firstBytes[first[0]] {
		return nil
	}
	for _, f := range formats {
		if f.begins(r) {
			return f
		}
	}
	return nil
}

// Decompress returns the decompressed content of r, which should come from
// NewReader, if it begins as gzip, zstd, lz4, bzip2 or xz data does. Otherwise
// it returns nil, nil and has consumed nothing.
//
// An error of r comes back as it is. The result must be closed, which lets the
// next one use its memory, and does not close r.
func Decompress(r *bufio.Reader, opt Options) (io.ReadCloser, error) {
	f := formatOf(r)
	if f == nil {
		return nil, nil
	}
	in := newArchive(r, f, opt)
	text, err := open(in, r, opt)
	if err != nil {
		err = in.explain(err)
		in.release()
		return nil, err
	}
	return &decompressor{in: in, text: text, warn: opt.Warn}, nil
}

// open stacks the readers of in, whose source is r.
func open(in *archive, r *bufio.Reader, opt Options) (content, error) {
	if err := in.passSkippableFrames(); err != nil {
		return nil, err
	}
	threaded := opt.Background && opt.Threads > 1 && in.format == gzipFormat && beginsBlock(r)
	ahead := opt.Background && !threaded
	if threaded {
		in.lease.buffers += int64(opt.Threads) * bgzfThreadSize
	} else if ahead {
		in.lease.buffers += aheadBuffers * aheadBufferSize
	}
	raw, err := in.format.open(in)
	if err != nil {
		return nil, err
	}
	var text content = explained{raw, in}
	if ahead {
		text = startReadAhead(text, &in.source, r)
	}
	members, isGzip := raw.(*gzipReader)
	if isGzip {
		text = &gzipChecker{members: text}
	}
	if threaded {
		blocks := startBlocks(r, opt.Threads)
		in.source.r = storedRest{blocks}
		text = &bgzfReader{blocks: blocks, rest: text, unmarked: &members.unmarked}
	}
	return text, nil
}

// A decompressor makes the end of a content final.
type decompressor struct {
	in   *archive
	text content // nil once closed
	warn func(message string)
	err  error
}

func (d *decompressor) Read(p []byte) (n int, err error) {
	if d.err != nil || len(p) == 0 {
		return 0, d.err
	}
	if n, d.err = d.text.Read(p); d.err == errNoEndMarker {
		if d.warn != nil {
			d.warn(d.err.Error())
		}
		d.err = io.EOF
	}
	return n, d.err
}

func (d *decompressor) Close() error {
	if d.text != nil {
		d.text.release()
		d.in.release()
	}
	*d = decompressor{err: errClosed}
	return nil
}

var errClosed = errors.New("read from a closed decoder")
