package automaton

import (
	"bytes"
	"fmt"
	"hash/maphash"
	"math/bits"
)

// Distinct returns the indexes of the patterns that do not repeat an earlier
// one, as the options read them: with IgnoreCase, "Disk" repeats "DISK".
// [Compile] keeps repeats, and reports a match for each. Of a list that is far too
// large to compile, the rest is kept unread.
func Distinct(patterns []string, opt Options) []int {
	seen := meanings{
		parser: newParser(opt), patterns: patterns,
		slots: make([]uint32, len(patterns)+len(patterns)/2+1), numberMask: 1<<bits.Len(uint(len(patterns))) - 1,
	}
	indexes, seed := make([]int, 0, len(patterns)), maphash.MakeSeed()
	// Hashing a batch first lets the cache misses of its lookups overlap.
	var hashes [64]uint64
	var sizes [len(hashes)]int
	kept, most := int64(0), int64(maxPatternBytes)
	if opt.MaxMemory > 0 {
		most = min(most, opt.MaxMemory)
	}
	for first := 0; first < len(patterns); first += len(hashes) {
		if kept > most { // Compile will refuse them, and spelling out all their repeats could take hours
			for i := first; i < len(patterns); i++ {
				indexes = append(indexes, i)
			}
			break
		}
		batch := hashes[:min(len(patterns)-first, len(hashes))]
		for i := range batch {
			meaning, size := seen.meaning(0, first+i)
			batch[i], sizes[i] = maphash.Bytes(seed, meaning), size
		}
		for i, hash := range batch {
			if seen.add(first+i, hash) {
				indexes, kept = append(indexes, first+i), kept+int64(sizes[i])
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
		case slot&^m.numberMask == tag && m.same(i, int(slot&m.numberMask)-1):
			return false
		}
	}
}

func (m *meanings) same(i, j int) bool {
	a, _ := m.meaning(0, i)
	b, _ := m.meaning(1, j)
	return bytes.Equal(a, b)
}

// meaning returns, in one of the buffers, what is the same for all patterns that
// match the same as pattern i. A faulty one is like no other, so that it is kept
// for Compile to refuse. Size is the positions of one that had to be parsed.
func (m *meanings) meaning(buffer, i int) (_ []byte, size int) {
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
		b, size = append(append(b, t.pieces[0].text...), keyword), t.length
	} else {
		b, size = append(fmt.Appendf(b, "%#v", t), template), t.length
	}
	m.buffers[buffer] = b
	return b, size
}
