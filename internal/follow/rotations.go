package follow

import (
	"cmp"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/fsnotify/fsnotify"
)

const (
	// maxAliases is how many rotated files are followed through further
	// renames. It need only cover the rotations by which the events can lag.
	maxAliases = 32

	// maxTraces covers every finished file that an alias can still lead to.
	maxTraces = 2 * maxAliases

	// unranked is the rank of a file that has not been seen to leave the path.
	unranked = math.MaxInt64
)

// An alias is where a file from the path has gone.
type alias struct {
	name string
	rank int64 // how many files left the path before that one
}

// rotations is what a tracker learns from events. A file may come to the path
// and leave again before the first event is handled. The events then tell where
// it went, so that it can be opened there, or else that it is gone.
type rotations struct {
	names    []string // the path as events spell it: any links, then the file
	aliases  []alias
	departed int64   // files renamed from the path
	leaving  alias   // the path or alias whose rename was the last one seen
	traces   []trace // of the files last finished
	unopened int     // files said to have come to the path, less those opened
	stirred  bool    // a name has changed since the last audit
	missed   bool    // the reader has a missed file to report
}

// appendRecent appends x to s, dropping the oldest element to stay in limit.
func appendRecent[T any](s []T, x T, limit int) []T {
	if len(s) == limit {
		s = slices.Delete(s, 0, 1)
	}
	return append(s, x)
}

func (t *tracker) setNames(names []string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.names = names
}

// handle takes in an event from one of the path's directories.
func (t *tracker) handle(e fsnotify.Event) {
	t.mu.Lock()
	defer t.mu.Unlock()
	atPath := slices.Contains(t.names, e.Name)
	i := slices.IndexFunc(t.aliases, func(a alias) bool { return a.name == e.Name })
	if e.Op == fsnotify.Write {
		if atPath || i >= 0 {
			signal(t.changed)
		}
		return
	}
	atFile := atPath && e.Name == t.names[len(t.names)-1]
	ours := e.Has(fsnotify.Create) && t.leaving.name != "" && renamedFrom(e, t.leaving.name)
	var vacated alias
	if i >= 0 && e.Op != fsnotify.Chmod {
		vacated = t.aliases[i]
		t.aliases = slices.Delete(t.aliases, i, i+1)
	}
	switch {
	case e.Has(fsnotify.Rename) && atFile:
		t.leaving = alias{e.Name, t.departed}
		t.departed++
	case e.Has(fsnotify.Rename):
		t.leaving = vacated
	case ours && !atPath:
		moved := alias{e.Name, t.leaving.rank}
		t.aliases = appendRecent(t.aliases, moved, maxAliases)
		t.pursue(moved)
	case !ours && atFile && e.Has(fsnotify.Create):
		t.unopened++
	}
	t.stirred = t.stirred || atPath || ours
	if atPath {
		_ = t.lookLocked() // a refusal is kept for the reader
	}
}

// renamedFrom reports whether e is the second half of a rename of old.
// fsnotify pairs the halves, but shows that only in the event's text.
func renamedFrom(e fsnotify.Event, old string) bool {
	return strings.HasSuffix(e.String(), " ← "+strconv.Quote(old))
}

// pursue queues the rotated file at a, unless it has been opened before.
// If it has moved on again, a later event will say where.
func (t *tracker) pursue(a alias) {
	v, _ := t.openNew(a.name) // the audit reports a file that never opens
	if v == nil {
		if info, err := os.Stat(a.name); err == nil {
			if i := slices.Index(t.queue, t.find(info)); i >= 0 {
				t.rank(i, a.rank)
			}
		}
		return
	}
	if slices.ContainsFunc(t.traces, func(tr trace) bool { return tr.matches(v) }) {
		_ = v.file.Close() // nothing was written
		return
	}
	// Later files may be queued already. The times of writing tell which.
	i := len(t.queue)
	for i > 0 && t.queue[i-1].stat().ModTime().After(v.info.ModTime()) {
		i--
	}
	t.enqueue(i, v)
	t.rank(i, a.rank)
	signal(t.changed)
}

// rank gives queue[i] its rank, and sorts by that the files around it that the
// clock is too coarse to tell from it. While events lag, a name may hold a later
// file than its event meant; the last event about each file puts that right.
func (t *tracker) rank(i int, rank int64) {
	t.queue[i].rank = rank
	written := t.queue[i].stat().ModTime()
	tied := func(j int) bool {
		return 0 <= j && j < len(t.queue) && t.queue[j].stat().ModTime().Equal(written)
	}
	first, last := i, i
	for tied(first - 1) {
		first--
	}
	for tied(last + 1) {
		last++
	}
	slices.SortStableFunc(t.queue[first:last+1], func(a, b *version) int { return cmp.Compare(a.rank, b.rank) })
}

// audit notes a file that came to the path and could not be found again. It
// waits for a call with no change since the last, when the events have caught up.
func (t *tracker) audit() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.stirred && t.refusal == nil && len(t.queue) < maxQueued {
		t.missed = t.missed || t.unopened > 0
		t.unopened = 0
	}
	t.stirred = false
}

func (t *tracker) takeMissed() (missed bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	missed, t.missed = t.missed, false
	return missed
}
