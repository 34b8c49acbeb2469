package run

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"sync"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/follow"
	"github.com/kmpgrep/kmpgrep/internal/walk"
	"github.com/kmpgrep/kmpgrep/stream"
)

// watch searches files that grow.
func (s *search) watch(opt *cli.Options) error {
	s.followAll(opt.Files, opt.Follow)
	return nil
}

// followAll searches all the files at once, so that a quiet one holds up no
// other.
func (s *search) followAll(paths []string, from cli.Follow) {
	ctx, stop := context.WithCancelCause(s.process.ctx)
	defer stop(nil)
	var files sync.WaitGroup
	for _, path := range paths {
		files.Go(func() {
			f := s.newSearcher(len(paths))
			f.begin(walk.File{Path: path})
			if f.end(f.readGrowing(ctx, from)); s.over() {
				stop(errStopped)
			}
		})
	}
	files.Wait()
}

// readGrowing searches one generation of the file after another.
func (f *searcher) readGrowing(ctx context.Context, from cli.Follow) error {
	s, path := f.search, f.file.Path
	if stdin, ok := s.process.stdin.(*os.File); ok && path == cli.Stdin {
		if info, err := stdin.Stat(); err == nil && info.Mode().IsRegular() {
			return errors.New("--follow cannot watch a file that has no name: name it instead of redirecting it")
		}
	}
	// A pipe or a device is followed just by reading it.
	if info, err := os.Stat(path); path == cli.Stdin || err == nil && !info.Mode().IsRegular() {
		return f.readOnce(ctx)
	}
	opened := false // until then, the only news is that the file is missing
	log := follow.New(path, from == cli.FollowNew, func(message string) {
		if opened || !s.selection.NoMessages {
			f.warnOfFile(message)
		}
	})
	defer log.Close() //nolint:errcheck // it was only read
	for !f.exhausted() && !s.over() {
		generationCtx, stop := context.WithCancel(ctx)
		generation, err := log.Next(generationCtx)
		if opened = err == nil; opened {
			err = f.searchGeneration(ctx, generation)
		}
		if stop(); err != nil {
			return err
		}
	}
	return nil
}

func (f *searcher) searchGeneration(ctx context.Context, g *follow.Generation) error {
	s := f.search
	info, err := g.File.Stat()
	if err == nil && s.selection.Summary == cli.NoSummary && s.process.out.Feeds(func(out os.FileInfo) bool { return os.SameFile(out, info) }) {
		return errOutputIsInput
	}
	defer f.input.Close()
	opt, start := f.inputOptions(), stream.Position{Offset: g.Start}
	opt.ExpectSequences = opt.ExpectSequences || fastx.HasExtension(f.file.Path)
	var past io.Reader = io.NewSectionReader(g.File, 0, g.Start)
	if g.Start > 0 {
		if err := f.input.Reset(ctx, io.NewSectionReader(g.File, 0, g.Start), opt); err != nil {
			return err
		}
		content, err := f.input.Detect()
		if err != nil {
			return err
		}
		if content.Compressed {
			return errors.New("--follow=new cannot start within a compressed file: use --follow")
		}
		if s.scan.LineNumbers {
			if _, err = io.Copy(lineCounter{&start.Line}, &f.input); err != nil {
				return err
			}
		}
		if opt.Format = content.Format; content.Format == stream.FASTA || content.Format == stream.FASTQ {
			past, start = new(bytes.Reader), stream.Position{}
		}
	}
	if err := f.input.Reset(ctx, io.MultiReader(past, g), opt); err != nil {
		return err
	}
	if start.Offset > 0 {
		f.input.Resume(stream.Bookmark{Position: start}, false)
	}
	return f.searchInput()
}

type lineCounter struct{ lines *int64 }

func (c lineCounter) Write(p []byte) (int, error) {
	*c.lines += int64(bytes.Count(p, []byte("\n")))
	return len(p), nil
}
