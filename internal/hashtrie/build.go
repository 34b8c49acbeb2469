package hashtrie

import (
	"hash/maphash"
	"math/bits"
	"slices"
	"sync"
)

const (
	// maxLevels bounds the nodes that a lookup passes. A periodic text passes the
	// nodes of a periodic prefix at every period, so there the bound is lower.
	maxLevels         = 64
	maxPeriodicLevels = 12
	minPeriodicDepth  = 24

	// wordsPerJoin is the most that a key adds to the nodes: one with two children.
	wordsPerJoin = nodeHeader + 3

	// A table is two thirds full. Lines that share their starts pass the sieve, and
	// a probe that fails is long, so for them it is emptier, up to roomySlots.
	roomySlots = 1 << 18

	// together is how many lookups go through each step before any takes the
	// next, so that their cache misses overlap.
	together = 64
)

// A builder makes a Trie, in time linear in the bytes of its keys.
type builder struct {
	trie *Trie
	keys *Keys

	// A chain is the ref of a key, and next gives for its ID the rest of the chain.
	next     []ref
	shared   []uint64 // a bit for each slot whose chain has several keys
	byLabel  [256]ref
	labels   []byte
	ends     []uint32
	spelling [MaxLength]byte

	count   int
	leftOut []ID
	touched uint32 // keeps the loads that only fill the cache
}

// A Report tells of the building of a trie.
type Report struct {
	Nodes   int
	LeftOut []ID  // the keys that would have broken the bound on a lookup
	Scratch int64 // the bytes that were reserved, and are garbage now
}

// A Budget accounts for memory before it is taken.
type Budget struct {
	Reserve func(bytes int64) error // for what a trie cannot do without
	Room    func() int64            // how much may go into what only adds speed
	Spend   func(bytes int64)       // of that room
}

// New builds the trie of one or more keys. Its only errors are the budget's.
func New(keys *Keys, budget Budget) (*Trie, Report, error) {
	ids := int(keys.ids())
	t := &Trie{
		keys:      keys,
		head:      slices.IndexFunc(keys.counts[:], func(count int) bool { return count > 0 }),
		refMask:   uint32(1<<bits.Len64((wordsPerJoin+1)*uint64(ids)) - 1),
		firstNode: ref(ids + 1),
		nested:    1,
	}
	slots := ids + ids/2 + 1
	if keys.Lines {
		slots = max(slots, min(4*ids, roomySlots))
	}
	scratch := 4*int64(ids) + int64(slots)/8
	if err := budget.Reserve(4*int64(slots) + scratch); err != nil {
		return nil, Report{}, err
	}
	budget.Spend(t.sieve.plan(keys, budget.Room()))
	var filling sync.WaitGroup
	filling.Go(func() { t.sieve.fill(keys) })
	defer filling.Wait()

	t.slots = newTable[uint32](slots)
	b := &builder{trie: t, keys: keys, next: newTable[ref](ids), shared: make([]uint64, slots/64+1)}
	joins := b.hashHeads()
	if err := budget.Reserve(4 * wordsPerJoin * int64(joins)); err != nil {
		return nil, Report{}, err
	}
	t.nodes = make([]uint32, 0, wordsPerJoin*joins)
	for i, word := range b.shared {
		for ; word != 0; word &= word - 1 {
			slot := &t.slots[64*i+bits.TrailingZeros64(word)]
			*slot = *slot&^t.refMask | uint32(b.subtree(ref(*slot&t.refMask), 0, 0, 0))
		}
	}
	return t, Report{b.count, b.leftOut, scratch}, nil
}

// hashHeads chains the keys of each slot. It returns how many joined another.
func (b *builder) hashHeads() (joins int) {
	t, head := b.trie, b.spelling[:]
	if !b.keys.Lines {
		head = head[:t.head]
	}
	var hashes [together]uint64
	for first := ID(0); first < b.keys.ids(); first += together {
		batch := hashes[:min(b.keys.ids()-first, together)]
		for i := range batch {
			batch[i] = maphash.Bytes(seed, b.keys.Spell(head, first+ID(i)))
		}
		for _, hash := range batch {
			b.touched += t.slots[t.home(hash)]
		}
		for i, hash := range batch {
			id := first + ID(i)
			if b.keys.Length(id) == 0 {
				continue
			}
			at := t.slot(hash)
			slot := &t.slots[at]
			if *slot != 0 {
				b.shared[at/64] |= 1 << (at % 64)
				b.next[id] = ref(*slot & t.refMask)
				joins++
			}
			*slot = uint32(hash)&^t.refMask | uint32(id+1)
		}
	}
	return joins
}

// subtree makes the nodes for a chain of keys that agree up to a depth. Above it
// are some levels of nodes, with some keys ending at them.
func (b *builder) subtree(chain ref, depth, levels, nested int) ref {
	t := b.trie
	if b.next[chain-1] == 0 {
		t.nested = max(t.nested, nested+1)
		return chain
	}
	prefix := b.keys.Spell(b.spelling[:], ID(chain-1))
	for r := b.next[chain-1]; r != 0 && len(prefix) > depth; r = b.next[r-1] {
		prefix = prefix[:b.keys.shared(prefix, ID(r-1), depth)]
	}
	depth = len(prefix)
	if levels == maxLevels || levels >= maxPeriodicLevels && depth >= minPeriodicDepth && periodic(prefix[:min(depth, longPeriodic)]) {
		for r := chain; r != 0; r = b.next[r-1] {
			b.leftOut = append(b.leftOut, ID(r-1))
		}
		return 0
	}
	at := len(t.nodes)
	_, children, ends := b.split(chain, depth).parts()
	t.nested = max(t.nested, nested+len(ends))
	for i, chain := range children {
		children[i] = uint32(b.subtree(ref(chain), depth+1, levels+1, nested+len(ends)))
	}
	return t.firstNode + ref(at)
}

// split adds the node at which a chain parts. Its children are chains as yet.
func (b *builder) split(chain ref, depth int) node {
	least := None
	b.labels, b.ends = b.labels[:0], b.ends[:0]
	for chain != 0 {
		id := ID(chain - 1)
		chain, least = b.next[id], min(least, id)
		switch label := b.keys.at(id, depth); {
		case label >= 0:
			if b.byLabel[label] == 0 {
				b.labels = append(b.labels, byte(label))
			}
			b.next[id], b.byLabel[label] = b.byLabel[label], ref(id+1)
		case len(b.ends) < maxEnds:
			b.ends = append(b.ends, uint32(id))
		default:
			b.leftOut = append(b.leftOut, id)
		}
	}

	t, count := b.trie, len(b.labels)
	at := len(t.nodes)
	t.nodes = t.nodes[:at+nodeHeader+labelWords(count)+count+len(b.ends)]
	n := node(t.nodes[at:])
	n[0], n[1] = shape(depth, count, len(b.ends)), uint32(least)
	labels, children, ends := n.parts()
	for i, label := range b.labels {
		labels[i/4] |= uint32(label) << (i % 4 * 8)
		children[i], b.byLabel[label] = uint32(b.byLabel[label]), 0
	}
	copy(ends, b.ends)
	b.count++
	return n
}
