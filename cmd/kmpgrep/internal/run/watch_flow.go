package run

import (
	"io"
	"iter"

	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
	"github.com/kmpgrep/kmpgrep/internal/follow"
	"github.com/kmpgrep/kmpgrep/stream"
)

// inputBytes is about what a searcher takes beside its window: the buffers of its
// input and its printer, and a small decompressor.
const inputBytes = 512 << 10

// A flow is a search that stays open between the turns of its file. It is a
// coroutine, which hands back control when it has read all there is.
type flow struct {
	text *io.SectionReader
	at   int64
	end  error // unless nil, what follows the text

	resume  func() (struct{}, bool)
	suspend func(struct{}) bool
	err     error // with which the search ended
}

func (f *flow) Read(p []byte) (int, error) {
	for f.at >= f.text.Size() {
		if f.end != nil {
			return 0, f.end
		}
		f.suspend(struct{}{})
	}
	n, err := f.text.ReadAt(p, f.at)
	if f.at += int64(n); err == io.EOF {
		err = nil
	}
	return n, err
}

// finish ends the text, and so the search.
func (f *flow) finish(end error) error {
	f.end = end
	f.resume()
	return f.err
}

// feed gives a turn's text to the flow of its track, which it starts if need be.
func (w *watcher) feed(t *track, turn follow.Turn) error {
	if t.flow == nil {
		if err := w.startFlow(t, turn.Entry); err != nil {
			return err
		}
	}
	f := t.flow
	f.text = turn.Text
	_, waiting := f.resume()
	if waiting && !turn.Last {
		return nil
	}
	t.flow = nil
	return f.finish(io.EOF)
}

func (w *watcher) startFlow(t *track, entry *checkpoint.Entry) error {
	f, from := new(flow), entry.Place()
	if t.sequences { // which go on at the next record
		if f.at = from.Offset; f.at > 0 && t.content.Compressed {
			return errWithinCompressed
		}
	}
	release, err := w.reserveSearcher()
	if err != nil {
		return err
	}
	advance := func(to checkpoint.Place) {
		if entry.Searched() {
			entry.Advance(to)
		}
	}
	f.resume, _ = iter.Pull(func(suspend func(struct{}) bool) { // finish lets it return
		defer release()
		searcher := w.search.newSearcher(1)
		searcher.inline, f.suspend = true, suspend
		if f.err = w.resume(searcher, t, f, from, false, advance); t.sequences {
			advance(checkpoint.Place{Offset: f.at})
		}
	})
	t.flow, t.rest = f, nil
	return nil
}

// searcherMemory returns what a searcher on one thread takes.
func (s *search) searcherMemory() int64 {
	if used := s.used.Load(); used != nil {
		return inputBytes + stream.NewScanner(used.Set, s.scan).ThreadBytes()
	}
	return searcherBytes
}
