package automaton

import "math"

// tables are the immutable part of an engine, shared by all the streams.
type tables interface {
	newEngine(out *output) engine
}

// An engine is an automaton's state in one stream.
type engine interface {
	// step reads text, whose first byte is at offset at, and returns how much
	// it read. It may stop early, once no partial match is left that starts at
	// or before text[watch]. Watch may lie outside the text.
	step(text []byte, at int64, watch int) int

	// settle reports the matches whose place in the order is certain, given
	// that the input has been read up to offset at. It returns the least start
	// that a match reported later can have.
	settle(at int64) int64

	// restart gives up the partial matches and reports all the others. The next
	// byte will be the one at offset at.
	restart(at int64)
}

// watchAll makes step read all of its text.
const watchAll = math.MaxInt / 2

// A rank names a pattern on one strand, and orders the matches at one start.
type rank uint32

func rankOf(pattern int, reverse bool) rank {
	if reverse {
		return rank(pattern)<<1 | 1
	}
	return rank(pattern) << 1
}

func (r rank) pattern() int  { return int(r >> 1) }
func (r rank) reverse() bool { return r&1 != 0 }

// A place is a position in the order of matches.
type place struct {
	start int64
	rank  rank
}

func (p place) before(q place) bool {
	return p.start < q.start || p.start == q.start && p.rank < q.rank
}

func earlier(p, q place) place {
	if p.before(q) {
		return p
	}
	return q
}
