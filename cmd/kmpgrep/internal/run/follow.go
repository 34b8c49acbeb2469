package run

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"sync"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/input"
	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/follow"
	"github.com/kmpgrep/kmpgrep/internal/scan"
)

// followAll searches all the files at once, so that a quiet one holds up no
// other.
func (s *search) followAll() {
	ctx, stop := context.WithCancelCause(s.ctx)
	defer stop(nil)
	var files sync.WaitGroup
	for _, path := range s.Files {
		files.Go(func() {
			file := s.newSearcher(s.out.NewPrinter(s.Options))
			if file.searchFile(ctx, path, file.readGrowing); s.over() {
				stop(errStopped)
			}
		})
	}
	files.Wait()
}

// readGrowing searches one generation of the file after another.
func (s *searcher) readGrowing(ctx context.Context) error {
	if s.path == input.Stdin && isRegular(s.stdin) {
		return errors.New("--follow cannot watch a file that has no name: name it instead of redirecting it")
	}
	// A pipe or a device is followed just by reading it.
	if info, err := os.Stat(s.path); s.path == input.Stdin || err == nil && !info.Mode().IsRegular() {
		return s.readOnce(ctx)
	}
	opened := false // until then, the only news is that the file is missing
	log := follow.New(s.path, s.Follow == cli.FollowNew, func(message string) {
		if opened || !s.NoMessages {
			s.out.Warn(s.name + ": " + message)
		}
	})
	defer log.Close() //nolint:errcheck // it was only read
	for s.selected < s.limit && !s.over() {
		generationCtx, stop := context.WithCancel(ctx)
		generation, err := log.Next(generationCtx)
		if opened = err == nil; opened {
			err = s.searchGeneration(ctx, generation, stop)
		} else {
			err = &input.AccessError{Err: input.Cause(err)}
		}
		if stop(); err != nil {
			return err
		}
	}
	return nil
}

func isRegular(r io.Reader) bool {
	file, ok := r.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// searchGeneration searches g. It calls stop to end a read of g that another
// thread is still waiting for.
func (s *searcher) searchGeneration(ctx context.Context, g *follow.Generation, stop func()) error {
	if info, err := g.File.Stat(); err == nil && s.printsEach() && s.out.Feeds(info) {
		return errOutputIsInput
	}
	old := past{encoding: s.Encoding}
	if g.Start > 0 {
		var err error
		if old, err = s.passOver(ctx, io.NewSectionReader(g.File, 0, g.Start)); err != nil {
			return err
		}
	}
	file := input.Wrap(ctx, g)
	file.OnInterrupt(stop)
	text, err := s.decode(file, s.name, old.encoding)
	if err != nil {
		return err
	}
	defer text.Close()
	if g.Start == 0 {
		return s.searchWhole(text)
	}
	return s.searchText(text, old.format, old.end)
}

// A past is what the part of a file before the search tells of the rest.
type past struct {
	encoding decode.Encoding
	format   fastx.Format
	end      scan.Position
}

func (s *searcher) passOver(ctx context.Context, old *io.SectionReader) (past, error) {
	text, err := s.decode(input.Wrap(ctx, old), s.name, s.Encoding)
	if err != nil {
		return past{}, err
	}
	defer text.Close()
	if text.Compressed {
		return past{}, errors.New("--follow=new cannot start within a compressed file: use --follow")
	}
	p := past{encoding: text.Encoding, end: scan.Position{Offset: old.Size()}}
	if p.format, err = s.detect(text, s.path); err == nil && s.LineNumber {
		_, err = io.Copy(lineCounter{&p.end.Line}, text)
	}
	return p, err
}

type lineCounter struct{ lines *int64 }

func (c lineCounter) Write(p []byte) (int, error) {
	*c.lines += int64(bytes.Count(p, []byte("\n")))
	return len(p), nil
}
