package checkpoint

import (
	"cmp"
	"errors"
	"io/fs"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"syscall"
)

// A file is a regular file that a survey has seen.
type file struct {
	path  string // which is no link
	stamp stamp
	named bool    // it is to be searched for its own sake
	claim *update // what it has been found to be
}

// A view is the part of the disk that concerns a ledger: the logs, the files
// named like their generations, and wherever an entry was last seen.
type view struct {
	named    []string          // located
	spelling map[string]string // of those, as they were asked for

	files       []*file
	byID        map[FileID]*file
	byPath      map[string]*file   // nil where there is none
	faults      map[string]error   // why
	generations map[string][]*file // by log, oldest first

	unsteady bool // files were renamed while it was taken
}

// look returns the view for the logs at names.
func (l *Ledger) look(names iter.Seq[string]) *view {
	v := &view{
		spelling: map[string]string{}, byID: map[FileID]*file{}, byPath: map[string]*file{},
		faults: map[string]error{}, generations: map[string][]*file{},
	}
	r := resolver{}
	for name := range names {
		if path := r.locate(name); v.spelling[path] == "" && !l.store.owns(path) {
			v.named, v.spelling[path] = append(v.named, path), name
		}
	}
	// A log that is a link is rotated either there or where the link leads.
	logsAt, dirs := map[string][]string{}, map[string]bool{}
	watch := func(log, path string) {
		if !slices.Contains(logsAt[path], log) {
			logsAt[path], dirs[filepath.Dir(path)] = append(logsAt[path], log), true
		}
	}
	for _, log := range v.named {
		if watch(log, log); v.see(log) != nil {
			v.byPath[log].named = true
			watch(log, v.byPath[log].path)
		}
	}
	for _, e := range l.entries {
		v.see(e.log)
		v.see(e.path)
		if watch(e.log, e.log); e.role == current {
			watch(e.log, e.path)
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(dirs)) {
		v.list(dir, logsAt, l.store)
	}
	for log, files := range v.generations {
		slices.SortFunc(files, olderFirst)
		v.generations[log] = slices.Compact(files)
	}
	return v
}

func olderFirst(a, b *file) int {
	return cmp.Or(cmp.Compare(a.stamp.modified, b.stamp.modified), compareAge(a.path, b.path))
}

// see returns the file that path leads to, or nil.
func (v *view) see(path string) *file {
	f, seen := v.byPath[path]
	if seen {
		return f
	}
	now, err := stampOfPath(path)
	if err != nil {
		v.faults[path] = err
	} else if f = v.byID[now.id]; f == nil {
		f = &file{path: followLink(path), stamp: now}
		v.files, v.byID[now.id] = append(v.files, f), f
	}
	v.byPath[path] = f
	return f
}

// list finds the generations in a directory, and keeps no other name.
func (v *view) list(dir string, logsAt map[string][]string, own *store) {
	d, err := os.Open(dir)
	if err != nil {
		return // an old generation that it hides is reported as gone
	}
	defer d.Close() //nolint:errcheck // it was only read
	const batch = 256
	for err == nil {
		var names []string
		names, err = d.Readdirnames(batch)
		for _, name := range names {
			for base := range logNames(name) {
				for _, log := range logsAt[filepath.Join(dir, base)] {
					if path := filepath.Join(dir, name); !own.owns(path) && v.see(path) != nil && v.byPath[path] != v.byPath[log] {
						v.generations[log] = append(v.generations[log], v.byPath[path])
					}
				}
			}
		}
	}
}

// hidden reports whether there may be a file at path that cannot be seen for now.
func (v *view) hidden(path string) bool {
	err := v.faults[path]
	_, system := errors.AsType[*fs.PathError](err)
	return system && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR)
}

// holds reports whether a later view has the same files under the same names,
// and none is shorter.
func (v *view) holds(later *view) bool {
	return maps.EqualFunc(v.byPath, later.byPath, func(a, b *file) bool {
		return a == nil && b == nil || a != nil && b != nil && a.stamp.id == b.stamp.id && a.stamp.size <= b.stamp.size
	})
}
