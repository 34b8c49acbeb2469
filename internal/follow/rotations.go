package follow

import (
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
)

// rotations is what a tracker learns from events. A file may come to the path
// and leave again before the first event is handled. The events then tell where
// it went, so that it can be opened there, or else that it is gone.
type rotations struct {
	names    []string // the path as events spell it: any links, then the file
	aliases  []string // where files from the path have gone
	leaving  string   // the path or alias whose rename was the last one seen
	traces   []trace  // of the files last finished
	unopened int      // files said to have come to the path, less those opened
	stirred  bool     // a name has changed since the last audit
	missed   bool     // the reader has a missed file to report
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
	atPath, alias := slices.Contains(t.names, e.Name), slices.Index(t.aliases, e.Name)
	if e.Op == fsnotify.Write {
		if atPath || alias >= 0 {
			signal(t.changed)
		}
		return
	}
	atFile := atPath && e.Name == t.names[len(t.names)-1]
	ours := e.Has(fsnotify.Create) && t.leaving != "" && renamedFrom(e, t.leaving)
	if alias >= 0 && e.Op != fsnotify.Chmod {
		t.aliases = slices.Delete(t.aliases, alias, alias+1)
	}
	switch {
	case e.Has(fsnotify.Rename):
		t.leaving = ""
		if atFile || alias >= 0 {
			t.leaving = e.Name
		}
	case ours && !atPath:
		t.aliases = appendRecent(t.aliases, e.Name, maxAliases)
		t.pursue(e.Name)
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

// pursue queues the rotated file at name, unless it has been opened before.
// If it has moved on again, a later event will say where.
func (t *tracker) pursue(name string) {
	v, _ := t.openNew(name) // the audit reports a file that never opens
	if v == nil {
		if info, err := os.Stat(name); err == nil {
			if known := t.find(info); known != nil {
				known.renamed = true
			}
		}
		return
	}
	if slices.ContainsFunc(t.traces, func(tr trace) bool { return tr.matches(v) }) {
		_ = v.file.Close() // nothing was written
		return
	}
	// Later files may be queued already. The times of writing tell which, and
	// where the clock is too coarse, the order of the renames.
	v.renamed = true
	i := len(t.queue)
	for ; i > 0; i-- {
		queued := t.queue[i-1]
		order := queued.stat().ModTime().Compare(v.info.ModTime())
		if order < 0 || order == 0 && queued.renamed {
			break
		}
	}
	t.enqueue(i, v)
	signal(t.changed)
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
