package stream

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"

	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/source"
)

// A Format is what an input holds.
type Format uint8

const (
	// Auto tells FASTA and FASTQ from text by the first 64 KiB.
	Auto Format = iota
	// Text is anything that is not sequences.
	Text
	// Raw is bytes that are neither decompressed nor decoded.
	Raw
	// FASTA is records of a '>' header and a sequence.
	FASTA
	// FASTQ is records of an '@' header, a sequence, a '+' line and a quality.
	FASTQ
)

// InputOptions say how an [Input] is read. The zero value suits most files.
type InputOptions struct {
	Format Format

	// ExpectSequences lets a first '>' or '@' alone decide an Auto format, as a
	// usual extension of a file that is opened by name does.
	ExpectSequences bool

	// Encoding is the label, such as "utf-16le" or "windows-1251", of a text
	// without a byte order mark. The default is UTF-8.
	Encoding string

	// MaxMemory bounds a decompressor's window. Zero means 1 GiB.
	MaxMemory int64

	// Reserve, unless nil, is asked for the bytes that a decompressor is about to
	// take, and is told the negative when they are free again. It may wait, or
	// refuse with an error, so that several inputs can share a limit.
	Reserve func(bytes int64) error

	// Threads bounds the goroutines that decompress. With 1 that is done within
	// each read; 0 lets it run beside the search where that pays.
	Threads int

	// ReadAhead has up to 1 MiB of a stream read before it is asked for. So one
	// program can fill the two pipes of [Scanner.Pairs] at an uneven pace.
	ReadAhead bool

	// Warn, unless nil, is told of data that is whole but suspect.
	Warn func(message string)
}

// An Input is one text after another, each as it is searched: decompressed if it
// is gzip, zstd, bzip2, xz or lz4, and then in UTF-8. It keeps its buffers from
// one to the next. The zero value is ready for Open or Reset. A text may be
// either searched once or read.
//
// An Input is not safe for concurrent use, and must not be copied.
type Input struct {
	opt  InputOptions
	file source.File

	label    string          // the Encoding last looked up
	labelled decode.Encoding // what it names

	// The text passes through as many of these as it needs, and is read from the
	// last. Raw input needs none.
	stored, decompressed, transcoded stage
	decompressor, transcoder         io.Reader
	encoding                         decode.Encoding
	text                             *stage // nil until the first read
	head                             head

	format Format // Auto until it is detected
	err    error  // why there is no text
	begun  bool   // the text has been read or searched

	resumption
}

// A Content describes the text of an [Input].
type Content struct {
	Format     Format // never Auto
	Compressed bool
	Transcoded bool // it is not stored in UTF-8
}

// Open closes the present text, if there is one, and opens the file at path. It
// reads nothing yet. Once ctx has ended, Open and every search return its cause,
// even if they are waiting for input.
func (in *Input) Open(ctx context.Context, path string, opt InputOptions) error {
	opt.ExpectSequences = opt.ExpectSequences || opt.Format == Auto && fastx.HasExtension(path)
	if in.err = in.begin(opt); in.err == nil {
		in.err = in.file.Open(ctx, path)
	}
	return in.opened()
}

// Reset is [Input.Open] for the rest of r, which it does not close.
//
// A regular file, a [bytes.Reader] or an [io.SectionReader] is read by its
// offsets. Close leaves it at its end, or after the last selected line if
// [Options.Limit] ended the search. Any other reader may be left in a Read, on
// another goroutine, by a search that has threads or is cancelled.
func (in *Input) Reset(ctx context.Context, r io.Reader, opt InputOptions) error {
	if in.err = in.begin(opt); in.err == nil {
		in.err = in.file.Reset(ctx, r)
	}
	return in.opened()
}

func (in *Input) opened() error {
	if in.err == nil && in.opt.ReadAhead {
		in.file.ReadAhead()
	}
	return in.err
}

func (in *Input) begin(opt InputOptions) error {
	in.Close()
	if opt.Format > FASTQ {
		return errors.New("unknown format")
	}
	in.opt, in.format = opt, opt.Format
	if opt.Encoding == in.label {
		return nil
	}
	var encoding decode.Encoding
	if opt.Encoding != "" {
		var err error
		if encoding, err = decode.LookupEncoding(opt.Encoding); err != nil {
			return err
		}
	}
	in.label, in.labelled = opt.Encoding, encoding
	return nil
}

// Close releases the file and its decoders. Their faults have all come from
// reading, so there is none to return.
func (in *Input) Close() {
	in.file.Interrupt()
	release(&in.transcoder)
	release(&in.decompressor)
	if in.text != nil {
		in.file.Leave(in.rest)
	}
	in.file.Close()
	in.text, in.encoding, in.err, in.begun = nil, decode.Encoding{}, nil, false
	in.resumption = resumption{rest: source.NoEnd}
	in.head.reset()
}

// release gives back the memory of a decoder, if there is one.
func release(decoder *io.Reader) {
	if closer, ok := (*decoder).(io.Closer); ok {
		_ = closer.Close() // its faults came from Read
	}
	*decoder = nil
}

// Size returns how many bytes the file held when it was opened, or -1 for a
// stream.
func (in *Input) Size() int64 {
	switch {
	case in.file.Seekable():
		return in.file.Size()
	case in.file.Regular():
		return 0
	}
	return -1
}

// SameFile reports whether info describes the file that is open.
func (in *Input) SameFile(info fs.FileInfo) bool { return in.file.Is(info) }

// Detect describes the text. It waits for input only while more of it could
// change the answer. A read that fails is taken for the end, and its error
// comes from the search, in its place.
func (in *Input) Detect() (Content, error) {
	if err := in.decode(); err != nil {
		return Content{}, err
	}
	if in.format == Auto {
		switch fastx.Detect(in.text.buffer, in.opt.ExpectSequences) {
		case fastx.FASTA:
			in.format = FASTA
		case fastx.FASTQ:
			in.format = FASTQ
		default:
			in.format = Text
		}
	}
	return Content{in.format, in.decompressor != nil, in.transcoder != nil}, nil
}

// Head returns what has been read of the first 64 KiB of the text, and whether
// no more of them will come. Of a regular file, [Input.Detect] reads them all.
// The error is that of a read which cut them short. Raw input has a head only
// if it is a regular file.
func (in *Input) Head() (head []byte, whole bool, err error) { return in.head.get() }

// Read reads the text.
func (in *Input) Read(p []byte) (int, error) {
	if err := in.decode(); err != nil {
		return 0, err
	}
	in.begun = true
	return in.text.read(p)
}

var errBegun = errors.New("the input has been read or searched already: open it again")

// prepare readies the text for its one search, whose offsets count from the start.
func (in *Input) prepare() error {
	if in.begun {
		return errBegun
	}
	return in.decode()
}

// decode stacks the decoders, unless that is done. From a stream it waits only
// while the first bytes could begin a magic number or a BOM.
func (in *Input) decode() error {
	if in.text != nil || in.err != nil {
		return in.err
	}
	if !in.file.IsOpen() {
		return fs.ErrClosed
	}
	text := in.stored.reset(&in.file)
	if in.opt.Format == Raw {
		if in.text = text; in.file.Seekable() {
			text.keepHead(&in.head, true)
		}
		return nil
	}
	if decode.IsCompressed(text.buffered()) {
		if in.decompressor, in.err = in.decompress(); in.err != nil {
			return in.err
		}
		text = in.decompressed.reset(in.decompressor)
	}
	in.encoding = decode.DetectEncoding(text.buffered(), in.labelled)
	in.transcode(text)
	in.text.keepHead(&in.head, in.file.Regular())
	return nil
}

// backgroundSize is the smallest file that takes longer to decompress than a
// goroutine and its buffers take to set up.
const backgroundSize = 1 << 20

func (in *Input) decompress() (io.Reader, error) {
	opt := decode.Options{MaxMemory: in.opt.MaxMemory, Reserve: in.opt.Reserve, Warn: in.opt.Warn}
	small := in.file.Seekable() && in.file.Size() < backgroundSize
	if in.opt.Threads > 0 || !small {
		opt.Threads = cmp.Or(in.opt.Threads, defaultThreads())
	}
	if opt.Background = opt.Threads > 1; opt.Background {
		in.file.AllowInterrupt()
	}
	decompressor, err := decode.Decompress(in.stored.buffered(), opt)
	if err != nil {
		return nil, err
	}
	return decompressor, nil
}

// transcode makes the text the UTF-8 of what a stage gives.
func (in *Input) transcode(text *stage) {
	release(&in.transcoder)
	if in.text = text; !in.encoding.IsUTF8() {
		in.transcoder = in.encoding.Reader(text.buffered())
		in.text = in.transcoded.reset(in.transcoder)
	}
}

// plain reports whether the file holds the text at offsets that can be sought.
func (in *Input) plain() bool { return in.file.Seekable() && in.decompressor == nil }

// narrow makes the text that of the bytes [from, to) of a plain file.
func (in *Input) narrow(from, to int64) {
	in.file.Narrow(from, to)
	in.begun = false
	in.transcode(in.stored.reset(&in.file))
}
