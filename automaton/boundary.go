package automaton

import "github.com/kmpgrep/kmpgrep/internal/chars"

// A Boundary says what must lie on both sides of a match. The start and the end
// of a stream serve as any boundary.
type Boundary uint8

const (
	// Anywhere asks for nothing.
	Anywhere Boundary = iota
	// WholeWord asks that no letter, digit, combining mark or '_' touch the
	// match. In Bytes and Hex, only those of ASCII count.
	WholeWord
	// WholeLine asks for line ends. A CR before the LF is no part of a line,
	// nor, in Text, is a BOM at its start.
	WholeLine
)

// edge returns the judge of a boundary other than Anywhere.
func (o *Options) edge() chars.Edge {
	return chars.Edge{Line: o.Boundary == WholeLine, Raw: o.Kind != Text}
}

// boundedTables are those whose engine may report only the matches that have
// [Options.Boundary]. It then needs no border, and keeps its own history.
type boundedTables interface {
	judgesBoundary() bool
}

// A border admits the matches that have a boundary on both sides.
type border struct {
	edge chars.Edge

	tail  []byte // the input before the chunk, as far back as a match may need
	chunk []byte
	at    int64 // the offset of the chunk
	final bool  // the stream ends with it

	// waiting begins with a match that ends where the input does, or nearly.
	// The rest come after it in the order, and so lie within its span.
	waiting []waiter
	joined  [chars.Margin]byte
}

type waiter struct {
	place      place
	end        int64
	mismatches int
}

// newBorder has room for what short patterns need, and grows for others.
func newBorder(edge chars.Edge) *border {
	return &border{edge: edge, tail: make([]byte, 0, 256), waiting: make([]waiter, 0, 8)}
}

// enter makes a chunk the current one, and passes on the matches that it settles.
func (b *border) enter(chunk []byte, final bool, out *output) {
	b.chunk, b.final = chunk, final
	waiting := b.waiting
	b.waiting = waiting[:0]
	for _, w := range waiting {
		if !out.stopped && w.place.start >= out.floor && b.admits(w.place, w.end, w.mismatches) {
			out.pass(w.place, w.end, w.mismatches)
		}
	}
}

// admits reports whether a match can be passed on now. It keeps one that may be
// later.
func (b *border) admits(p place, end int64, mismatches int) bool {
	if !b.edge.Opens(b.slice(p.start-chars.Margin, p.start)) {
		return false
	}
	verdict := b.edge.Closes(b.slice(end, end+chars.Margin), b.final)
	if verdict == chars.Unknown || verdict == chars.Pass && len(b.waiting) > 0 {
		b.waiting = append(b.waiting, waiter{p, end, mismatches})
		return false
	}
	return verdict == chars.Pass
}

// slice returns what there is of the input between two offsets, which are no
// more than a margin apart.
func (b *border) slice(from, to int64) []byte {
	i, j := int(from-b.at), min(int(to-b.at), len(b.chunk))
	if i >= 0 {
		return b.chunk[i:j]
	}
	old := b.tail[max(len(b.tail)+i, 0) : len(b.tail)+min(j, 0)]
	return append(append(b.joined[:0], old...), b.chunk[:max(j, 0)]...)
}

// leave lets go of the chunk. It takes the least start that the engine may yet
// report, and returns the least that the border may.
func (b *border) leave(settled int64, stopped bool) int64 {
	if stopped {
		b.restart(b.at)
		return settled
	}
	if len(b.waiting) > 0 {
		settled = min(settled, b.waiting[0].place.start)
	}
	if keep := int(settled - chars.Margin - b.at); keep >= 0 {
		b.tail = append(b.tail[:0], b.chunk[keep:]...)
	} else {
		if len(b.tail) > -2*keep { // so that sliding costs O(1) for each byte
			b.tail = b.tail[:copy(b.tail, b.tail[len(b.tail)+keep:])]
		}
		b.tail = append(b.tail, b.chunk...)
	}
	b.at += int64(len(b.chunk))
	b.chunk = nil
	return settled
}

func (b *border) restart(at int64) {
	b.tail, b.chunk, b.waiting, b.at = b.tail[:0], nil, b.waiting[:0], at
}
