package hashtrie

import (
	"math"
	"math/bits"
)

const (
	// From sharpLength bytes on, a longer prefix would reject little more.
	sharpLength = 16

	// A filter has prefixBytes for each key, or sampleBytes for each gram. It has
	// up to four times that while it stays within cachedBytes.
	prefixBytes = 2
	sampleBytes = 1
	cachedBytes = 256 << 10

	maxStride = 8
	// A sampled gram must have 1<<sampleMargin times more spellings than the
	// keys have grams, or too many would pass.
	sampleMargin = 4
	// Samples take maxSampleBytes at most, but for DNA up to dnaSampleBytes a key:
	// its text is one run of its alphabet, so all else depends on them.
	maxSampleBytes = 2 << 20
	dnaSampleBytes = 4
	dnaEntropy     = 2.2
)

// A sieve rules out most starts without a look at the trie, which is too large
// for the cache. It has a band for each range of lengths, so that a few short
// keys do not blunt the test for the long.
type sieve struct {
	bands    []band
	bandOf   [maxHead + 1]uint8 // by length
	alphabet [256]bool          // the bytes of the bands' prefixes
}

// A band tests the prefixes of one length, where the text has so long a run of
// the alphabet. If such starts are many, it first samples a gram at every
// stride-th byte: a prefix holds one of those whole, wherever it starts.
// The label of the gram says where that is.
type band struct {
	length, stride    int // with a stride of 1 there are no samples
	samples, prefixes bloom
}

// plan makes the filters, in about room bytes at most, and returns their size.
func (s *sieve) plan(keys *Keys, room int64) (size int64) {
	var counts []int64
	for length, count := range keys.counts {
		if count == 0 {
			continue
		}
		if n := len(s.bands); n == 0 || s.bands[n-1].length < sharpLength && 2*length >= 3*s.bands[n-1].length {
			s.bands, counts = append(s.bands, band{length: length}), append(counts, 0)
		}
		s.bandOf[length] = uint8(len(s.bands) - 1)
		counts[len(counts)-1] += int64(count)
	}
	entropy := keys.entropy()
	for i, count := range counts {
		size += s.bands[i].plan(count, entropy, room*count/int64(keys.ids()))
	}
	return size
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

func (b *band) plan(keys int64, entropy float64, room int64) (size int64) {
	roomy := func(bytes int64) int64 { return max(bytes, min(4*bytes, cachedBytes)) }
	b.prefixes = newBloom(b.length, min(roomy(keys*prefixBytes), room))
	limit := int64(maxSampleBytes)
	if entropy <= dnaEntropy {
		limit = max(limit, keys*dnaSampleBytes)
	}
	for b.stride = maxStride; b.stride > 1; b.stride /= 2 {
		length, grams := min(b.length-b.stride+1, gramSize), keys*int64(b.stride)
		bytes := roomy(grams * sampleBytes)
		if bytes <= min(limit, room-b.prefixes.bytes()) && entropy*float64(length) >= float64(bits.Len64(uint64(grams))+sampleMargin) {
			b.samples = newBloom(length, bytes)
			break
		}
	}
	return b.prefixes.bytes() + b.samples.bytes()
}

// An intake gathers the prefixes of a band, so that they are hashed in batches.
type intake struct {
	text   stretch
	starts []uint16
}

// fill puts the keys into the filters.
func (s *sieve) fill(keys *Keys) {
	intakes, work := make([]intake, len(s.bands)), new(workspace)
	for id := range keys.ids() {
		length := keys.Length(id)
		if length == 0 {
			continue
		}
		i := s.bandOf[min(length, maxHead)]
		b, in := &s.bands[i], &intakes[i]
		start := len(in.starts) * b.length
		for _, c := range keys.Spell(in.text[start:][:b.length], id) {
			s.alphabet[c] = true
		}
		if in.starts = append(in.starts, uint16(start)); len(in.starts) == Stretch/maxHead {
			b.add(in, work)
		}
	}
	for i := range intakes {
		s.bands[i].add(&intakes[i], work)
	}
}

// add empties an intake into the filters.
func (b *band) add(in *intake, work *workspace) {
	b.prefixes.add(&in.text, in.starts, 0, work)
	for offset := 0; offset < b.stride && b.stride > 1; offset++ {
		b.samples.add(&in.text, in.starts, b.stride-1-offset, work)
		for i := range in.starts {
			in.starts[i]++
		}
	}
	in.starts = in.starts[:0]
}
