package follow

import (
	"cmp"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/unix"

	"github.com/kmpgrep/kmpgrep/internal/walk"
)

// A directory tells only of its names, and a file of its own writes. So a write
// to any other file wakes no one, which is more than fsnotify can be asked for.
const (
	directoryEvents = unix.IN_CREATE | unix.IN_DELETE | unix.IN_MOVE | unix.IN_ATTRIB | unix.IN_MOVE_SELF | unix.IN_DELETE_SELF | unix.IN_ONLYDIR
	fileEvents      = unix.IN_MODIFY | unix.IN_ATTRIB

	// maxLinks is how many symbolic links in a row are watched. It ends a loop.
	maxLinks = 8
)

// An events is an inotify instance. Each survey names all that is to be watched,
// and then sweeps away the rest.
type events struct {
	wake    chan struct{}
	fd      int
	file    *os.File // nil if there are no events
	filter  walk.Filter
	own     func(base string) bool // of the ledger's files
	running sync.WaitGroup

	sweeps     int
	known      map[string]int32 // the watches of the directories named since the last sweep
	files      map[int32]bool
	gap, whole bool // a watch has failed since the last sweep; none had before it

	mu          sync.Mutex
	directories map[int32]*directory
	news        news
	overflowed  bool
	caught      []catch
	leaving     departure
}

// A directory is one that is watched.
type directory struct {
	path  string // with a slash at its end
	tree  bool   // any file in it may be a log
	names map[string]interest
	sweep int // the last before it was named
}

// An interest is why a name in a directory matters.
type interest struct {
	log   string
	link  bool // it only leads to the log's file
	sweep int
}

func newEvents(opt Options, own func(string) bool) *events {
	e := &events{filter: opt.Walk.Filter, own: own}
	if !opt.Wait || opt.poll {
		return e
	}
	var err error
	if e.fd, err = unix.InotifyInit1(unix.IN_CLOEXEC | unix.IN_NONBLOCK); err == nil {
		e.file, e.wake = os.NewFile(uintptr(e.fd), "inotify"), make(chan struct{}, 1)
		e.known, e.directories = map[string]int32{}, map[int32]*directory{}
		e.running.Go(e.listen)
	}
	return e
}

// complete reports whether all changes are expected to be told.
func (e *events) complete() bool { return e.whole }

// add returns 0 if path cannot be watched. Polling would not help with a file
// that may not be read.
func (e *events) add(path string, mask uint32) int32 {
	id, err := unix.InotifyAddWatch(e.fd, path, mask)
	if err != nil {
		e.gap = e.gap || err != unix.EACCES
		return 0
	}
	return int32(id)
}

// directory needs e.mu held. It returns nil if path cannot be watched.
func (e *events) directory(path string) *directory {
	path = strings.TrimSuffix(path, "/") + "/"
	id, known := e.known[path]
	if !known {
		id = e.add(path, directoryEvents)
		e.known[path] = id
	}
	d := e.directories[id]
	if d == nil && id != 0 {
		d = &directory{names: map[string]interest{}}
		e.directories[id] = d
	}
	if d != nil {
		d.path, d.sweep = path, e.sweeps
	}
	return d
}

func (e *events) watchTree(dir string) {
	if e.file == nil {
		return
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if d := e.directory(cmp.Or(dir, ".")); d != nil {
		d.tree = true
	}
}

// watchName watches the name of a log, and for an operand each name that it links
// to. Paths are left for the system to resolve, as .. may follow a link.
func (e *events) watchName(file walk.File) {
	if e.file == nil {
		return
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	path := file.Path
	for range maxLinks {
		dir, base := filepath.Split(path)
		target := ""
		if !file.Found {
			target, _ = os.Readlink(path) // it is no link
		}
		if d := e.directory(cmp.Or(dir, ".")); d != nil {
			d.names[base] = interest{file.Path, target != "", e.sweeps}
		}
		if target == "" {
			return
		}
		if path = target; !filepath.IsAbs(path) {
			path = dir + target
		}
	}
}

// sweep watches the generations, and nothing that the last survey did not name.
func (e *events) sweep(generations []*generation) {
	if e.file == nil {
		return
	}
	files := make(map[int32]bool, len(generations))
	for _, g := range generations {
		if g.abandoned || g.entry.Rotated() && g.entry.Compressed() && g.entry.File() == nil {
			continue
		}
		if g.watch.id == 0 || g.watch.file != g.entry.ID() {
			e.watchFile(g)
		}
		files[g.watch.id] = true
	}
	for id := range e.files {
		if !files[id] {
			e.remove(id)
		}
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	for id, d := range e.directories {
		for base, in := range d.names {
			if in.sweep != e.sweeps {
				delete(d.names, base)
			}
		}
		if d.sweep != e.sweeps {
			delete(e.directories, id)
			e.remove(id)
		}
	}
	clear(e.known)
	e.sweeps++
	e.files, e.whole, e.gap = files, !e.gap, false
}

func (e *events) watchFile(g *generation) {
	path := g.entry.Path()
	if file := g.entry.File(); file != nil {
		// Without /proc, the name has to do.
		open := "/proc/self/fd/" + strconv.Itoa(int(file.Fd()))
		if _, err := os.Lstat(open); err == nil {
			path = open
		}
	}
	g.watch = watch{e.add(path, fileEvents), g.entry.ID()}
	g.due = g.due || g.watch.id != 0 // for what was written before the watch
}

func (e *events) remove(id int32) {
	_, _ = unix.InotifyRmWatch(e.fd, uint32(id)) // it may have gone with its file
}

func (e *events) take() news {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.drain()
	taken := e.news
	e.news = news{}
	return taken
}

func (e *events) takeCatch() (overflowed bool, caught []catch) {
	e.mu.Lock()
	defer e.mu.Unlock()
	overflowed, caught, e.overflowed, e.caught = e.overflowed, e.caught, false, nil
	return overflowed, caught
}

func (e *events) close() {
	if e.file != nil {
		_ = e.file.Close() // it was only read
		e.running.Wait()
	}
	for _, c := range e.caught {
		_ = c.file.Close() // it was only read
	}
}
