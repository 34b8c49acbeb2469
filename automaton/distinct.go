package automaton

import (
	"bytes"
	"fmt"
	"hash/maphash"
	"math/bits"
)

// Distinct returns the indexes of the patterns that do not repeat an earlier
// one, as the options read them: with IgnoreCase, "Disk" repeats "DISK".
// [Compile] keeps repeats, and reports a match for each.
func Distinct(patterns []string, opt Options) []int {
	seen := meanings{
		parser: newParser(opt), patterns: patterns,
		slots: make([]uint32, len(patterns)+len(patterns)/2+1), numberMask: 1<<bits.Len(uint(len(patterns))) - 1,
	}
	indexes, seed := make([]int, 0, len(patterns)), maphash.MakeSeed()
	// Hashing a batch first lets the cache misses of its lookups overlap.
	var hashes [64]uint64
	for first := 0; first < len(patterns); first += len(hashes) {
		batch := hashes[:min(len(patterns)-first, len(hashes))]
		for i := range batch {
			batch[i] = maphash.Bytes(seed, seen.meaning(0, first+i))
		}
		for i, hash := range batch {
			if seen.add(first+i, hash) {
				indexes = append(indexes, first+i)
			}
		}
	}
	return indexes
}

// meanings is a hash set of patterns. A map would take more memory than the
// patterns' automaton does.
type meanings struct {
	parser   parser
	patterns []string
	// A slot has an index plus one in its low bits, and some of the hash above.
	slots      []uint32
	numberMask uint32
	buffers    [2][]byte
}

// add reports whether pattern i is new.
func (m *meanings) add(i int, hash uint64) bool {
	tag := uint32(hash) &^ m.numberMask
	for at := int(hash >> 32 * uint64(len(m.slots)) >> 32); ; at++ {
		if at == len(m.slots) {
			at = 0
		}
		switch slot := m.slots[at]; {
		case slot == 0:
			m.slots[at] = tag | uint32(i+1)
			return true
		case slot&^m.numberMask == tag && bytes.Equal(m.meaning(0, i), m.meaning(1, int(slot&m.numberMask)-1)):
			return false
		}
	}
}

// meaning returns, in one of the buffers, what is the same for all patterns that
// match the same as pattern i. A faulty one is like no other, so that it is kept
// for Compile to refuse.
func (m *meanings) meaning(buffer, i int) []byte {
	const keyword, template, fault = 'k', 't', 'f'
	p, pattern, b := &m.parser, m.patterns[i], m.buffers[buffer][:0]
	if p.plain(pattern) {
		if b = append(b, pattern...); p.IgnoreCase || p.Kind == Sequence {
			for j, c := range b {
				b[j] = p.fold[c]
			}
		}
		b = append(b, keyword)
	} else if t, err := p.parse(pattern); err != nil {
		b = append(fmt.Append(b, i), fault)
	} else if t.exact() {
		b = append(append(b, t.pieces[0].text...), keyword)
	} else {
		b = append(fmt.Appendf(b, "%#v", t), template)
	}
	m.buffers[buffer] = b
	return b
}
