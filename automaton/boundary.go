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

// A border passes on the matches that have a boundary on both sides.
type border struct {
	edge  chars.Edge
	yield func(Match) bool

	tail  []byte // the input before the chunk, as far back as a match may need
	chunk []byte
	at    int64 // the offset of the chunk
	final bool  // the stream ends with it

	// waiting begins with a match that ends where the input does, or nearly.
	// The rest come after it in the order, and so lie within its span.
	waiting []Match
	joined  [chars.Margin]byte
}

// enter makes a chunk the current one, and judges the matches that waited for
// it. It returns false once yield has.
func (b *border) enter(chunk []byte, final bool) bool {
	b.chunk, b.final = chunk, final
	waiting := b.waiting
	b.waiting = waiting[:0]
	for _, m := range waiting {
		if !b.take(m) {
			return false
		}
	}
	return true
}

// take is the engine's yield.
func (b *border) take(m Match) bool {
	if !b.edge.Opens(b.slice(m.Start-chars.Margin, m.Start)) {
		return true
	}
	switch verdict := b.edge.Closes(b.slice(m.End, m.End+chars.Margin), b.final); {
	case verdict == chars.Fail:
		return true
	case verdict == chars.Pass && len(b.waiting) == 0:
		return b.yield(m)
	}
	b.waiting = append(b.waiting, m)
	return true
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
func (b *border) leave(settled int64) int64 {
	if len(b.waiting) > 0 {
		settled = min(settled, b.waiting[0].Start)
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
