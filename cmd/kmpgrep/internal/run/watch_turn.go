package run

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/follow"
	"github.com/kmpgrep/kmpgrep/internal/walk"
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

// A track is what the search of a generation keeps between its turns.
type track struct {
	file      walk.File
	id        checkpoint.FileID // of the file that was examined
	content   stream.Content
	sequences bool

	reached   int64 // the stored bytes that have been through a search
	unsettled int64 // about how much of their text the next must search again
	frozen    bool  // nothing beyond them is wanted

	flow *flow     // nil unless it has a searcher of its own
	rest *lastLine // nil unless that is unfinished, and short
}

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
		if w.search.selection.Summary != cli.NoSummary && f.selected == 0 {
			w.selected[turn.File.Path] = passedOver
		}
		return follow.PassedOver, nil
	case err != nil || !f.exhausted() || w.tracks[turn.Entry].flows():
		return outcome, err
	case w.search.selection.Summary != cli.Count:
		f.end(nil)
		w.selected[turn.File.Path] = passedOver
	}
	return follow.Satisfied, nil
}

func (t *track) flows() bool { return t != nil && t.flow != nil }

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
	if w.search.over() {
		return follow.Behind, err
	}
	t.reached = end
	return outcome, err
}

// needsFlow reports whether a search cannot go on from a bookmark, or not in time
// that follows the news alone.
func (w *watcher) needsFlow(t *track, turn follow.Turn) bool {
	s := w.search
	return t.sequences || !turn.Last && w.waits &&
		(t.unsettled > maxUnsettled || t.content.Compressed && t.reached > 0 || s.selection.MaxCount > 0 && s.scan.After > 0)
}

// track returns the track of a turn, or nil while the kind of its text is open.
func (w *watcher) track(turn follow.Turn) (*track, error) {
	old := w.tracks[turn.Entry]
	if old != nil && old.id == turn.Entry.ID() {
		old.file = turn.File
		return old, nil
	}
	if w.writesTo(turn.Entry.File()) {
		return nil, errOutputIsInput
	}
	if turn.Text.Size() == 0 || w.waits && !turn.Last && w.undecided(turn) {
		return nil, nil
	}
	t, err := w.examine(turn)
	if err != nil {
		return nil, err
	}
	if old != nil && old.content == t.content { // the text has moved to a copy
		old.file, old.id = t.file, t.id
		return old, nil
	}
	w.Release(turn.Entry)
	w.tracks[turn.Entry] = t
	return t, nil
}

func (w *watcher) writesTo(file *os.File) bool {
	return w.search.selection.Summary == cli.NoSummary && w.search.process.out.Feeds(func(out os.FileInfo) bool {
		info, err := file.Stat()
		return err == nil && os.SameFile(out, info)
	})
}

// open has f read r, as a text of the given format.
func (f *searcher) open(r io.Reader, format stream.Format) error {
	opt := f.inputOptions()
	if opt.Format == stream.Auto {
		opt.Format, opt.ExpectSequences = format, opt.ExpectSequences || fastx.HasExtension(f.file.Path)
	}
	if f.inline {
		opt.Threads = 1
	}
	// A read that is cut short would pass for the end, so the search stops between blocks.
	return f.input.Reset(context.Background(), r, opt)
}

// A probe notes whether its reader was asked for more than it has.
type probe struct {
	io.Reader
	starved bool
}

func (p *probe) Read(b []byte) (int, error) {
	n, err := p.Reader.Read(b)
	p.starved = p.starved || n == 0 && err != nil
	return n, err
}

// undecided reports whether more of a file could change what it is taken for.
func (w *watcher) undecided(turn follow.Turn) bool {
	f, p := w.searcher, &probe{Reader: fromStart(turn.Text)}
	f.begin(turn.File)
	f.inline = true
	defer func() { f.inline = false }()
	defer f.input.Close()
	if f.open(p, stream.Auto) == nil {
		_, _ = f.input.Detect() // examine reports the cause
	}
	return p.starved
}

func fromStart(text *io.SectionReader) io.Reader { return io.NewSectionReader(text, 0, text.Size()) }

// examine finds out how a text is to be searched.
func (w *watcher) examine(turn follow.Turn) (*track, error) {
	f, format := w.searcher, stream.Auto
	if w.state != nil && turn.Entry.Place().Offset > 0 {
		format = stream.Text // as an earlier run has found
	}
	f.begin(turn.File)
	defer f.input.Close()
	if err := f.open(fromStart(turn.Text), format); err != nil {
		return nil, err
	}
	if err := f.identify(); err != nil {
		return nil, err
	}
	return &track{file: turn.File, id: turn.Entry.ID(), content: f.seen.Content, sequences: f.seen.Sequences}, nil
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
	err := w.resume(f, t, text, from, !turn.Last, turn.Entry.Advance)
	t.unsettled, t.rest = turn.Text.Size()-turn.Entry.Place().Offset, nil
	if t.content.Compressed {
		t.unsettled = f.tallied.Read - (turn.Entry.Place().Offset - from.Offset)
	} else if unit := w.search.selection.Unit; err == nil && !t.content.Transcoded && (unit == cli.Lines || unit == cli.LineMatches) {
		t.rest = keepLastLine(turn.Text, turn.Entry.Place())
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
	return stream.Bookmark{Position: stream.Position{Offset: p.Offset, Line: p.Line}, Patterns: p.Patterns, Reach: p.Reach, Context: p.Context, Adjacent: p.Adjacent}
}

func placeOf(b stream.Bookmark) checkpoint.Place {
	return checkpoint.Place{Offset: b.Offset, Line: b.Line, Patterns: b.Patterns, Reach: b.Reach, Context: b.Context, Adjacent: b.Adjacent}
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
	} else if w.search.scan.LineNumbers {
		if _, err := io.Copy(lineCounter{&to.Line}, &f.input); err != nil {
			return err
		}
	}
	turn.Entry.Advance(to)
	turn.Entry.Finish()
	return nil
}

type lineCounter struct{ lines *int64 }

func (c lineCounter) Write(p []byte) (int, error) {
	*c.lines += int64(bytes.Count(p, []byte("\n")))
	return len(p), nil
}
