package follow

import (
	"path/filepath"
	"slices"
	"sync"

	"github.com/fsnotify/fsnotify"
)

// events serves every File of the process: a user gets as few as 128 inotify
// instances, but many thousands of watches.
var events = hub{newWatcher: fsnotify.NewWatcher}

// A hub passes the events of directories to the trackers that want them. It has
// a watcher, and a goroutine, only while there are any.
type hub struct {
	newWatcher func() (*fsnotify.Watcher, error)

	// setup is held across calls to the watcher. Those may wait for an event
	// to be taken, so dispatch never takes this lock.
	setup   sync.Mutex
	watcher *fsnotify.Watcher
	running sync.WaitGroup
	dirs    map[*tracker][]string

	mu       sync.RWMutex // with setup, guards changes to trackers
	trackers map[string][]*tracker
}

// subscribe makes dirs the directories whose events t gets, and reports
// whether all of them are watched.
func (h *hub) subscribe(t *tracker, dirs []string) bool {
	h.setup.Lock()
	defer h.setup.Unlock()
	if h.watcher == nil && (len(dirs) == 0 || !h.start()) {
		return false
	}
	for _, dir := range h.route(t, dirs) {
		_ = h.watcher.Remove(dir) // fails if the watch went with its directory
	}
	watched := true
	for _, dir := range dirs {
		watched = h.watcher.Add(dir) == nil && watched // renews a lost watch
	}
	if len(h.dirs) == 0 {
		_ = h.watcher.Close() // there is nothing to lose
		h.running.Wait()
		h.watcher = nil
	}
	return watched
}

func (h *hub) start() bool {
	watcher, err := h.newWatcher()
	if err != nil {
		return false
	}
	h.watcher = watcher
	h.dirs, h.trackers = map[*tracker][]string{}, map[string][]*tracker{}
	h.running.Go(func() { h.dispatch(watcher) })
	return true
}

// route records t's directories, and returns those that no one wants any more.
func (h *hub) route(t *tracker, dirs []string) (unwanted []string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, dir := range h.dirs[t] {
		h.trackers[dir] = slices.DeleteFunc(h.trackers[dir], func(other *tracker) bool { return other == t })
		if len(h.trackers[dir]) == 0 && !slices.Contains(dirs, dir) {
			delete(h.trackers, dir)
			unwanted = append(unwanted, dir)
		}
	}
	delete(h.dirs, t)
	for _, dir := range dirs {
		if !slices.Contains(h.dirs[t], dir) {
			h.dirs[t] = append(h.dirs[t], dir)
			h.trackers[dir] = append(h.trackers[dir], t)
		}
	}
	return unwanted
}

func (h *hub) dispatch(watcher *fsnotify.Watcher) {
	for {
		select {
		case e, ok := <-watcher.Events:
			if !ok {
				return
			}
			e.Name = filepath.Clean(e.Name) // the root directory gives "//name"
			h.mu.RLock()
			for _, t := range h.trackers[filepath.Dir(e.Name)] {
				t.handle(e)
			}
			h.mu.RUnlock()
		case <-watcher.Errors: //nolint:errcheck // Events were lost. Polling finds what they would have told.
		}
	}
}
