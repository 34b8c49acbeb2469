package run

import (
	"context"
	"io"
	"os"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/follow"
	"github.com/kmpgrep/kmpgrep/internal/walk"
	"github.com/kmpgrep/kmpgrep/stream"
)

// A track is what the search of a generation keeps between its turns.
type track struct {
	file      walk.File
	id        checkpoint.FileID // of the file that was examined, if one has been
	content   stream.Content
	sequences bool

	reached   int64 // the stored bytes that have been through a search
	unsettled int64 // about how much of their text the next must search again
	frozen    bool  // nothing beyond them is wanted

	flow *flow     // nil unless it has a searcher of its own
	rest *lastLine // nil unless that is unfinished, and short
}

func (t *track) unexamined() bool { return t == nil || t.id == checkpoint.FileID{} }

func (t *track) flows() bool { return t != nil && t.flow != nil }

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
	size := turn.Text.Size()
	if size == 0 {
		return nil, nil
	}
	if old.unexamined() && !turn.Last && w.undecided(turn) {
		w.tracks[turn.Entry] = &track{file: turn.File, reached: size, unsettled: size}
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
	if old != nil && old.frozen {
		t.reached, t.frozen = old.reached, true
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
	format := stream.Auto
	if w.state != nil { // sequences are not worth waiting for, only to be refused
		format = stream.Text
	}
	defer func() { f.inline = false }()
	defer f.input.Close()
	if f.open(p, format) == nil {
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
