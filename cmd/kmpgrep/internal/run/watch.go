package run

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/advice"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
	"github.com/kmpgrep/kmpgrep/internal/follow"
	"github.com/kmpgrep/kmpgrep/internal/logfile"
	"github.com/kmpgrep/kmpgrep/internal/walk"
)

// A watcher searches what is new in files, for --follow and --state. It is the
// [follow.Reader] of one goroutine; only pipes get their own.
type watcher struct {
	search   *search
	waits    bool   // for more, at the end of a file
	state    *state // nil without --state
	stop     func()
	searcher *searcher // for every file that needs none of its own
	end      []byte    // for readEnd

	tracks   map[*checkpoint.Entry]*track
	selected map[string]int64 // by name, where a count or a limit needs that

	pipes     sync.WaitGroup
	searchers atomic.Int64 // that belong to one file each
}

// passedOver stands in watcher.selected for a file of which nothing is said.
const passedOver = -1

// watch searches files from where they were left, or as they grow, or both.
func (s *search) watch(opt *cli.Options) error {
	p := s.process
	ctx, cancel := context.WithCancelCause(p.ctx)
	defer cancel(nil)
	w := &watcher{
		search: s, waits: opt.Follow != cli.NoFollow, stop: func() { cancel(errStopped) },
		tracks: map[*checkpoint.Entry]*track{}, selected: map[string]int64{},
	}
	defer func() {
		if p.out.HungUp() { // after the state is saved, as this may end the process
			p.out.Break()
		}
	}()
	ledger, patience := checkpoint.New(), windingUp
	if opt.State != "" {
		var err error
		if w.state, err = openState(s, opt.State, w.stop); err != nil {
			return err
		}
		ledger, patience = w.state.ledger, windingUpState
		defer w.state.close()
		s.scan.LineNumbers = true // the next run may want them
	} else {
		defer ledger.Close()
	}
	ledger.Decompress.MaxMemory = p.limit.Bytes
	p.ctx, w.searcher = ctx, s.newSearcher(1)
	p.interrupts.windUp(p.out, finale{w.stop, patience})
	if w.waits && s.selection.Summary != cli.Quiet {
		go p.out.AwaitHangup(ctx, w.stop)
	}
	files := slices.DeleteFunc(slices.Clone(opt.Files), func(path string) bool { return path == cli.Stdin })
	if len(files) < len(opt.Files) {
		w.followPipe(walk.File{Path: cli.Stdin})
	}
	follower := follow.New(ledger, w, follow.Options{
		Operands: files, Walk: opt.Walk, Wait: w.waits, SkipOld: opt.Follow == cli.FollowNew && ledger.Fresh(),
		MaxMemory: max(p.limit.Work()-s.held(), 1),
	})
	if need := follower.Run(ctx); need > 0 {
		p.fail(p.limit.Refusal(s.held() + need))
		w.stop()
	}
	w.conclude(follower)
	if w.pipes.Wait(); !p.out.HungUp() {
		s.summarize(opt.Stats)
	}
	return nil
}

// conclude ends the texts, unless a later run will go on with them, and prints
// what is said of each file.
func (w *watcher) conclude(follower *follow.Follower) {
	if w.state == nil {
		follower.Conclude(w.freeze)
	}
	for entry := range w.tracks {
		w.Release(entry)
	}
	for file, obstacle := range follower.Files {
		switch {
		case obstacle != nil && !errors.Is(obstacle, fs.ErrNotExist):
			w.search.process.failed.Store(true) // its notice has said why
		case w.search.selection.Summary != cli.ListMatching:
			w.summarize(file)
		}
		delete(w.selected, file.Path)
	}
	for _, path := range slices.Sorted(maps.Keys(w.selected)) { // these have gone, or failed
		w.summarize(walk.File{Path: path})
	}
}

// summarize prints what is said of all the generations under a name.
func (w *watcher) summarize(file walk.File) {
	if f, selected := w.searcher, w.selected[file.Path]; selected != passedOver {
		f.begin(file)
		f.selected = selected
		f.end(nil)
	}
}

// count adds to what has been selected under a name.
func (w *watcher) count(file walk.File, selected int64) {
	if s := &w.search.selection; selected > 0 && (s.Summary != cli.NoSummary || s.MaxCount >= 0) {
		w.selected[file.Path] = w.before(file) + selected
	}
}

// passOver has nothing said of a name, unless something is selected under it.
func (w *watcher) passOver(file walk.File) {
	if w.search.selection.Summary != cli.NoSummary && w.before(file) == 0 {
		w.selected[file.Path] = passedOver
	}
}

// before returns how much has been selected under a name.
func (w *watcher) before(file walk.File) int64 { return max(w.selected[file.Path], 0) }

// reserveSearcher takes the memory of a searcher that one file keeps for itself.
// The first is paid for, as in any search.
func (w *watcher) reserveSearcher() (release func(), err error) {
	s, bytes := w.search, int64(0)
	if w.searchers.Add(1) > 1 {
		bytes = s.searcherMemory()
	}
	if err := s.windows.Reserve(bytes, false); err != nil {
		w.searchers.Add(-1)
		return nil, err
	}
	return func() {
		w.searchers.Add(-1)
		_ = s.windows.Reserve(-bytes, false) // giving back is never refused
	}, nil
}

func (w *watcher) Ready() {
	if w.state != nil {
		w.state.begin()
	}
}

func (w *watcher) Notify(file walk.File, message string) {
	w.search.process.out.Warn(file.Path + ": " + message)
}

func (w *watcher) Await(file walk.File, err error) {
	cause := "no such file"
	if !errors.Is(err, fs.ErrNotExist) {
		cause = logfile.Cause(err).Error()
	}
	if !w.search.selection.NoMessages {
		w.Notify(file, cause+"; waiting for it")
	}
}

func (w *watcher) Fail(file walk.File, err error) {
	s := w.search
	switch {
	case errors.Is(err, walk.ErrLoop):
		w.Notify(file, advice.Explain(walk.ErrLoop))
	case !errors.Is(err, logfile.ErrNotRegular):
		s.process.failFile(file.Path, err, s.selection.NoMessages)
		if file.Found {
			w.passOver(file)
		}
	case w.state != nil:
		s.process.failFile(file.Path, errStateOfPipe, false)
	case !file.Found:
		w.followPipe(file)
	}
}
