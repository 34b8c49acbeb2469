package hashtrie

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/kmpgrep/kmpgrep/internal/bases"
)

const (
	// MaxLength bounds the bytes that are compared at one start.
	MaxLength = 2048
	// A pattern that repeats itself for longPeriodic bytes would be compared at
	// start after start of a text that does the same.
	longPeriodic = 128

	// PatternBytes is what Keys take for each pattern.
	PatternBytes = bits.UintSize/8 + 2
)

// An ID names a key: a pattern on one strand. IDs are in the order of their
// patterns, and forward before reverse.
type ID uint32

// Keys are patterns as a folded text spells them. They are neither folded nor
// reversed in memory: each is read through a table, where its caller put it.
type Keys struct {
	// Lines says that a key is wanted only as a whole line, and that none holds a
	// CR or LF. A head is then all of a key, so that it needs no nodes.
	Lines bool

	groups   []group
	patterns int
	longest  int
	counts   [maxHead + 1]int // of the keys, by length

	both     uint8 // 1 if a pattern has two keys
	reversed ID    // 1 if its only key is the reverse one

	fold, mirror [256]byte // mirror folds and complements
	folds        bool
}

// A group is four strings, without the padding of their lengths. A pattern that
// is left out is empty.
type group struct {
	data    [4]*byte
	lengths [4]uint16
}

// NewKeys returns room for some patterns, on one strand or both.
func NewKeys(patterns int, fold *[256]byte, forward, reverse bool) *Keys {
	k := &Keys{groups: newTable[group]((patterns + 3) / 4), patterns: patterns, fold: *fold}
	if forward && reverse {
		k.both = 1
	} else if reverse {
		k.reversed = 1
	}
	for b, folded := range fold {
		k.mirror[b], k.folds = folded, k.folds || folded != byte(b)
		bases.ReverseComplement(k.mirror[b : b+1])
	}
	return k
}

// Suits reports whether a pattern keeps the work at each start small.
func Suits(pattern string) bool {
	return len(pattern) < longPeriodic ||
		len(pattern) <= MaxLength && !periodic(pattern[:longPeriodic]) && !periodic(pattern[len(pattern)-longPeriodic:])
}

// periodic reports whether a text is two or more repeats of its start, the last
// perhaps unfinished.
func periodic[T string | []byte](text T) bool {
	for period := 1; period <= len(text)/2; period++ {
		if text[period] == text[0] && string(text[period:]) == string(text[:len(text)-period]) {
			return true
		}
	}
	return false
}

// Set gives a pattern its text, which is not empty and at most MaxLength long.
func (k *Keys) Set(pattern int, text string) {
	g := &k.groups[pattern/4]
	g.data[pattern%4], g.lengths[pattern%4] = unsafe.StringData(text), uint16(len(text))
	k.longest = max(k.longest, len(text))
	k.counts[min(len(text), maxHead)] += 1 << k.both
}

// Pattern returns the pattern and the strand of a key.
func (k *Keys) Pattern(id ID) (pattern int, reverse bool) {
	return int(id >> (k.both & 1)), id&ID(k.both)|k.reversed != 0
}

// Length returns that of a key.
func (k *Keys) Length(id ID) int {
	pattern := id >> (k.both & 1)
	return int(k.groups[pattern/4].lengths[pattern%4])
}

// ids returns how many there are, with those of the patterns left out.
func (k *Keys) ids() ID { return ID(k.patterns) << k.both }

func (k *Keys) written(id ID) (text string, reverse bool) {
	pattern, reverse := k.Pattern(id)
	g := &k.groups[pattern>>2]
	return unsafe.String(g.data[pattern&3], g.lengths[pattern&3]), reverse
}

// at returns a byte of a key, or -1 just after its last.
func (k *Keys) at(id ID, i int) int {
	switch text, reverse := k.written(id); {
	case i == len(text):
		return -1
	case reverse:
		return int(k.mirror[text[len(text)-1-i]])
	default:
		return int(k.fold[text[i]])
	}
}

// Spell fills into with the start of a key, and returns the part that it filled.
func (k *Keys) Spell(into []byte, id ID) []byte {
	text, reverse := k.written(id)
	into = into[:min(len(into), len(text))]
	switch {
	case reverse:
		for i := range into {
			into[i] = k.mirror[text[len(text)-1-i]]
		}
	case k.folds:
		for i, b := range []byte(text[:len(into)]) {
			into[i] = k.fold[b]
		}
	default:
		copy(into, text)
	}
	return into
}

// shared returns the length of the common prefix of a folded text and a key,
// which is known to be at least n.
func (k *Keys) shared(text []byte, id ID, n int) int {
	key, reverse := k.written(id)
	text = text[:min(len(text), len(key))]
	if reverse {
		for n < len(text) && text[n] == k.mirror[key[len(key)-1-n]] {
			n++
		}
		return n
	}
	for last := len(text) - 8; last >= 0 && n < len(text); n += 8 {
		n = min(n, last)
		if differ := binary.LittleEndian.Uint64(text[n:]) ^ binary.LittleEndian.Uint64([]byte(key[n:n+8])); differ != 0 {
			if n += bits.TrailingZeros64(differ) / 8; !k.folds {
				return n
			}
			break
		}
	}
	for n < len(text) && text[n] == k.fold[key[n]] {
		n++
	}
	return n
}
