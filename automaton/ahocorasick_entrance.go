package automaton

const (
	// An entrance less than minEntrance bytes deep saves too few steps.
	minEntrance = 4
	// One keyword in entranceShare may be too short for the entrances.
	entranceShare = 16
	mixKey        = 0x9e3779b97f4a7c15 // odd, with well-mixed bits
)

// entrances are goto edges of several bytes from the root of a trie. Where a
// skip has found the likely start of a keyword, one lookup replaces a chain of
// steps that would each miss the cache. No keyword ends along such an edge
// before its last byte, so taking it changes nothing but the time.
type entrances struct {
	depth int
	slots []entrance // a hash table; the key is the bytes' classes, packed
}

type entrance struct {
	key  [2]uint32 // not a uint64, which would be padded
	node uint32
}

// entering is Aho-Corasick with a shortcut for a visit to one mark.
type entering struct {
	*ahoCorasick
}

func (a entering) step(text []byte, at int64, watch int) int {
	if a.state == 0 && watch == 0 && len(text) >= a.entrances.depth {
		state := a.enter(text)
		for i := int(a.nodes[state].depth); state != 0; i++ {
			n := &a.nodes[state]
			if a.state = state; n.word != 0 {
				a.found(state, at+int64(i))
			}
			if i == len(text) {
				return i
			}
			// A fail link would lead past the one start that is watched.
			if state = a.child(n, a.class[text[i]]); state == 0 {
				return i
			}
		}
	}
	return a.ahoCorasick.step(text, at, watch)
}

// entranceDepth returns how deep the entrances go, or 0 to have none.
func (b *trieBuilder) entranceDepth() int {
	var count [65]int // by length; a longer keyword cannot fill more of a key
	deepest := 64 / max(int(b.rowShift), 1)
	for _, k := range b.keywords {
		count[min(len(k.text), deepest)]++
	}
	depth, shorter := 0, 0
	for ; depth < deepest && shorter+count[depth] <= len(b.keywords)/entranceShare; depth++ {
		shorter += count[depth]
	}
	if depth < minEntrance || len(b.keywords) < 2 {
		return 0
	}
	return depth
}

// addEntrances makes the table, if there is room for it.
func (c *compiler) addEntrances(b *trieBuilder, depth int) {
	size := 1
	for i := range b.nodes {
		if int(b.nodes[i].depth) == depth {
			size += 2 // half full, so that most lookups end at their first slot
		}
	}
	bytes := bytesOf[entrance](size)
	if bytes > c.room() {
		return
	}
	c.spare(bytes)
	b.entrances = entrances{depth, make([]entrance, size)}
	b.enterBelow(0, 0)
}

// enterBelow adds the entrances that pass through a state, reached by key.
func (t *trie) enterBelow(state uint32, key uint64) {
	n := &t.nodes[state]
	if int(n.depth) == t.entrances.depth {
		*t.entrances.find(key) = entrance{[2]uint32{uint32(key), uint32(key >> 32)}, state}
		return
	}
	for child := n.child; n.word == 0 && child < n.child+uint32(n.children); child++ {
		t.enterBelow(child, key<<t.rowShift|uint64(t.nodes[child].label))
	}
}

// enter returns the node that the root reaches by the first bytes of text, or 0
// if there is no entrance for them.
func (t *trie) enter(text []byte) uint32 {
	var key uint64
	for _, b := range text[:t.entrances.depth] {
		key = key<<(t.rowShift&63) | uint64(t.class[b])
	}
	return t.entrances.find(key).node
}

// find returns the slot that has the key, or else an empty one.
func (e *entrances) find(key uint64) *entrance {
	halves := [2]uint32{uint32(key), uint32(key >> 32)}
	for i := key * mixKey >> 32 * uint64(len(e.slots)) >> 32; ; i++ {
		if i == uint64(len(e.slots)) {
			i = 0
		}
		if slot := &e.slots[i]; slot.key == halves || slot.node == 0 {
			return slot
		}
	}
}
