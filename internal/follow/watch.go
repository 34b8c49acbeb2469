package follow

import (
	"os"
	"path/filepath"
	"sync"
	"time"
)

const (
	// backstopInterval is the time between looks when events are expected. It
	// bounds the delay where they are lost or never sent, as on NFS.
	backstopInterval = time.Second

	// pollInterval is the time between looks when there are no events: prompt
	// to a person, and cheap even for hundreds of files.
	pollInterval = 200 * time.Millisecond

	// maxLinks is how many symbolic links in a row are watched. It ends a loop.
	maxLinks = 8
)

// A watch keeps a tracker informed, by events where it can and by polling.
type watch struct {
	tracker  *tracker
	stopping chan struct{}
	running  sync.WaitGroup
}

func startWatch(t *tracker) *watch {
	w := &watch{tracker: t, stopping: make(chan struct{})}
	t.audit() // the first file came with no event
	subscribed := w.subscribe()
	w.running.Go(func() { w.poll(subscribed) })
	return w
}

func (w *watch) poll(subscribed bool) {
	timer := time.NewTimer(pollInterval)
	defer timer.Stop()
	for {
		// A look follows each subscription, for what happened before it. A
		// path that leads nowhere may have lost its directory, and the watch on it.
		if w.tracker.look() != nil || !subscribed {
			subscribed = w.subscribe()
		}
		if subscribed {
			timer.Reset(backstopInterval)
		} else {
			timer.Reset(pollInterval)
		}
		select {
		case <-timer.C:
			w.tracker.audit()
		case <-w.tracker.moved:
			subscribed = w.subscribe()
		case <-w.stopping:
			return
		}
	}
}

// subscribe asks for events about the path, and reports whether they will come.
func (w *watch) subscribe() bool {
	names, complete := resolve(w.tracker.path)
	w.tracker.setNames(names)
	dirs := make([]string, len(names))
	for i, name := range names {
		dirs[i] = filepath.Dir(name)
	}
	return events.subscribe(w.tracker, dirs) && complete
}

func (w *watch) stop() {
	close(w.stopping)
	w.running.Wait()
	events.subscribe(w.tracker, nil)
}

// resolve returns path and each name that it links to, which need not exist,
// with no link among their directories. It stops short at a missing directory.
func resolve(path string) (names []string, complete bool) {
	for range maxLinks {
		dir, err := filepath.Abs(filepath.Dir(path))
		if err == nil {
			dir, err = filepath.EvalSymlinks(dir)
		}
		if err != nil {
			break
		}
		name := filepath.Join(dir, filepath.Base(path))
		names = append(names, name)
		if path, err = os.Readlink(name); err != nil {
			return names, true
		}
		if !filepath.IsAbs(path) {
			path = filepath.Join(dir, path)
		}
	}
	return names, false
}
