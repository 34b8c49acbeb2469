package report

import (
	"cmp"
	"io"
	"os"
	"time"

	"github.com/kmpgrep/kmpgrep/internal/encode"
)

// flushDelay is the longest that results wait in a compressor. Flushing it after
// every block would keep it from running beside the search.
const flushDelay = 500 * time.Millisecond

// A fileWriter is a file that is written through a compressor, if its name asks
// for one.
type fileWriter struct {
	encoder *encode.Writer
	file    *os.File
	flusher *time.Timer // nil unless the file is compressed
	due     bool        // flusher is running
}

func (w *fileWriter) Write(p []byte) (int, error) {
	if w.flusher != nil && !w.due {
		w.due = true
		w.flusher.Reset(flushDelay)
	}
	return w.encoder.Write(p)
}

func (w *fileWriter) Close() error {
	if w.due = false; w.flusher != nil {
		w.flusher.Stop()
	}
	return cmp.Or(w.encoder.Close(), w.file.Close())
}

// Redirect creates a file, and sends the results there. It compresses on so many
// threads, and returns the memory that they take.
func (o *Output) Redirect(path string, threads int) (memory int64, err error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return 0, err
	}
	w := &fileWriter{encoder: encode.NewWriter(file, path, threads), file: file}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.describe(file)
	o.results, o.name = w, path
	if !encode.IsCompressed(path) {
		return 0, nil
	}
	w.flusher = time.AfterFunc(flushDelay, func() {
		o.mu.Lock()
		defer o.mu.Unlock()
		if w.due {
			w.due = false
			o.fail(w.encoder.Flush())
		}
	})
	return int64(threads) * encode.ThreadBytes, nil
}

// Beside returns an Output for other results, with no place for them until
// Redirect, and none for messages.
func Beside() *Output { return NewOutput(io.Discard, io.Discard) }
