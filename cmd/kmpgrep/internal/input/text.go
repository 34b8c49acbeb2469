package input

import (
	"bufio"
	"io"

	"github.com/kmpgrep/kmpgrep/internal/decode"
)

const (
	// bufferSize is how much FASTA or FASTQ is parsed at a time: more would save
	// few system calls. The larger reads of plain text pass the buffer by.
	bufferSize = 128 << 10
	// headSize is as much as is looked at to explain why nothing matched.
	headSize = 64 << 10
)

// Options say how a [File] is decoded.
type Options struct {
	// Raw leaves the bytes as they are.
	Raw bool
	// Encoding is that of a text without a BOM.
	Encoding decode.Encoding
	// Decompress is for the decompressor, if there is one.
	Decompress decode.Options
}

// A Text is the content of a [File], decompressed and in UTF-8.
type Text struct {
	*bufio.Reader
	File       *File
	Encoding   decode.Encoding
	Compressed bool

	head         *sample
	decompressor io.Closer
}

// Decode returns the content of f. It waits for input only while the first
// bytes could begin a magic number or a BOM. Closing the Text closes f, and so
// does an error.
func Decode(f *File, opt Options) (*Text, error) {
	t := &Text{File: f}
	t.readFrom(f)
	if opt.Raw {
		return t, nil
	}
	if t.Compressed = decode.IsCompressed(t.Reader); t.Compressed {
		if opt.Decompress.Background {
			f.AllowInterrupt()
		}
		content, err := decode.Decompress(t.Reader, opt.Decompress)
		if err != nil {
			f.Close()
			return nil, err
		}
		t.decompressor = content
		t.readFrom(content)
	}
	t.Encoding = decode.DetectEncoding(t.Reader, opt.Encoding)
	t.transcode()
	return t, nil
}

func (t *Text) readFrom(r io.Reader) {
	t.head = &sample{r: r}
	t.Reader = decode.NewReader(t.head, bufferSize)
}

func (t *Text) transcode() {
	if !t.Encoding.IsUTF8() {
		t.Reader = decode.NewReader(t.Encoding.Reader(t.Reader), bufferSize)
	}
}

// Part returns the text of the bytes [from, to) of a plain file's section. It
// needs no closing, and lasts as long as t.
func (t *Text) Part(from, to int64) *Text {
	section := io.NewSectionReader(t.File.Section, from, to-from)
	part := &Text{Encoding: t.Encoding, File: &File{Section: section, r: section, ctx: t.File.ctx, cancel: func() {}}}
	part.readFrom(part.File)
	part.transcode()
	return part
}

// At returns the text by its offsets, or nil unless a file holds it as it is.
func (t *Text) At() io.ReaderAt {
	if t.File.Section == nil || t.Compressed || !t.Encoding.IsUTF8() {
		return nil
	}
	return t.File.Section
}

// Measure returns the function that counts the input's own bytes in a piece of
// the text, or nil if they are the same.
func (t *Text) Measure() func([]byte) int {
	if t.Encoding.IsUTF8() {
		return nil
	}
	return t.Encoding.SourceLen
}

// Share returns how much of the file is done once so many bytes of the text are
// read, from 0 to 1. It is negative if the size is not known.
func (t *Text) Share(read int64) float64 {
	if t.File.Section == nil {
		return -1
	}
	if t.At() == nil {
		read = t.File.consumed.Load()
	}
	return min(float64(read)/float64(max(t.File.Section.Size(), 1)), 1)
}

// Head returns the first bytes that were read, decompressed but not transcoded.
func (t *Text) Head() []byte { return t.head.data }

// Fault returns the error that a read has met, if that is not the end.
func (t *Text) Fault() error { return t.head.fault }

// Verify reads a compressed text to its end, where the checksum is.
func (t *Text) Verify() (err error) {
	if t.Compressed {
		_, err = t.WriteTo(io.Discard)
	}
	return err
}

// Close releases the decompressor and the file.
func (t *Text) Close() {
	t.File.Interrupt()
	if t.decompressor != nil {
		_ = t.decompressor.Close() // its faults came from Read
	}
	t.File.Close()
}

// A sample remembers the start of what is read through it, and any fault.
type sample struct {
	r     io.Reader
	data  []byte
	fault error
}

func (s *sample) Read(p []byte) (int, error) {
	n, err := s.r.Read(p)
	s.data = append(s.data, p[:min(n, headSize-len(s.data))]...)
	if err != io.EOF {
		s.fault = err
	}
	return n, err
}
