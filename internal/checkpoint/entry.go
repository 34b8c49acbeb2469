package checkpoint

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/logfile"
)

// ErrChanged says that a file is no longer what its entry describes. The next
// survey finds out where that has gone.
var ErrChanged = errors.New("the file was replaced or truncated")

// A Place is where the search of a text goes on. The zero value is its start.
type Place struct {
	Offset   int64 // of the first match or line that may still be given
	Line     int64 // the line ends before it
	Patterns int   // how many patterns have had their matches at Offset given
	Reach    int64 // bytes from Offset on that lie in an earlier match
	Hits     int64 // how many matches of the line at Offset have been given
	Context  int64 // lines of context still due
	Adjacent bool  // the line before was given
}

// A role is what a file is to its log.
type role string

const (
	current role = "current" // it is at the log's name
	rotated role = "rotated" // it, or its content, was there before
	copied  role = "copy"    // it repeats the start of the current file
	ignored role = "ignored" // it is named like a generation, but was never asked for
)

// searched reports whether files in this role are searched.
func (r role) searched() bool { return r == current || r == rotated }

// A record is all that is kept of a file. Its paths are absolute, and have no
// link among their directories.
type record struct {
	path       string // where it was last seen, which is no link
	log        string
	role       role
	compressed bool
	unread     bool // it has changed since a search reached its end
	stamp      stamp
	mark       Mark // of its own bytes, or of those that were compressed into it
	place      Place
}

// An Entry is one generation of a log. It stays the same through renames, and
// moves on to a copy or a compressed form that takes the file's place.
type Entry struct {
	ledger *Ledger // nil once it is forgotten
	record

	file     *os.File // unless nil, keeps the text within reach whatever becomes of its name
	verified bool     // its mark need not be compared while its stamp stays the same
	adopted  bool     // it was met as an open file, not by a survey
}

// Place returns where the search goes on.
func (e *Entry) Place() Place { return e.place }

// Unread reports whether a search could find anything new.
func (e *Entry) Unread() bool { return e.unread && e.role.searched() }

// Searched reports whether the file holds a text of its own, and is no mere copy.
func (e *Entry) Searched() bool { return e.ledger != nil && e.role.searched() }

// Compressed reports whether the file is stored compressed.
func (e *Entry) Compressed() bool { return e.compressed }

// Rotated reports whether the file has left its log's name.
func (e *Entry) Rotated() bool { return e.role == rotated }

// Path returns where the file was last seen.
func (e *Entry) Path() string { return e.path }

// Log returns the path at which its log is written.
func (e *Entry) Log() string { return e.log }

// ID returns the identity of the file.
func (e *Entry) ID() FileID { return e.stamp.id }

// Size returns how many bytes the file held when it was last looked at.
func (e *Entry) Size() int64 { return e.stamp.size }

// Superseded reports whether a later generation of the log has been written to.
func (e *Entry) Superseded() bool {
	if now, err := stampOfPath(e.log); err == nil && now.size > 0 {
		return true
	}
	return slices.ContainsFunc(e.ledger.byLog[e.log], func(other *Entry) bool {
		return other.Unread() && other.stamp.size > 0 && searchOrder(e, other) < 0
	})
}

// change alters the record, which a save may be reading.
func (e *Entry) change(alter func()) {
	l := e.ledger
	l.mu.Lock()
	defer l.mu.Unlock()
	was := e.record
	alter()
	l.changed = l.changed || e.record != was
}

// Advance records that all before a place has been written out.
func (e *Entry) Advance(to Place) { e.change(func() { e.place = to }) }

// Finish records that a search has reached the end of the file.
func (e *Entry) Finish() { e.change(func() { e.unread = false }) }

// Doubt has the next survey read the file, even if its size and time are unchanged.
func (e *Entry) Doubt() { e.verified = false }

// Open opens the file where the last survey saw it, unless it is open. Until
// Close, its text can be read even if it is removed.
func (e *Entry) Open() error {
	if e.file != nil {
		return nil
	}
	f, err := logfile.Open(e.path)
	if errors.Is(err, fs.ErrNotExist) {
		return ErrChanged
	} else if err != nil {
		return err
	}
	if now, err := stampOfFile(f); err != nil || now.id != e.stamp.id {
		_ = f.Close() // it was only read
		return ErrChanged
	}
	e.hold(f)
	return nil
}

func (e *Entry) hold(f *os.File) {
	e.file = f
	e.ledger.held++
}

// File returns the open file, or nil.
func (e *Entry) File() *os.File { return e.file }

// Close closes the file, if it is open.
func (e *Entry) Close() {
	if e.file != nil {
		_ = e.file.Close() // it was only read
		e.file = nil
		e.ledger.held--
	}
}

// Text opens the file, takes in what has been added, and returns all that it now
// holds. It and the result's reads return [ErrChanged] if the file has been
// truncated, even if it has grown again since.
func (e *Entry) Text() (*io.SectionReader, error) {
	if err := e.Open(); err != nil {
		return nil, err
	}
	now, err := stampOfFile(e.file)
	switch {
	case err != nil:
		return nil, err
	case e.compressed && now == e.stamp: // its mark may be of its content
		return io.NewSectionReader(e.file, 0, now.size), nil
	case e.mark.length == 0 && e.role == current && now != e.stamp:
		return nil, ErrChanged // a truncation would show only in a copy, which takes a survey to find
	}
	if err := e.extend(now); err != nil {
		return nil, err
	}
	return io.NewSectionReader(markedFile{e.file, e.mark}, 0, now.size), nil
}

// extend moves the mark to the end of the open file.
func (e *Entry) extend(now stamp) error {
	mark, err := markAt(e.file, now.size)
	// The old mark is compared last, to show that the new goes on from it.
	if err == nil && mark != e.mark {
		err = e.mark.check(e.file)
	}
	if err != nil {
		return err
	}
	e.change(func() {
		if now.id == e.stamp.id {
			if e.stamp = now; e.mark.length < magicSize {
				e.compressed = isCompressed(e.file)
			}
		}
		if !e.compressed && e.place.Offset > now.size { // it was passed over while it could not be read
			e.place = Place{}
		}
		e.mark, e.unread = mark, e.unread || mark != e.mark
	})
	return nil
}

// A markedFile gives only bytes of the content that its mark was taken of.
type markedFile struct {
	file *os.File
	mark Mark
}

func (m markedFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := m.file.ReadAt(p, offset)
	if err == nil || err == io.EOF {
		err = m.mark.checkTail(m.file)
	}
	if err == nil && n < len(p) {
		err = ErrChanged
	}
	if err != nil {
		return 0, err
	}
	return n, nil
}
