package automaton

import (
	"math"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/hashtrie"
)

// listPiece is how much input is copied at a time: little enough that it stays
// in the L1 cache.
const listPiece = 3 * hashtrie.Stretch

// listTables hold a large set of exact patterns, in about their own size.
type listTables struct {
	keys    *hashtrie.Keys
	trie    *hashtrie.Trie
	span    int
	runes   runeMap
	joining []byte // the bytes after which no match has its boundary

	// rest, unless nil, has the few keywords that would break the trie's bound.
	rest     *ahoCorasickTables
	restSkip *skipPlan // nil if it must step through every byte
}

func (t *listTables) newEngine(out *output) engine {
	l := &list{tables: t, out: out, searcher: t.trie.NewSearcher(t.joining)}
	l.window = make([]byte, 0, t.windowSize()+hashtrie.Padding)
	if t.rest != nil {
		l.rest = t.rest.newAhoCorasick(out)
	}
	if t.restSkip != nil {
		l.restSkipper = newSkipper(t.restSkip, holding{l.rest}, out)
	}
	return l
}

// windowSize leaves room for as much new input as a slide may move, so that
// sliding costs O(1) for each byte.
func (t *listTables) windowSize() int { return 2*t.span + listPiece + 2*utf8.UTFMax }

// nested returns the most matches at one start.
func (t *listTables) nested() int {
	if t.rest == nil {
		return t.trie.Nested()
	}
	return t.trie.Nested() + t.rest.nested
}

func (t *listTables) rank(id hashtrie.ID) rank {
	if id == hashtrie.None {
		return math.MaxUint32
	}
	return rankOf(t.keys.Pattern(id))
}

// list looks up one start after another in a folded copy of the latest input. It
// waits at the first start where a match may yet be completed.
type list struct {
	tables      *listTables
	out         *output
	searcher    *hashtrie.Searcher
	window      []byte
	start       int64        // the offset of the window
	next        place        // the matches before it are reported
	rest        *ahoCorasick // holds its matches until it is told to release them
	restSkipper *skipper
}

// holding keeps the matches of an automaton when a skip restarts it.
type holding struct{ *ahoCorasick }

func (h holding) restart(int64) { h.state = 0 }

func (l *list) step(text []byte, _ int64, _ int) int {
	for read := 0; read < len(text) && !l.out.stopped; {
		end := chars.Next(text, read+listPiece)
		l.take(text[read:end])
		read = end
		l.search(false)
	}
	return len(text)
}

func (l *list) end() int64 { return l.start + int64(len(l.window)) }

// take adds a piece of input to the window.
func (l *list) take(piece []byte) {
	if len(l.window)+len(piece) > l.tables.windowSize() {
		keep := l.next.start - 1 // the searcher looks one byte back
		l.window, l.start = l.window[:copy(l.window, l.window[keep-l.start:])], keep
	}
	at := l.end()
	l.window = append(l.window, piece...)
	fresh := l.window[at-l.start:]
	l.searcher.Fold(fresh)
	if len(l.tables.runes) > 0 {
		l.tables.runes.apply(fresh)
	}
	if l.restSkipper != nil {
		l.restSkipper.scan(fresh, at, false)
	} else if l.rest != nil {
		l.rest.step(fresh, at, watchAll)
	}
}

// search reports the matches that the window settles. If final is set, no more
// input follows it.
func (l *list) search(final bool) {
	from, limit := int(l.next.start-l.start), place{start: l.end()}
	if !final {
		limit.start = l.start + int64(max(from, l.tables.trie.Undecided(l.window)))
		if l.rest != nil {
			limit = earlier(limit, l.rest.open(l.end()))
		}
	}
	to := min(len(l.window)-l.tables.trie.Head(), int(limit.start-l.start)) + 1
	for ; from < to && !l.out.stopped; from = min(from+hashtrie.Stretch, to) {
		for _, c := range l.searcher.Candidates(l.window, from, min(from+hashtrie.Stretch, to)) {
			start := l.start + int64(c.Start)
			if start < l.out.floor {
				continue
			}
			found, open := l.searcher.Match(l.window, c)
			if open != hashtrie.None && !final {
				limit = earlier(limit, place{start, l.tables.rank(open)})
			}
			if l.report(start, found, limit); limit.start == start {
				to = from
				break
			}
		}
	}
	if l.next = limit; l.rest != nil {
		l.rest.order.release(limit)
	}
}

// report emits the keys found at a start that lie from l.next up to limit.
func (l *list) report(start int64, found []hashtrie.ID, limit place) {
	for _, id := range found {
		p := place{start, l.tables.rank(id)}
		if p.before(l.next) || !p.before(limit) {
			continue
		}
		if l.rest != nil {
			l.rest.order.release(p)
		}
		l.out.emit(p, start+int64(l.tables.keys.Length(id)), 0)
	}
}

func (l *list) settle(int64) int64 { return l.next.start }

func (l *list) restart(at int64) {
	if l.search(true); l.rest != nil {
		l.rest.restart(at)
	}
	l.window, l.start, l.next = l.window[:0], at, place{start: at}
}
