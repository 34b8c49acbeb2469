package automaton

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
)

// wildcardSlice is how many bytes are read between two releases. It bounds the
// matches that wait only for their turn.
const wildcardSlice = 32

// maxWaiting bounds the room that a set's queues have from the start, beyond
// what one template can fill. Only a text in which many templates match at
// nearly every start makes them grow.
const maxWaiting = 4096

// wildcardTables hold patterns with wildcards, and the exact ones of their set.
type wildcardTables struct {
	templates []template
	pieces    *trie // of the templates' pieces; a word's rank is an index of uses
	uses      []pieceUse
	rings     []int // where each template's counters begin, and the last one's end
	exact     *ahoCorasickTables

	longest    int  // the most characters in a template
	span       int  // the most bytes in a match
	waiting    int  // the room in each queue of matches
	utf8       bool // a character may be several bytes
	withinLine bool
	trace      *tracer
}

// A pieceUse names one piece of one template.
type pieceUse struct {
	template, piece int32
}

// A counter tells how many pieces of a template stand where they should for one
// start. It is stale, and counts as zero, if it names another start.
type counter struct {
	start  int64
	pieces int32
}

func (c *compiler) wildcards(templates []template, exact []keyword) (tables, error) {
	pieces := 0
	for _, template := range templates {
		pieces += len(template.pieces)
	}
	if err := c.reserve(bytesOf[pieceUse](pieces)+bytesOf[keyword](pieces)+bytesOf[int](len(templates)+1), 0); err != nil {
		return nil, err
	}
	t := &wildcardTables{templates: templates, span: c.span, utf8: c.Kind == Text, withinLine: c.WithinLine, trace: c.trace}
	t.uses, t.rings = make([]pieceUse, 0, pieces), make([]int, 1, len(templates)+1)
	keywords := make([]keyword, 0, pieces)
	for i, template := range templates {
		for j, piece := range template.pieces {
			keywords = append(keywords, keyword{piece.text, rank(len(t.uses))})
			t.uses = append(t.uses, pieceUse{int32(i), int32(j)})
			if c.trace != nil {
				c.trace.printf("%v: piece %q at %d", template.rank, piece.text, piece.at)
			}
		}
		// A match waits from its last piece until a slice ends a span past its start.
		waits := t.span - template.solid() + wildcardSlice + utf8.UTFMax
		t.waiting = max(t.waiting, waits, min(t.waiting+waits, maxWaiting))
		t.longest = max(t.longest, template.length)
		t.rings = append(t.rings, t.rings[i]+ringSize(template.length-1))
	}
	err := c.reserve(0, bytesOf[counter](t.rings[len(templates)])+bytesOf[int64](ringSize(t.longest))+bytesOf[entry](2*t.waiting))
	if err != nil {
		return nil, err
	}
	if t.pieces, err = c.trie(keywords, false); err != nil {
		return nil, err
	}
	if c.trace != nil && len(exact) > 0 {
		c.trace.printf("the patterns without wildcards get a second trie")
	}
	t.exact, err = c.ahoCorasick(exact, c.span)
	return t, err
}

func (t *wildcardTables) newEngine(out *output) engine {
	w := &wildcards{
		wildcardTables: t,
		exactEngine:    t.exact.newAhoCorasick(out),
		counters:       make([]counter, t.rings[len(t.templates)]),
		offsets:        make([]int64, ringSize(t.longest)),
		trailing:       make(queue, 0, t.waiting),
	}
	w.exactEngine.order.others = make(queue, 0, t.waiting)
	w.restart(0)
	return w
}

// wildcards finds the solid pieces of the templates with Aho-Corasick. Each
// piece found adds one to the counter of the start that it implies, and a start
// whose counter reaches the number of pieces is a match. A template's counters
// form a ring, as only its last |P| starts are still open.
//
// Positions here count characters. They never go back, not even on a restart,
// so no counter ever needs clearing.
type wildcards struct {
	*wildcardTables
	exactEngine *ahoCorasick // its order takes the wildcard matches too
	state       uint32
	counters    []counter
	offsets     []int64 // a ring: the offset of each recent position
	position    int64   // of the next character
	floor       int64   // no match that is still open starts before it
	// trailing holds the matches that lack only their last wildcards. An entry
	// has the position of the end for its start, and of the start for its value.
	trailing queue
}

func (w *wildcards) offset(position int64) *int64 {
	return &w.offsets[int(position)&(len(w.offsets)-1)]
}

func (w *wildcards) counter(template int32, start int64) *counter {
	ring := w.counters[w.rings[template]:w.rings[template+1]]
	return &ring[int(start)&(len(ring)-1)]
}

// boundary returns the first place at or after i where text may be cut.
func (w *wildcards) boundary(text []byte, i int) int {
	if w.utf8 {
		return chars.Next(text, i)
	}
	return min(i, len(text))
}

func (w *wildcards) step(text []byte, at int64, watch int) int {
	text = text[:w.boundary(text, max(watch+w.span, 0))]
	for rest := text; len(rest) > 0; {
		slice := rest[:w.boundary(rest, wildcardSlice)]
		w.count(slice, at)
		if w.exact.longest > 0 {
			if w.trace != nil {
				w.trace.printf("the same bytes again, in the second trie")
				tracedAhoCorasick{w.exactEngine}.step(slice, at, watchAll)
			} else {
				w.exactEngine.step(slice, at, watchAll)
			}
		}
		rest, at = rest[len(slice):], at+int64(len(slice))
		w.exactEngine.order.release(place{start: at - int64(w.span)})
	}
	return len(text)
}

// count reads whole characters, and counts the pieces that end with them.
func (w *wildcards) count(text []byte, at int64) {
	for i := 0; i < len(text); {
		first, end := text[i], i+1
		if first >= utf8.RuneSelf && w.utf8 {
			_, size := utf8.DecodeRune(text[i:])
			end = i + size
		}
		for ; i < end; i++ {
			if w.trace != nil {
				w.pieces.traceNext(w.state, text[i], at+int64(i))
			}
			w.state = w.pieces.next(w.state, text[i])
		}
		w.position++
		*w.offset(w.position) = at + int64(i)
		if first == '\n' && w.withinLine {
			w.floor, w.trailing = w.position, w.trailing[:0]
		}
		for p := w.pieces.nodes[w.state].word; p != 0; p = w.pieces.words[p].suffix {
			w.countPiece(w.uses[w.pieces.words[p].rank])
		}
		for len(w.trailing) > 0 && w.trailing[0].start == w.position {
			e := w.trailing.pop()
			w.exactEngine.order.others.push(entry{place{*w.offset(e.value), e.rank}, at + int64(i)})
		}
	}
}

// countPiece counts a piece that ends at the current position.
func (w *wildcards) countPiece(use pieceUse) {
	t := &w.templates[use.template]
	p := &t.pieces[use.piece]
	start := w.position - int64(p.at+p.length)
	// Bytes that are not UTF-8 in a piece must not match inside a character.
	if start < w.floor || *w.offset(w.position)-*w.offset(start + int64(p.at)) != int64(len(p.text)) {
		return
	}
	c := w.counter(use.template, start)
	if c.start != start {
		*c = counter{start: start}
	}
	c.pieces++
	if w.trace != nil {
		w.trace.printf("  piece %q at %d of %v: counter[%d] = %d of %d",
			p.text, p.at, t.rank, *w.offset(start), c.pieces, len(t.pieces))
	}
	if int(c.pieces) == len(t.pieces) {
		w.trailing.push(entry{place{start + int64(t.length), t.rank}, start})
	}
}

func (w *wildcards) settle(at int64) int64 {
	open := earlier(w.open(), w.exactEngine.open(at))
	w.exactEngine.order.release(open)
	return open.start
}

// open returns the earliest place of a wildcard match that has not ended.
func (w *wildcards) open() place {
	// Every piece that the input has begun is a suffix of this text.
	begun := ""
	if n := w.pieces.growing(w.state); n.depth > 0 {
		use := w.uses[n.least]
		begun = w.templates[use.template].pieces[use.piece].text[:n.depth]
	}
	open := place{w.position, math.MaxUint32}
	for i := range w.templates {
		t := &w.templates[i]
		for start := max(w.floor, w.position-int64(t.length)+1); start < open.start; start++ {
			if w.alive(int32(i), start, begun) {
				open = place{start, t.rank}
			}
		}
	}
	w.floor = open.start
	return place{*w.offset(open.start), open.rank}
}

// alive reports whether the input since start agrees with a template.
func (w *wildcards) alive(template int32, start int64, begun string) bool {
	pieces, counted := w.templates[template].pieces, 0
	if c := w.counter(template, start); c.start == start {
		counted = int(c.pieces)
	}
	if counted == len(pieces) {
		return true
	}
	// Pieces end in order. If one was missed, this one is overdue.
	p := &pieces[counted]
	from := start + int64(p.at)
	if from >= w.position {
		return true
	}
	if from+int64(p.length) <= w.position {
		return false
	}
	read := int(*w.offset(w.position) - *w.offset(from))
	return read < len(p.text) && strings.HasSuffix(begun, p.text[:read])
}

func (w *wildcards) restart(at int64) {
	w.exactEngine.restart(at)
	w.position++
	w.state, w.floor, w.trailing = 0, w.position, w.trailing[:0]
	*w.offset(w.position) = at
}
