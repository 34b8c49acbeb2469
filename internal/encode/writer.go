// Package encode writes results to a file, compressed if its name asks for that.
//
// The text is cut into chunks that are compressed apart, as gzip members or
// zstd frames. So any number of cores can work on it in little memory, and all
// that has been flushed can be read even if the file is never finished.
package encode

import (
	"errors"
	"io"
	"path/filepath"
	"strings"
	"sync"
)

const (
	// chunkSize is whole BGZF blocks, and enough that zstd loses little.
	chunkSize = 4 * blockTextSize

	// ThreadBytes is about the most memory that each thread of a Writer takes.
	ThreadBytes = 2 << 20
)

var errClosed = errors.New("write to a closed file")

// A format is a kind of compressed file.
type format struct {
	newCompressor func() (compressor, error)
	ending        string // an empty member, which also makes a file of no text valid
}

// A compressor appends text to dst as one or more whole members.
type compressor func(dst, text []byte) ([]byte, error)

func formatOf(name string) *format {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".gz":
		return &format{newBGZF, bgzfEnding}
	case ".zst":
		return &format{newZstd, zstdEnding}
	}
	return nil
}

// IsCompressed reports whether a Writer for the named file compresses.
func IsCompressed(name string) bool { return formatOf(name) != nil }

// A Writer compresses on other goroutines, but writes only during its own
// calls. After an error it writes nothing, and every call returns that error.
type Writer struct {
	w           io.Writer
	format      *format         // nil for plain text
	compressors chan compressor // one for each thread; nil until it is needed
	chunks      []chunk         // a ring, in which the oldest follows the current
	current     int
	err         error
}

// A chunk is being filled, or compressed, or waits to be written.
type chunk struct {
	text, stored []byte
	err          error
	compressing  sync.WaitGroup
}

// NewWriter returns a Writer to w, which is the named file. For a name that ends
// in .gz or .zst it compresses, on up to so many threads; otherwise it passes
// each write straight on.
func NewWriter(w io.Writer, name string, threads int) *Writer {
	f := formatOf(name)
	if f == nil {
		return &Writer{w: w}
	}
	threads = max(threads, 1)
	compressors := make(chan compressor, threads)
	for range threads {
		compressors <- nil
	}
	return &Writer{w: w, format: f, compressors: compressors, chunks: make([]chunk, threads+1)}
}

func (w *Writer) Write(p []byte) (n int, err error) {
	if w.format == nil {
		n = w.put(p)
		return n, w.err
	}
	for n < len(p) && w.err == nil {
		c := &w.chunks[w.current]
		if c.text == nil {
			c.text = make([]byte, 0, chunkSize)
		}
		room := min(len(p)-n, chunkSize-len(c.text))
		c.text = append(c.text, p[n:n+room]...)
		if n += room; len(c.text) == chunkSize {
			w.advance()
		}
	}
	return n, w.err
}

// advance starts to compress the current chunk, and writes the oldest, which
// takes its place.
func (w *Writer) advance() {
	if c := &w.chunks[w.current]; len(c.text) > 0 && w.err == nil {
		c.compressing.Go(func() { c.err = w.compress(c) })
	}
	w.current = (w.current + 1) % len(w.chunks)
	c := &w.chunks[w.current]
	c.compressing.Wait()
	if w.err == nil {
		w.err = c.err
	}
	w.put(c.stored)
	c.text, c.stored = c.text[:0], c.stored[:0]
}

func (w *Writer) compress(c *chunk) (err error) {
	compress := <-w.compressors
	defer func() { w.compressors <- compress }()
	if compress == nil {
		if compress, err = w.format.newCompressor(); err != nil {
			return err
		}
	}
	c.stored, err = compress(c.stored, c.text)
	return err
}

func (w *Writer) put(p []byte) (n int) {
	if w.err != nil || len(p) == 0 {
		return 0
	}
	if n, w.err = w.w.Write(p); w.err == nil && n < len(p) {
		w.err = io.ErrShortWrite
	}
	return n
}

// Flush writes all the text so far, so that a reader can have it. Each costs
// some compression, so it is for when the input has to be waited for.
func (w *Writer) Flush() error {
	for range w.chunks {
		w.advance()
	}
	return w.err
}

// Close writes the rest and ends the file. It leaves no goroutine running, and
// does not close the underlying writer.
func (w *Writer) Close() error {
	if w.err == errClosed {
		return nil
	}
	if w.Flush() == nil && w.format != nil {
		w.put([]byte(w.format.ending))
	}
	if w.err != nil {
		return w.err
	}
	w.err = errClosed
	return nil
}
