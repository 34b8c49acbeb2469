package follow

import (
	"errors"
	"io/fs"
	"maps"
	"time"

	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
	"github.com/kmpgrep/kmpgrep/internal/logfile"
	"github.com/kmpgrep/kmpgrep/internal/walk"
)

const (
	replacedNotice  = "file replaced; offsets start again"
	truncatedNotice = "file truncated; offsets start again"
	goneNotice      = "the file that was searched before is gone; lines may have been missed"
	missedNotice    = "a file was rotated away before it could be opened; its lines are missing"
	overflowNotice  = "rotated while the system dropped events; lines may have been missed"
)

// A log is a name that is followed.
type log struct {
	file     walk.File
	survey   int               // the last that met it
	present  checkpoint.FileID // of the file that was last seen at the name
	read     checkpoint.FileID // of the generation that was last begun
	input    bool              // it is neither one of the ledger's files nor a second spelling
	closed   bool              // no more is wanted of it
	failed   bool              // because of an error
	obstacle error             // why it is waited for

	unmet   int  // files that events brought to the name, less those that surveys found
	stirred bool // one came, or was found, since the last audit
}

// survey brings the logs and their generations into line with the disk.
func (f *Follower) survey() {
	defer f.pace.note(time.Now())
	f.takeEvents()
	overflowed, caught := f.events.takeCatch()
	for _, c := range caught {
		f.ledger.Adopt(c.name, c.file)
	}
	f.surveys++
	f.stale, f.hasTree, f.listed = false, false, f.listed[:0]
	inputs, losses := f.ledger.Survey(f.names)
	for _, loss := range losses {
		f.reportLoss(loss, inputs)
	}
	f.regroup(inputs, overflowed)
	f.takeEvents() // of the files that the survey has met
	for _, l := range f.listed {
		f.audit(l)
	}
	maps.DeleteFunc(f.logs, func(_ string, l *log) bool { return l.survey != f.surveys && !l.closed })
	f.events.sweep(f.generations)
}

// names yields the logs, and asks for their events before anyone looks at them.
func (f *Follower) names(yield func(string) bool) {
	opt := f.opt.Walk
	f.need = 0
	opt.Enter = func(dir string) bool {
		f.hasTree = true
		f.events.watchTree(dir)
		return true
	}
	for file, err := range walk.Files(f.opt.Operands, opt) {
		if err != nil {
			f.reportWalk(file, err)
			continue
		}
		l := f.logs[file.Path]
		if need := int64(len(f.listed)+1) * fileBytes; l == nil && f.opt.MaxMemory > 0 && need > f.opt.MaxMemory {
			f.need = max(f.need+fileBytes, need)
			continue
		}
		if l == nil {
			l = &log{file: file}
			f.logs[file.Path] = l
		}
		if l.survey != f.surveys {
			if l.survey, f.listed = f.surveys, append(f.listed, l); !l.closed {
				f.events.watchName(file)
			}
		}
		if !l.closed && !yield(file.Path) {
			return
		}
	}
}

func (f *Follower) reportWalk(file walk.File, err error) {
	if !f.walkFaults[file.Path] {
		f.walkFaults[file.Path] = true
		f.reader.Fail(file, &fs.PathError{Op: "walk", Path: file.Path, Err: err})
	}
}

// reportLoss leaves out a file that was truncated after it had been read under
// this run's eyes, which gets a notice of its own.
func (f *Follower) reportLoss(loss checkpoint.Loss, inputs []checkpoint.Input) {
	l := f.logs[loss.Name]
	if l == nil || l.closed {
		return
	}
	for _, in := range inputs {
		if f.surveys > 1 && in.Entry != nil && in.Entry.ID() == loss.Entry.ID() && !loss.Entry.Unread() {
			return
		}
	}
	f.reader.Notify(l.file, goneNotice)
}

// regroup makes the generations those of a survey, and keeps what is known of each.
func (f *Follower) regroup(inputs []checkpoint.Input, overflowed bool) {
	before := f.generations
	unlisted := make(map[*checkpoint.Entry]*generation, len(before))
	for _, g := range before {
		unlisted[g.entry] = g
	}
	listed := make([]*generation, 0, len(inputs))
	for _, in := range inputs {
		l := f.logs[in.Name]
		if l.input = true; in.Entry == nil {
			f.miss(l, in.Err)
			continue
		}
		g := unlisted[in.Entry]
		delete(unlisted, in.Entry)
		replaced := !in.Former && l.present != in.Entry.ID()
		if g == nil || replaced {
			l.unmet, l.stirred = l.unmet-1, true
		}
		if replaced {
			if overflowed && l.present != (checkpoint.FileID{}) {
				f.reader.Notify(l.file, overflowNotice)
			}
			l.present = in.Entry.ID()
		}
		if g == nil {
			g = &generation{entry: in.Entry, late: f.surveys > 1}
		}
		g.log, listed = l, append(listed, g)
	}
	// One that has lost its name is read to its end, and precedes any successor.
	f.generations = nil
	for _, g := range before {
		if unlisted[g.entry] == nil {
			continue
		}
		if g.entry.File() != nil && g.entry.Searched() && g.entry.Rotated() && !g.log.closed {
			f.generations = append(f.generations, g)
		} else {
			f.release(g)
		}
	}
	f.generations = append(f.generations, listed...)
	f.arrange()
}

// arrange gives the generations their families, and opens those that may be
// removed before their turn.
func (f *Follower) arrange() {
	families := make(map[string]*family, len(f.generations))
	for _, g := range f.generations {
		e := g.entry
		if g.family = families[e.Log()]; g.family == nil {
			g.family = new(family)
			families[e.Log()] = g.family
		}
		g.due, g.family.stirred = g.due || e.Unread(), true
		if f.opt.Wait && !g.abandoned && (g.due || !e.Rotated() && !e.Compressed()) && f.mayHold() {
			_ = e.Open() // its turn tries again
		}
	}
}

// miss deals with a name that has nothing to search.
func (f *Follower) miss(l *log, err error) {
	absent := errors.Is(err, fs.ErrNotExist)
	switch {
	case err == nil, absent && l.file.Found:
	case !f.opt.Wait || !absent && !mayPass(err) && l.present == checkpoint.FileID{}:
		f.fail(l, &fs.PathError{Op: "open", Path: l.file.Path, Err: logfile.Cause(err)})
	case !absent || f.surveys == 1: // a rotation needs no word
		f.await(l, err)
	}
}

func (f *Follower) fail(l *log, err error) {
	l.closed, l.failed = true, true
	f.reader.Fail(l.file, err)
}

func (f *Follower) await(l *log, err error) {
	if l.obstacle == nil || errors.Is(l.obstacle, fs.ErrNotExist) && !errors.Is(err, fs.ErrNotExist) {
		f.reader.Await(l.file, err)
	}
	l.obstacle = err
}

// audit reports a file that came to a name and could not be found again. It waits
// for a survey with no arrival since the last, when the events have caught up.
func (f *Follower) audit(l *log) {
	if !l.stirred {
		if l.unmet > 0 && l.obstacle == nil && !l.closed && !l.file.Found {
			f.reader.Notify(l.file, missedNotice)
		}
		l.unmet = 0
	}
	if l.stirred = false; f.surveys == 1 { // the first file came with no event
		l.unmet = 0
	}
}

// takeEvents notes what the system has told since the last call.
func (f *Follower) takeEvents() {
	news := f.events.take()
	f.stale = f.stale || news.renamed
	for name, count := range news.arrivals {
		if l := f.logs[name]; l != nil {
			l.unmet, l.stirred = l.unmet+count, true
		}
	}
	for _, g := range f.generations {
		if news.written[g.watch.id] {
			g.due, g.family.stirred = true, true
		}
	}
}
