package walk

import "io/fs"

// A kind is what a directory says that an entry is.
type kind uint8

const (
	unknown kind = iota // some file systems do not say
	regular
	directory
	link
	special
)

func kindOf(mode fs.FileMode) kind {
	switch {
	case mode.IsRegular():
		return regular
	case mode.IsDir():
		return directory
	case mode&fs.ModeSymlink != 0:
		return link
	}
	return special
}

// A listing is a stack of the entries of nested directories. The names lie end
// to end, so that an entry costs no allocation.
type listing struct {
	entries []entry
	names   []byte
	scratch []byte // for read
}

type entry struct {
	start  int // in names
	length uint16
	kind   kind
}

func (l *listing) add(name []byte, k kind) {
	if k != special {
		l.entries = append(l.entries, entry{len(l.names), uint16(len(name)), k})
		l.names = append(l.names, name...)
	}
}

func (l *listing) name(e entry) []byte { return l.names[e.start:][:e.length] }
