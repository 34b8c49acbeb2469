package automaton

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"strings"
)

const (
	// maxRowBytes bounds the rows of a trie. The nodes beyond them are seldom
	// reached, and more rows would only crowd the cache.
	maxRowBytes = 2 << 20
	// With keywords of deepEntrance bytes the skip is sharp, and the search
	// enters the trie below its rows. A few do for the stretches without a skip.
	deepEntrance = 8
	fewRowBytes  = 256 << 10
)

// A trieBuilder lays a trie down once, from sorted keywords.
type trieBuilder struct {
	*trie
	keywords []keyword
}

// trie builds the automaton of the keywords, which it sorts. It has entrances
// only if a skip's marks will be the very starts of the keywords.
func (c *compiler) trie(keywords []keyword, marksStarts bool) (*trie, error) {
	slices.SortFunc(keywords, func(a, b keyword) int {
		if order := strings.Compare(a.text, b.text); order != 0 {
			return order
		}
		return cmp.Compare(a.rank, b.rank)
	})
	b := trieBuilder{trie: new(trie), keywords: keywords}
	size := b.classify(&c.fold)

	nodeBytes := bytesOf[node](size) + bytesOf[uint32](size) // with their places in the queue
	rowBytes := int64(4) << b.rowShift
	if err := c.reserve(nodeBytes+bytesOf[word](len(keywords))+rowBytes, 0); err != nil {
		return nil, err
	}
	b.dense = 1
	entranceDepth := 0
	if !c.textbook() {
		if marksStarts {
			entranceDepth = b.entranceDepth()
		}
		limit := int64(maxRowBytes)
		if entranceDepth >= deepEntrance {
			limit = fewRowBytes
		}
		b.dense += uint32(c.spare(min(int64(size-1)*rowBytes, limit)) / rowBytes)
	}
	c.stats.Nodes += size - 1

	b.nodes = make([]node, 1, size)
	b.words = make([]word, len(keywords)+1)
	b.rows = make([]uint32, b.dense<<b.rowShift)
	b.layDown()
	if c.trace != nil && len(keywords) > 0 {
		b.traceGoto(c.trace)
	}
	b.link(c.trace)
	b.trace = c.trace
	if entranceDepth > 0 {
		c.addEntrances(&b, entranceDepth)
	}
	return b.trie, nil
}

// classify gives a class to each byte of the keywords, and one to all the
// others. It returns the number of nodes.
func (b *trieBuilder) classify(fold *byteMap) (size int) {
	var used [256]bool
	size, previous := 1, ""
	for _, k := range b.keywords {
		shared := 0
		for shared < len(previous) && previous[shared] == k.text[shared] {
			shared++
		}
		for i := shared; i < len(k.text); i++ {
			used[k.text[i]] = true
		}
		size += len(k.text) - shared
		b.longest = max(b.longest, len(k.text))
		previous = k.text
	}
	var own byteMap
	classes := 0
	for c := range used {
		if used[c] {
			own[c], b.spelling[classes] = byte(classes), byte(c)
			classes++
		}
	}
	highest := byte(0)
	for c, folded := range fold {
		b.class[c] = own[folded]
		if !used[folded] {
			b.class[c] = byte(classes)
		}
		highest = max(highest, b.class[c])
	}
	b.rowShift = uint(bits.Len8(highest))
	return size
}

// layDown makes the nodes. Those that get a row are numbered level by level.
// Below them, a run of only children is kept together, so that walking down the
// tail of a keyword stays within a cache line or two.
//
// Until a node is expanded, its child field is unset, and its fail and least
// fields hold the range of the keywords that have its prefix.
func (b *trieBuilder) layDown() {
	const unexpanded = 0
	b.nodes[0].least = rank(len(b.keywords))
	for i := 0; i < len(b.nodes); i++ {
		for n := &b.nodes[i]; n.child == unexpanded; n = &b.nodes[n.child] {
			if b.expand(n); n.children != 1 || len(b.nodes) < int(b.dense) {
				break
			}
		}
	}
}

// expand adds a node's words and children. The node's word field comes in as
// the longest word that is a proper prefix, and goes out as its own word.
func (b *trieBuilder) expand(n *node) {
	from, to, prefix := n.fail, uint32(n.least), n.word
	n.child, n.fail, n.word, n.least = uint32(len(b.nodes)), 0, 0, math.MaxUint32
	for ; from < to && len(b.keywords[from].text) == int(n.depth); from++ {
		b.words[from+1] = word{rank: b.keywords[from].rank, length: n.depth, suffix: n.word, prefix: prefix}
		n.word, prefix = from+1, from+1
	}
	for from < to {
		label, end := b.keywords[from].text[n.depth], from
		for ; end < to && b.keywords[end].text[n.depth] == label; end++ {
			n.least = min(n.least, b.keywords[end].rank)
		}
		b.nodes = append(b.nodes, node{label: b.class[label], depth: n.depth + 1, fail: from, least: rank(end), word: prefix})
		n.children++
		from = end
	}
}

// link sets the fail links, output links and rows, level by level: all three
// lead to shallower nodes, which are then done.
func (b *trieBuilder) link(trace *tracer) {
	queue := make([]uint32, 1, len(b.nodes))
	for i := 0; i < len(queue); i++ {
		state := queue[i]
		parent := &b.nodes[state]
		if state < b.dense {
			b.fillRow(state)
		}
		for child := parent.child; child < parent.child+uint32(parent.children); child++ {
			n := &b.nodes[child]
			if state != 0 {
				n.fail = b.follow(parent.fail, n.label)
			}
			output := &n.word
			for *output != 0 {
				output = &b.words[*output].suffix
			}
			*output = b.nodes[n.fail].word
			if trace != nil {
				b.traceLinks(trace, child, *output)
			}
			queue = append(queue, child)
		}
	}

	nested := queue[:0] // by word; reusing the queue saves memory
	for _, w := range b.words {
		if nested = append(nested, 0); w.length > 0 {
			nested[len(nested)-1] = nested[w.prefix] + 1
			b.nested = max(b.nested, int(nested[w.prefix])+1)
		}
	}
}

func (b *trieBuilder) fillRow(state uint32) {
	n := &b.nodes[state]
	row := b.rows[state<<b.rowShift:][:1<<b.rowShift]
	if state != 0 {
		// The fail link is shallower, so it has a row too.
		copy(row, b.rows[n.fail<<b.rowShift:])
	}
	for child := n.child; child < n.child+uint32(n.children); child++ {
		row[b.nodes[child].label] = child
	}
}
