package automaton

// A trie is the Aho-Corasick automaton of some keywords. It is flat: nodes and
// words are indexes, and 0 is the root or no word.
//
// The first nodes, those nearest the root, also have a row of transitions with
// the fail links already followed. A small trie has rows for all its nodes.
type trie struct {
	nodes []node
	words []word // in the order of their text, so a word comes after its prefixes

	class    byteMap // bytes that no keyword tells apart share a class
	spelling byteMap // a byte of each class
	rows     []uint32
	rowShift uint   // a row has 1<<rowShift entries
	dense    uint32 // the nodes that have a row

	entrances entrances

	longest int // the length of the longest word
	nested  int // the most words that can match at one start

	trace *tracer
	names []string // the prefix of each node, for the trace
}

// A node stands for a prefix of some keyword.
type node struct {
	child    uint32 // the first child; the others follow it, ordered by label
	fail     uint32 // the node of the longest proper suffix
	word     uint32 // the longest word that is a suffix
	depth    uint32
	least    rank // the least rank of the longer keywords with this prefix
	children uint16
	label    byte // the class of the prefix's last byte
}

// A word is a keyword of the trie. Equal words are chained in both lists.
type word struct {
	rank   rank
	length uint32
	suffix uint32 // the next word that ends where this one does: the output link
	prefix uint32 // the next word that starts where this one does
}

// next returns the state after reading b.
func (t *trie) next(state uint32, b byte) uint32 {
	if state < t.dense {
		return t.row(state, t.class[b])
	}
	return t.follow(state, t.class[b])
}

func (t *trie) row(state uint32, class byte) uint32 {
	return t.rows[state<<(t.rowShift&31)|uint32(class)]
}

// follow takes fail links until a goto edge or a row has the class.
func (t *trie) follow(state uint32, class byte) uint32 {
	for state >= t.dense {
		n := &t.nodes[state]
		if child := t.child(n, class); child != 0 {
			return child
		}
		state = n.fail
	}
	return t.row(state, class)
}

// child returns the end of a goto edge, or 0 if there is none.
func (t *trie) child(n *node, class byte) uint32 {
	for child := n.child; child < n.child+uint32(n.children); child++ {
		if t.nodes[child].label == class {
			return child
		}
	}
	return 0
}

// growing returns the longest suffix of a state that more input can extend.
func (t *trie) growing(state uint32) *node {
	for state != 0 && t.nodes[state].children == 0 {
		state = t.nodes[state].fail
	}
	return &t.nodes[state]
}
