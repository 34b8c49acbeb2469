package automaton

// ahoCorasickTables hold any number of exact patterns.
type ahoCorasickTables struct {
	*trie
	// lag is how long a match is held at least, in bytes from its start, for
	// the sake of wildcard matches that may have to go before it.
	lag int
}

func (c *compiler) ahoCorasick(keywords []keyword, lag int) (*ahoCorasickTables, error) {
	t, err := c.trie(keywords, lag == 0)
	if err != nil {
		return nil, err
	}
	tables := &ahoCorasickTables{trie: t, lag: lag}
	return tables, c.reserve(0, 4*int64(tables.slots())+8*int64(t.nested))
}

// slots returns the size of the ring that orders the matches.
func (t *ahoCorasickTables) slots() int {
	if t.longest == 0 {
		return 1
	}
	return ringSize(max(t.longest, t.lag))
}

func (t *ahoCorasickTables) newEngine(out *output) engine {
	switch a := t.newAhoCorasick(out); {
	case t.trace != nil:
		return tracedAhoCorasick{a}
	case t.entrances.depth > 0:
		return entering{a}
	default:
		return a
	}
}

func (t *ahoCorasickTables) newAhoCorasick(out *output) *ahoCorasick {
	return &ahoCorasick{ahoCorasickTables: t, order: newOrder(t.trie, t.slots(), out)}
}

// ahoCorasick is the Aho-Corasick automaton. Its state is the node of the
// longest suffix of the input that is in the trie.
type ahoCorasick struct {
	*ahoCorasickTables
	state uint32
	order order
}

func (a *ahoCorasick) step(text []byte, at int64, watch int) int {
	t, state := a.trie, a.state
	i := 0
	for n := &t.nodes[state]; i < len(text) && i-int(n.depth) <= watch; i++ {
		state = t.next(state, text[i])
		if n = &t.nodes[state]; n.word != 0 {
			a.found(state, at+int64(i)+1)
		}
	}
	a.state = state
	return i
}

// found holds the words that end in a state at offset end. No later match can
// start before the node's own prefix does, so all that do are let go first.
func (a *ahoCorasick) found(state uint32, end int64) {
	n := &a.nodes[state]
	a.order.release(place{start: end - int64(max(int(n.depth), a.lag))})
	for w := n.word; w != 0; w = a.words[w].suffix {
		a.order.hold(end-int64(a.words[w].length), w)
	}
}

// open returns the earliest place of a match that has not ended by offset at.
func (a *ahoCorasick) open(at int64) place {
	n := a.growing(a.state)
	return place{at - int64(n.depth), n.least}
}

func (a *ahoCorasick) settle(at int64) int64 {
	open := a.open(at)
	a.order.release(open)
	return open.start
}

func (a *ahoCorasick) restart(int64) {
	a.state = 0
	a.order.releaseAll()
}
