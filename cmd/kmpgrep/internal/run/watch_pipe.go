package run

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/internal/logfile"
	"github.com/kmpgrep/kmpgrep/internal/walk"
)

var errNameless = errors.New("--follow cannot watch a file that has no name: name it instead of redirecting it")

// followPipe searches standard input, a pipe or a device, beside the files.
func (w *watcher) followPipe(file walk.File) {
	s := w.search
	w.pipes.Go(func() {
		f := s.newSearcher(1)
		f.begin(file)
		release, err := w.reserveSearcher()
		if err == nil {
			err = f.readPipe(s.process.ctx)
			release()
		}
		if f.end(err); s.over() {
			w.stop()
		}
	})
}

// readPipe searches what one writer of a FIFO after another brings, each as a text
// of its own. Anything else is followed just by reading it.
func (f *searcher) readPipe(ctx context.Context) error {
	if f.file.Path == cli.Stdin {
		if stdin, ok := f.search.process.stdin.(*os.File); ok {
			if info, err := stdin.Stat(); err == nil && info.Mode().IsRegular() {
				return errNameless
			}
		}
		return f.readOnce(ctx)
	}
	if info, err := os.Stat(f.file.Path); err != nil || info.Mode()&fs.ModeNamedPipe == 0 || !logfile.CanReopen(f.file.Path) {
		return f.readOnce(ctx)
	}
	for writer, err := range logfile.Writers(ctx, f.file.Path) {
		if err == nil {
			err = f.input.Reset(ctx, writer, f.inputOptions())
		}
		if err == nil {
			err = f.searchInput()
		}
		if f.input.Close(); err != nil || f.exhausted() || f.search.over() {
			return err
		}
	}
	return nil
}
