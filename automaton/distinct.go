package automaton

import (
	"fmt"
	"hash/maphash"
)

// Distinct returns the indexes of the patterns that do not repeat an earlier
// one, as the options read them: with IgnoreCase, "Disk" repeats "DISK".
// [Compile] keeps repeats, and reports a match for each.
func Distinct(patterns []string, opt Options) []int {
	// A map of the meanings would take more memory than the trie does later.
	type slot struct{ hash, number uint32 } // the number is the index plus one
	slots := make([]slot, len(patterns)+len(patterns)/2+1)
	indexes := make([]int, 0, len(patterns))
	p, seed := newParser(opt), maphash.MakeSeed()
	for i, pattern := range patterns {
		m, ok := p.meaning(pattern)
		if !ok {
			indexes = append(indexes, i) // for Compile to refuse
			continue
		}
		hash := maphash.String(seed, m.text)
		for at := hash >> 32 * uint64(len(slots)) >> 32; ; at = (at + 1) % uint64(len(slots)) {
			s := &slots[at]
			if s.number == 0 {
				*s, indexes = slot{uint32(hash), uint32(i + 1)}, append(indexes, i)
				break
			}
			if s.hash == uint32(hash) {
				if earlier, _ := p.meaning(patterns[s.number-1]); earlier == m {
					break
				}
			}
		}
	}
	return indexes
}

// A meaning is the same for all patterns that match the same.
type meaning struct {
	text  string
	exact bool
}

func (p *parser) meaning(pattern string) (m meaning, ok bool) {
	switch t, err := p.parse(pattern); {
	case err != nil:
		return meaning{}, false
	case t.exact():
		return meaning{t.pieces[0].text, true}, true
	default:
		return meaning{fmt.Sprintf("%#v", t), false}, true
	}
}
