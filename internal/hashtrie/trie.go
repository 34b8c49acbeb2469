// Package hashtrie tells which of very many keys start at a place in a text, in
// little more memory than the keys take.
//
// Most of a plain trie is its top, where the keys are as good as random, and the
// tails that no two keys share. Here a hash table of the keys' heads stands for
// the top, and a tail is compared where its key lies. In between there is a node
// only where keys part or end, as in a PATRICIA trie.
//
// There are no fail links, so each start is looked up on its own. The limits
// on a key's length and on the levels of nodes make that constant work.
package hashtrie

import (
	"bytes"
	"hash/maphash"
	"math"
	"math/bits"
)

// maxHead bounds the bytes that are hashed.
const maxHead = 64

// None is no key, and comes after all of them.
const None ID = math.MaxUint32

// With a seed that is not known, no list can be made to crowd the table.
var seed = maphash.MakeSeed()

// A Trie is immutable.
type Trie struct {
	keys *Keys
	head int // the length of a head: that of the shortest key, up to maxHead

	// A slot has a ref in its low bits, and more of the head's hash above. Heads
	// with the same such tag share a slot, so probing never looks at a key.
	slots   []uint32
	refMask uint32

	nodes     []uint32
	firstNode ref
	nested    int // the most keys that can match at one start

	sieve sieve
}

// A ref is 0 for nothing, one more than the ID of a key that is alone, or else
// firstNode plus the index of a node.
type ref uint32

// A node is a stretch of words: its shape, the least ID below it, the labels of
// its children at four to a word, their refs, and the IDs that end at it.
type node []uint32

const (
	nodeHeader = 2
	maxEnds    = 1<<11 - 1
)

func shape(depth, children, ends int) uint32 { return uint32(depth | children<<12 | ends<<21) }
func labelWords(children int) int            { return (children + 3) / 4 }

func (n node) depth() int { return int(n[0] & (1<<12 - 1)) }
func (n node) least() ID  { return ID(n[1]) }

func (n node) parts() (labels, children, ends []uint32) {
	count := int(n[0] >> 12 & (1<<9 - 1))
	at := nodeHeader + labelWords(count)
	return n[nodeHeader:at], n[at : at+count], n[at+count:][:n[0]>>21]
}

// child returns the child with a label, or 0.
func child(labels, children []uint32, label byte) ref {
	const ones = 0x01010101
	for i, word := range labels {
		word ^= ones * uint32(label)
		if zeros := (word - ones) &^ word & (ones << 7); zeros != 0 {
			if i = 4*i + bits.TrailingZeros32(zeros)/8; i < len(children) {
				return ref(children[i])
			}
		}
	}
	return 0
}

// Head returns how many bytes a lookup needs at least. No key is shorter.
func (t *Trie) Head() int { return t.head }

// headOf returns what is hashed of a text.
func (t *Trie) headOf(text []byte) []byte {
	if !t.keys.Lines {
		return text[:t.head]
	}
	line := text[:min(len(text), t.keys.longest+len("\r\n"))]
	if end := bytes.IndexByte(line, '\n'); end >= 0 {
		line = line[:end]
	}
	if end := len(line) - 1; end >= 0 && line[end] == '\r' {
		return line[:end]
	}
	return line
}

// Undecided returns the first start in a folded text whose head has not all
// come, and may yet be a key's.
func (t *Trie) Undecided(text []byte) int {
	if t.keys.Lines {
		from := max(len(text)-t.keys.longest-len("\r"), 0)
		return from + bytes.LastIndexByte(text[from:], '\n') + 1
	}
	start := len(text)
	for start > max(len(text)-t.head+1, 0) && t.sieve.alphabet[text[start-1]] {
		start--
	}
	return start
}

// Nested returns the most keys that can match at one start.
func (t *Trie) Nested() int { return t.nested }

// home returns where the probing for a hash begins.
func (t *Trie) home(hash uint64) int { return int(hash >> 32 * uint64(len(t.slots)) >> 32) }

// slot returns the one that has a hash's tag, or else an empty one.
func (t *Trie) slot(hash uint64) int {
	for i := t.home(hash); ; i++ {
		if i == len(t.slots) {
			i = 0
		}
		if slot := t.slots[i]; (slot^uint32(hash))&^t.refMask == 0 || slot == 0 {
			return i
		}
	}
}

// find returns what the table has for the hash of a head.
func (t *Trie) find(hash uint64) ref { return ref(t.slots[t.slot(hash)] & t.refMask) }

// leastUnder returns the least ID that a ref leads to.
func (t *Trie) leastUnder(r ref) ID {
	if r < t.firstNode {
		return ID(r) - 1 // None for 0
	}
	return node(t.nodes[r-t.firstNode:]).least()
}

// descend appends the keys under r that text begins with, the shortest first.
// It also returns the least of those that begin with the whole text and go on,
// and how many bytes the text shares with some key.
//
// On the way down it looks only at the bytes where keys part. One comparison
// with a key at the bottom then tells how much of the way was right.
func (t *Trie) descend(r ref, text []byte, found []ID) (_ []ID, open ID, shared int) {
	open = None
	bottom := None
	for r >= t.firstNode {
		n := node(t.nodes[r-t.firstNode:])
		depth := n.depth()
		if bottom, r = n.least(), 0; depth > len(text) {
			open = bottom
			break
		}
		labels, children, ends := n.parts()
		for _, id := range ends {
			found = append(found, ID(id))
		}
		if depth < len(text) {
			r = child(labels, children, text[depth])
			continue
		}
		for _, c := range children {
			open = min(open, t.leastUnder(ref(c)))
		}
	}
	if r != 0 {
		if bottom = ID(r - 1); t.keys.Length(bottom) > len(text) {
			open = bottom
		} else {
			found = append(found, bottom)
		}
	}
	shared = t.keys.shared(text, bottom, 0)
	for len(found) > 0 && t.keys.Length(found[len(found)-1]) > shared {
		found = found[:len(found)-1]
	}
	if shared < len(text) {
		open = None
	}
	return found, open, shared
}
