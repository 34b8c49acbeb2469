package checkpoint

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/kmpgrep/kmpgrep/internal/logfile"
)

const private = 0o600

var errInUse = errors.New("the state is in use by another run")

// A store is the file that keeps a ledger. Two more lie beside it while it is
// in use: the lock, and the next state until that takes its place.
type store struct {
	path, lock, next string
	unlock           func()
}

// Open takes the lock on the ledger that is kept at path, and reads it. A file
// that is missing or empty is that of a first run.
func Open(path string) (*Ledger, error) {
	path = followLink(resolver{}.locate(path))
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, logfile.ErrNotRegular
	}
	s := &store{path: path, lock: path + ".kmpgrep-lock", next: path + ".kmpgrep-next"}
	var err error
	if s.unlock, err = lock(s.lock); err != nil {
		return nil, logfile.Cause(err)
	}
	records, err := s.read()
	if err != nil {
		s.unlock()
		return nil, logfile.Cause(err)
	}
	fresh, entries := records == nil, make([]*Entry, len(records))
	for i, r := range records {
		entries[i] = &Entry{record: r}
	}
	l := &Ledger{store: s, fresh: fresh, changed: fresh, complete: !fresh}
	l.index(entries)
	return l, nil
}

// read returns nil for a first run.
func (s *store) read() ([]record, error) {
	f, err := os.Open(s.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // it was only read
	if info, err := f.Stat(); err != nil || info.Size() == 0 {
		return nil, err
	}
	return parse(f)
}

// owns reports whether a located path is one of the store's files.
func (s *store) owns(path string) bool {
	return s != nil && (path == s.path || path == s.lock || path == s.next)
}

// Writes reports whether saving touches a file with this base name.
func (l *Ledger) Writes(base string) bool {
	s := l.store
	return s != nil && s.owns(filepath.Join(filepath.Dir(s.path), base))
}

// Save replaces the stored ledger, all at once, if it has changed. If that fails,
// the old one stays. Between taking the places and storing them it calls secure,
// which is to make the results before them last.
func (l *Ledger) Save(secure func() error) error {
	records, changed := l.snapshot()
	if !changed {
		return nil
	}
	err := secure()
	if err == nil {
		err = logfile.Cause(l.store.write(records))
	}
	if err != nil {
		_ = os.Remove(l.store.next) // it may not have been made
		l.mu.Lock()
		defer l.mu.Unlock()
		l.changed = true
	}
	return err
}

func (l *Ledger) snapshot() (records []record, changed bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.store == nil || !l.changed {
		return nil, false
	}
	records, l.changed = make([]record, len(l.entries)), false
	for i, e := range l.entries {
		records[i] = e.record
	}
	return records, true
}

func (s *store) write(records []record) error {
	_ = os.Remove(s.next) // a run that was killed may have left one
	f, err := os.OpenFile(s.next, os.O_WRONLY|os.O_CREATE|os.O_EXCL, private)
	if err != nil {
		return err
	}
	if err = format(f, records); err == nil {
		err = f.Sync()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(s.next, s.path)
	}
	if err == nil {
		syncDir(filepath.Dir(s.path))
	}
	return err
}

// Close closes the entries, and gives back the lock. It does not save.
func (l *Ledger) Close() {
	for _, e := range l.entries {
		e.Close()
	}
	if l.store != nil {
		l.store.unlock()
		l.store = nil
	}
}
