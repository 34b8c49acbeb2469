package run

import (
	"bytes"
	"context"
	"io"
	"os"
	"sync"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/input"
	"github.com/kmpgrep/kmpgrep/internal/decode"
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
	// A pipe or a device is followed just by reading it.
	if info, err := os.Stat(s.path); s.path == input.Stdin || err == nil && !info.Mode().IsRegular() {
		return s.readOnce(ctx)
	}
	log := follow.New(s.path, s.Follow == cli.FollowNew, func(message string) {
		s.out.Warn(s.name + ": " + message)
	})
	defer log.Close() //nolint:errcheck // it was only read
	for s.selected < s.limit && !s.over() {
		generation, err := log.Next(ctx)
		if err != nil {
			return &input.AccessError{Err: input.Cause(err)}
		}
		if err := s.searchGeneration(ctx, generation); err != nil {
			return err
		}
	}
	return nil
}

func (s *searcher) searchGeneration(ctx context.Context, g *follow.Generation) error {
	if info, err := g.File.Stat(); err == nil && s.printsEach() && s.out.Feeds(info) {
		return errOutputIsInput
	}
	encoding, origin, err := s.passOver(io.NewSectionReader(g.File, 0, g.Start))
	if err != nil {
		return err
	}
	file := input.Wrap(ctx, g)
	text, err := s.decode(file, s.name, encoding)
	if err != nil {
		return err
	}
	defer text.Close()
	return s.searchText(text, origin)
}

// passOver returns what the part of a file before the search tells of the rest:
// its encoding, and the position at which it starts.
func (s *searcher) passOver(old *io.SectionReader) (decode.Encoding, scan.Position, error) {
	const bufferSize = 64 << 10
	encoding, origin := s.Encoding, scan.Position{Offset: old.Size()}
	if old.Size() == 0 {
		return encoding, origin, nil
	}
	r := decode.NewReader(old, bufferSize)
	if s.Input != cli.InputRaw {
		encoding = decode.DetectEncoding(r, encoding)
	}
	if !s.LineNumber {
		return encoding, origin, nil
	}
	_, err := io.Copy(lineCounter{&origin.Line}, encoding.Reader(r))
	return encoding, origin, input.Cause(err)
}

type lineCounter struct{ lines *int64 }

func (c lineCounter) Write(p []byte) (int, error) {
	*c.lines += int64(bytes.Count(p, []byte("\n")))
	return len(p), nil
}
