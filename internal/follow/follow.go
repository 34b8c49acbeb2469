// Package follow decides what to search next in logs that grow and are rotated.
//
// A [checkpoint.Ledger] knows which files there are, and how far each has been
// searched. A [Follower] gives each generation that has news a [Turn], older ones
// first, and has the ledger look at the disk again when a name changes. All that
// happens on one goroutine, and a file between its turns is only a few records.
package follow

import (
	"context"
	"io"
	"time"

	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
	"github.com/kmpgrep/kmpgrep/internal/walk"
)

// Options say which files a Follower covers, and for how long.
type Options struct {
	Operands []string
	Walk     walk.Options

	// Wait goes on at the end of the files, and waits for those that are missing.
	Wait bool

	// SkipOld passes over what the files hold at the start.
	SkipOld bool

	// MaxMemory, unless zero, bounds what is known of the files.
	MaxMemory int64

	poll bool // even where there are events
}

// A Turn is a generation's chance to have its news searched.
type Turn struct {
	File  walk.File // that it goes by
	Entry *checkpoint.Entry
	Text  *io.SectionReader // all that the file holds

	// Last says that no more is expected, so the end of the text ends a line.
	Last bool

	// Late says that the file was not there at the start.
	Late bool
}

// An Outcome is how a turn ended.
type Outcome uint8

const (
	CaughtUp   Outcome = iota // the end of the text was reached
	Behind                    // it was not
	PassedOver                // no more is wanted of this generation
	Satisfied                 // nor of any other under its name
)

// A Reader does the searching, and tells the user what happens.
type Reader interface {
	// Read searches on from the entry's place, and advances it.
	Read(Turn) (Outcome, error)

	// Skip advances the entry's place to the end of the text, without a search.
	Skip(Turn) error

	// Ready is called once, when all that is to be skipped has been.
	Ready()

	// Release says that the entry has no turn coming.
	Release(*checkpoint.Entry)

	// Fail says why a file is given up, and Await why it cannot be read for now.
	Fail(walk.File, error)
	Await(walk.File, error)

	// Notify passes on news of a rotation.
	Notify(file walk.File, message string)
}

const (
	// maxAttempts bounds the surveys of a run that does not wait.
	maxAttempts = 8

	// fileBytes is about what a file takes during a survey.
	fileBytes = 2 << 10

	// breather is the least time between rounds. It lets the writes to a busy log
	// add up, and delays none that comes alone.
	breather = 5 * time.Millisecond
)

// A Follower is one run over some logs.
type Follower struct {
	opt     Options
	ledger  *checkpoint.Ledger
	reader  Reader
	events  *events
	pace    pace
	maxHeld int // files that stay open between their turns

	logs        map[string]*log // by name
	listed      []*log          // in the order of the walk
	generations []*generation   // in the order of their turns
	walkFaults  map[string]bool // the paths that have been reported
	hasTree     bool            // an operand is a directory

	need            int64 // unless zero, what the files would take, which is too much
	surveys, rounds int
	stale           bool      // the disk is no longer as the last survey saw it
	alarm           time.Time // unless zero, when the next round is due
}

// New returns a Follower, and touches nothing yet.
func New(ledger *checkpoint.Ledger, reader Reader, opt Options) *Follower {
	return &Follower{opt: opt, ledger: ledger, reader: reader, maxHeld: descriptors() / 2, logs: map[string]*log{}, walkFaults: map[string]bool{}}
}

// Run gives turns until ctx ends, or until there is nothing to wait for. If the
// files become too many for MaxMemory, it ends and returns what they would need.
func (f *Follower) Run(ctx context.Context) (need int64) {
	f.events = newEvents(f.opt, f.ledger.Writes)
	defer f.events.close()
	if f.survey(); f.need > 0 || f.opt.SkipOld && !f.skipOld(ctx) {
		return f.need
	}
	f.reader.Ready()
	for f.need == 0 && ctx.Err() == nil {
		switch f.round(ctx); {
		case ctx.Err() != nil:
		case f.opt.Wait && f.hasWork():
			f.wait(ctx)
		case f.opt.Wait, !f.stale:
			return 0
		default:
			f.survey()
		}
	}
	return f.need
}

func (f *Follower) hasWork() bool {
	for _, l := range f.listed {
		if l.input && !l.closed {
			return true
		}
	}
	return f.hasTree
}

// wait returns when another round may find something to do.
func (f *Follower) wait(ctx context.Context) {
	began := time.Now()
	f.wakeAt(f.nextSurvey())
	timer := time.NewTimer(time.Until(f.alarm))
	defer timer.Stop()
	select {
	case <-f.events.wake:
		time.Sleep(breather - time.Since(began))
	case <-timer.C:
	case <-ctx.Done():
		return
	}
	if f.takeEvents(); !time.Now().Before(f.nextSurvey()) {
		f.survey()
	}
}

func (f *Follower) wakeAt(t time.Time) {
	if f.alarm.IsZero() || t.Before(f.alarm) {
		f.alarm = t
	}
}

func (f *Follower) nextSurvey() time.Time { return f.pace.next(f.stale, f.events.complete()) }

// Files yields the names that were there at the last survey and have not been
// given up, each with the reason why it could not be read, if there is one.
func (f *Follower) Files(yield func(walk.File, error) bool) {
	for _, l := range f.listed {
		if l.input && !l.failed && !yield(l.file, l.obstacle) {
			return
		}
	}
}
