package hashtrie

import (
	"bytes"
	"hash/maphash"
)

// maxPeriod is the longest that is looked for. A text with a longer one repeats
// a lookup too seldom to matter.
const maxPeriod = 32

// periodOf returns the period of the bytes at a start, or 0 if they have none.
func periodOf(text []byte, start int) int {
	if text = text[start:]; len(text) < 2*maxPeriod {
		return 0
	}
	return 1 + bytes.Index(text[1:2*maxPeriod], text[:maxPeriod])
}

// dropEchoes removes starts at which nothing matches, if the text is periodic.
// There a lookup may go deep and fail at every period. But one that reads the same
// bytes as the one a period before has the same result, and need not be made.
func (s *Searcher) dropEchoes(text []byte, from int, starts []uint16) []uint16 {
	period := max(periodOf(text, from+int(starts[len(starts)/3])), periodOf(text, from+int(starts[2*len(starts)/3])))
	if period == 0 {
		return starts
	}
	clear(s.barren[:])
	kept, repeated := starts[:0], 0 // the text from a start up to repeated is as a period before
	for _, start := range starts {
		at, read := from+int(start), 0
		if int(start) >= period {
			read = int(s.barren[int(start)-period])
		}
		repeated = max(repeated, at)
		for limit := min(at+read, len(text)); repeated < limit && text[repeated] == text[repeated-period]; {
			repeated++
		}
		if read == 0 || repeated < at+read {
			read = s.fails(text[at:])
		}
		if s.barren[start] = uint16(read); read == 0 {
			kept = append(kept, start)
		}
	}
	return kept
}

// fails returns how many bytes show that no key starts a text, or 0 if one may.
func (s *Searcher) fails(text []byte) (read int) {
	t := s.trie
	head := t.headOf(text)
	r, read := t.find(maphash.Bytes(seed, head)), len(head)+len("\r\n")
	if r == 0 {
		return read
	}
	found, open, shared := t.descend(r, text, s.found)
	if len(found) > 0 || open != None {
		return 0
	}
	return max(shared+1, read)
}
