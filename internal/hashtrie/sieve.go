package hashtrie

import (
	"math"
	"math/bits"
)

const (
	// From sharpLength bytes on, a longer prefix would reject little more.
	sharpLength = 16

	// A filter has keyBits for each key, and up to four times that while it stays
	// within cachedBytes.
	keyBits     = 16
	cachedBytes = 256 << 10

	maxStride      = 8
	sampleBits     = 10
	maxSampleBytes = 2 << 20
	// A sampled gram must have 1<<sampleMargin times more spellings than the
	// keys have grams, or too many would pass.
	sampleMargin = 4
)

// A sieve rules out most starts without a look at the trie, which is too large
// for the cache. It has a band for each range of lengths, so that a few short
// keys do not blunt the test for the long.
type sieve struct {
	bands    []band
	alphabet [256]bool // the bytes of the heads, and perhaps more
}

// A band tests the prefixes of one length, in three stages. It finds the runs of
// their alphabet that are long enough. Where those are many, it samples a gram at
// every stride-th byte: a prefix holds one such whole, wherever it starts. Each
// start that is left is hashed, by the two ends of its prefix.
type band struct {
	length   int
	alphabet class

	stride  int // 1 to take no samples
	sample  gram
	samples bloom

	end      gram
	prefixes bloom
}

// AddSieve completes the trie, with about room bytes at most. It returns how
// many it took.
func (t *Trie) AddSieve(room int64) (taken int64) {
	var bandOf [maxHead + 1]uint8
	var counts []int
	s := &t.sieve
	for length, count := range t.keys.counts {
		if n := len(s.bands); count > 0 && (n == 0 || s.bands[n-1].length < sharpLength && 2*length >= 3*s.bands[n-1].length) {
			s.bands, counts = append(s.bands, band{length: length, end: newGram(length)}), append(counts, 0)
		}
		if count > 0 {
			bandOf[length] = uint8(len(s.bands) - 1)
			counts[len(counts)-1] += count
		}
	}
	entropy := t.keys.entropy()
	for i, count := range counts {
		taken += s.bands[i].allot(int64(count), entropy, room*int64(count)/int64(t.keys.ids()))
	}

	seen := make([][256]bool, len(s.bands))
	var text block
	for id := range t.keys.ids() {
		if length := t.keys.Length(id); length > 0 {
			i := bandOf[min(length, maxHead)]
			b, seen := &s.bands[i], &seen[i]
			for _, c := range t.keys.Spell(text[:b.length], id) {
				seen[c] = true
			}
			b.add(&text)
		}
	}
	for i := range seen {
		s.bands[i].alphabet = newClass(func(b byte) bool { return seen[i][b] })
		for b, in := range seen[i] {
			s.alphabet[b] = s.alphabet[b] || in
		}
	}
	return taken
}

// entropy estimates the bits in a byte of a key, from a few of them.
func (k *Keys) entropy() (bits float64) {
	const sampled = 256
	var counts [256]float64
	var total float64
	var head [maxHead]byte
	for id := ID(0); id < k.ids(); id += k.ids()/sampled + 1 {
		for _, b := range k.Spell(head[:], id) {
			counts[b]++
			total++
		}
	}
	for _, count := range counts {
		if count > 0 {
			bits -= count / total * math.Log2(count/total)
		}
	}
	return bits
}

// allot makes the band's filters for a number of keys, and returns their bytes.
func (b *band) allot(keys int64, entropy float64, room int64) int64 {
	size := min(max(keys*keyBits/8, min(4*keys*keyBits/8, cachedBytes)), room)
	b.prefixes = make(bloom, max(size/8, 1))
	for b.stride = maxStride; b.stride > 1; b.stride /= 2 {
		length, grams := min(b.length-b.stride+1, gramSize), keys*int64(b.stride)
		bytes := max(grams*sampleBits/8, min(4*grams, cachedBytes))
		if bytes <= min(maxSampleBytes, room-size) && entropy*float64(length) >= float64(bits.Len64(uint64(grams))+sampleMargin) {
			b.sample, b.samples = newGram(length), make(bloom, bytes/8)
			break
		}
	}
	return size/8*8 + 8*int64(len(b.samples))
}

// A block is the text that decides 64 starts.
type block [64 + maxHead + gramSize]byte

func (t *block) gram(at int) *[gramSize]byte { return (*[gramSize]byte)(t[at&127:]) }

func (b *band) add(prefix *block) {
	b.prefixes.add(b.hash(prefix, 0))
	for at := 0; at < b.stride && b.stride > 1; at++ {
		b.samples.add(b.sample.sum(prefix.gram(at)))
	}
}

func (b *band) hash(text *block, at int) uint64 {
	hash := b.end.sum(text.gram(at))
	if b.length > gramSize {
		hash ^= bits.RotateLeft64(b.end.sum(text.gram(at+b.length-gramSize)), 1)
	}
	return hash
}

// runs sets marks to the starts of the runs that are long enough. Those in its
// last word are not judged.
func (b *band) runs(marks []uint64, text []byte) {
	b.alphabet.mark(marks, text)
	// Runs of n bytes, and as many again up to n further on, make longer runs.
	for n := 1; n < b.length; n *= 2 {
		step := uint(min(n, b.length-n))
		word := marks[0]
		for i, next := range marks[1:] {
			marks[i], word = word&(word>>(step&63)|next<<(-step&63)), next
		}
	}
}

// narrow returns those of the starts in a block at which a prefix may stand.
func (b *band) narrow(starts uint64, text *block) (kept uint64) {
	if stride := b.stride; stride > 1 && bits.OnesCount64(starts)*stride > 64 {
		var allowed uint64
		sample, samples := b.sample, b.samples
		for at := 63; at >= 0; at -= stride {
			allowed = allowed<<(stride&63) | samples.has(sample.sum(text.gram(at)))
		}
		starts &= allowed<<(stride&63) - allowed
	}
	end, prefixes, last := b.end, b.prefixes, b.length-gramSize
	for ; starts != 0; starts &= starts - 1 {
		at := bits.TrailingZeros64(starts) & 63
		hash := end.sum(text.gram(at)) // b.hash, which the compiler would not inline
		if last > 0 {
			hash ^= bits.RotateLeft64(end.sum(text.gram(at+last)), 1)
		}
		kept |= prefixes.has(hash) << at
	}
	return kept
}
