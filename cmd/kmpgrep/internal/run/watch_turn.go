package run

import (
	"bytes"
	"errors"
	"io"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/follow"
	"github.com/kmpgrep/kmpgrep/stream"
)

const (
	// turnSize is the most of one file that is searched while others wait.
	turnSize = 32 << 20
	// maxUnsettled is the most of an unfinished line that each turn searches again.
	maxUnsettled = 1 << 20
	// headSize is how much of a text detection and advice look at.
	headSize = 64 << 10
)

var errWithinCompressed = errors.New("--follow=new cannot start within a compressed file: use --follow")

// Read implements [follow.Reader].
func (w *watcher) Read(turn follow.Turn) (follow.Outcome, error) {
	outcome, err := w.read(turn)
	if w.search.over() {
		w.stop()
	}
	f := w.searcher
	f.begin(turn.File)
	f.selected = w.before(turn.File)
	switch {
	case errors.Is(err, errPassedOver):
		w.passOver(turn.File)
		return follow.PassedOver, nil
	case err != nil || !f.exhausted() || w.tracks[turn.Entry].flows():
		return outcome, err
	case w.search.selection.Summary != cli.Count:
		f.end(nil)
		w.selected[turn.File.Path] = passedOver
	}
	return follow.Satisfied, nil
}

func (w *watcher) read(turn follow.Turn) (follow.Outcome, error) {
	t, err := w.track(turn)
	switch {
	case t == nil || err != nil:
		return follow.CaughtUp, err
	case t.sequences && w.state != nil:
		return follow.CaughtUp, errStateOfSequences
	case t.content.Compressed && turn.Late && turn.File.Found && !turn.Entry.Rotated() && w.waits:
		return follow.CaughtUp, errPassedOver
	}
	end := turn.Text.Size()
	if t.frozen {
		end = t.reached
	} else if w.waits && (t.flow != nil || !t.content.Compressed) {
		end = min(end, max(t.reached, turn.Entry.Place().Offset)+turnSize)
	}
	if end == t.reached && !turn.Last {
		return follow.CaughtUp, nil
	}
	outcome := follow.CaughtUp
	if end < turn.Text.Size() && !t.frozen {
		outcome, turn.Last = follow.Behind, false
	}
	turn.Text = io.NewSectionReader(turn.Text, 0, end)
	if t.flow != nil || w.needsFlow(t, turn) {
		err = w.feed(t, turn)
	} else if err = w.pass(t, turn); err == nil && t.content.Compressed && t.unsettled > 0 && !turn.Last && w.state == nil {
		err = w.feed(t, turn) // it would take too long to come back here when the run ends
	}
	if err != nil || w.search.over() {
		return follow.Behind, err
	}
	t.reached = end
	return outcome, nil
}

// needsFlow reports whether a search cannot go on from a bookmark, or not in time
// that follows the news alone.
func (w *watcher) needsFlow(t *track, turn follow.Turn) bool {
	s := w.search
	return t.sequences || !turn.Last && w.waits &&
		(t.unsettled > maxUnsettled || t.content.Compressed && t.reached > 0 || s.selection.MaxCount > 0 && s.scan.After > 0)
}

// pass searches from the entry's place to the end of the text, and keeps nothing.
func (w *watcher) pass(t *track, turn follow.Turn) error {
	f, text, from := w.searcher, fromStart(turn.Text), turn.Entry.Place()
	if t.content.Format == stream.Raw && turn.Entry.Rotated() && turn.Entry.Compressed() { // the log itself was not
		const bufferSize = 4 << 10
		unpacked, err := decode.Decompress(decode.NewReader(text, bufferSize), decode.Options{MaxMemory: w.search.input.MaxMemory, Reserve: f.onReserve})
		if text = fromStart(turn.Text); err != nil {
			return err
		} else if unpacked != nil {
			defer unpacked.Close() //nolint:errcheck // its faults come from Read
			text = unpacked
		}
	}
	var end []byte
	if unit := w.search.selection.Unit; w.waits && !t.content.Compressed && !t.content.Transcoded && (unit == cli.Lines || unit == cli.LineMatches) {
		end = w.readEnd(turn.Text)
	}
	err := w.resume(f, t, text, from, !turn.Last, turn.Entry.Advance)
	to := turn.Entry.Place()
	if t.unsettled = turn.Text.Size() - to.Offset; t.content.Compressed {
		t.unsettled = f.tallied.Read - (to.Offset - from.Offset)
	}
	if err == nil || to != from {
		t.rest = keepLastLine(end, t.unsettled, to)
	}
	return err
}

// resume has f search a text from a place, and tells advance of each later one
// once all before it has been written.
func (w *watcher) resume(f *searcher, t *track, text io.Reader, from checkpoint.Place, growing bool, advance func(checkpoint.Place)) error {
	f.begin(t.file)
	f.selected, f.muted = w.before(t.file), t.reached >= headSize
	defer func(before int64) { w.count(t.file, f.selected-before) }(f.selected)
	defer f.input.Close()
	if err := f.open(text, t.content.Format); err != nil {
		return err
	}
	if !t.sequences {
		f.input.Resume(bookmarkAt(from), growing)
	}
	f.afterBlock = func() bool {
		if !t.sequences {
			advance(placeOf(f.input.Bookmark()))
		}
		return t.frozen || w.search.process.ctx.Err() == nil
	}
	err := f.searchInput()
	if f.printer.Flush(); errors.Is(err, errStopped) {
		return nil
	}
	return err
}

func bookmarkAt(p checkpoint.Place) stream.Bookmark {
	return stream.Bookmark{
		Position: stream.Position{Offset: p.Offset, Line: p.Line},
		Patterns: p.Patterns, Reach: p.Reach, Hits: p.Hits, Context: p.Context, Adjacent: p.Adjacent,
	}
}

func placeOf(b stream.Bookmark) checkpoint.Place {
	return checkpoint.Place{
		Offset: b.Offset, Line: b.Line,
		Patterns: b.Patterns, Reach: b.Reach, Hits: b.Hits, Context: b.Context, Adjacent: b.Adjacent,
	}
}

// Skip implements [follow.Reader].
func (w *watcher) Skip(turn follow.Turn) error {
	f, to := w.searcher, checkpoint.Place{Offset: turn.Text.Size()}
	f.begin(turn.File)
	defer f.input.Close()
	if err := f.input.Reset(w.search.process.ctx, fromStart(turn.Text), f.inputOptions()); err != nil {
		return err
	}
	if turn.Entry.Compressed() && w.search.input.Format != stream.Raw {
		if w.state == nil && !turn.File.Found {
			return errWithinCompressed
		}
		to = checkpoint.Place{}
		turn.Entry.Finish()
	} else if w.search.scan.LineNumbers {
		if _, err := io.Copy(lineCounter{&to.Line}, &f.input); err != nil {
			return err
		}
	}
	turn.Entry.Advance(to)
	return nil
}

type lineCounter struct{ lines *int64 }

func (c lineCounter) Write(p []byte) (int, error) {
	*c.lines += int64(bytes.Count(p, []byte("\n")))
	return len(p), nil
}
