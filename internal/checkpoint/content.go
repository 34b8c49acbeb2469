package checkpoint

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"

	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/logfile"
)

// magicSize bytes tell whether a file is compressed.
const magicSize = 64

func isCompressed(f *os.File) bool {
	return decode.IsCompressed(decode.NewReader(io.NewSectionReader(f, 0, math.MaxInt64), magicSize))
}

// A content is the text of the file at a path, whether or not that is
// compressed. Each question opens the file anew, so no descriptor is held. Of a
// file that cannot be read, the answer is no: its search reports the cause.
type content struct {
	path       string
	decompress decode.Options
}

func (l *Ledger) content(path string) content { return content{path, l.Decompress} }

// read gives use the file, and its text if that is not the file's own bytes.
func (c content) read(use func(f *os.File, text io.Reader)) error {
	f, err := logfile.Open(c.path)
	if err != nil {
		return err
	}
	defer f.Close() //nolint:errcheck // it was only read
	text, err := decode.Decompress(decode.NewReader(f, magicSize), c.decompress)
	if err != nil { // it is compressed, but damaged or still being written
		text = io.NopCloser(bytes.NewReader(nil))
	}
	if text != nil {
		defer text.Close() //nolint:errcheck // its faults come from Read
	}
	use(f, text)
	return nil
}

// describe returns the mark of the file's first size bytes, and whether they
// are compressed. It returns [ErrChanged] if the file is gone or shorter.
func (c content) describe(size int64) (mark Mark, compressed bool, err error) {
	if err := c.read(func(f *os.File, text io.Reader) {
		mark, err = markAt(f, size)
		compressed = text != nil
	}); errors.Is(err, fs.ErrNotExist) {
		return Mark{}, false, ErrChanged
	}
	if err != nil {
		mark = Mark{}
	}
	return mark, compressed, err
}

// check returns [ErrChanged] unless the file, or its text, begins with the
// marked content. Any other error leaves the question open.
func (c content) check(m Mark) (err error) {
	if err := c.read(func(f *os.File, text io.Reader) {
		if err = m.check(f); err == ErrChanged && text != nil && bears(text, m) {
			err = nil
		}
	}); err != nil {
		return err
	}
	return err
}

func (c content) bears(m Mark) bool { return c.check(m) == nil }

// bears reads beyond the first window of text only if that matches.
func bears(text io.Reader, m Mark) bool {
	var w windowWriter
	if _, err := io.CopyN(&w, text, m.span()); err != nil || digestOf(w.head) != m.head {
		return false
	}
	_, err := io.CopyN(&w, text, m.length-m.span())
	return err == nil && w.mark() == m
}

// mark returns the mark of the whole text.
func (c content) mark() (m Mark, ok bool) {
	_ = c.read(func(f *os.File, text io.Reader) { // ok stays false
		var err error
		if text == nil {
			m, err = markOf(f)
		} else {
			var w windowWriter
			_, err = io.Copy(&w, text)
			m = w.mark()
		}
		ok = err == nil
	})
	return m, ok
}

// head returns the first window of the text.
func (c content) head() (head []byte) {
	_ = c.read(func(f *os.File, text io.Reader) { // the head stays empty
		if text == nil {
			text = io.NewSectionReader(f, 0, window)
		}
		head, _ = io.ReadAll(io.LimitReader(text, window)) // what precedes a fault will do
	})
	return head
}

// begins reports whether other's text begins with all of c's.
func (c content) begins(other content) bool {
	if !bytes.HasPrefix(other.head(), c.head()) {
		return false
	}
	m, ok := c.mark()
	return ok && other.bears(m)
}

// A windowWriter keeps the first and the last window of what it is given.
type windowWriter struct {
	length     int64
	head, tail []byte
}

func (w *windowWriter) Write(p []byte) (int, error) {
	w.length += int64(len(p))
	w.head = append(w.head, p[:min(len(p), window-len(w.head))]...)
	fresh := p[max(len(p)-window, 0):]
	w.tail = append(append(w.tail[:0], w.tail[max(len(w.tail)+len(fresh)-window, 0):]...), fresh...)
	return len(p), nil
}

func (w *windowWriter) mark() Mark {
	if w.length == 0 {
		return Mark{}
	}
	return Mark{w.length, digestOf(w.head), digestOf(w.tail)}
}
