package hashtrie

import (
	"math"
	"math/bits"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// stretchWords of marks cover a stretch, a bit for each start.
const stretchWords = len(stretch{}) / 64

// A sifter puts stretches of text through a sieve.
type sifter struct {
	sieve    *sieve
	alphabet *simd.Class
	joining  *simd.Class // the bytes after which no match is wanted, or nil

	passed, barred, runs, open [stretchWords]uint64

	starts [Stretch]uint16
	work   workspace
}

// wordsFor returns how many words of marks cover some starts.
func wordsFor(starts int) int { return (starts + simd.Group - 1) / simd.Group * (simd.Group / 64) }

// sift returns the starts from one up to another that pass the sieve, or are too
// near the end of the text for it. They count from the first.
func (s *sifter) sift(text []byte, from, to int) []uint16 {
	bands, padded := s.sieve.bands, (*stretch)(text[from:cap(text)])
	passed, barred := s.passed[:wordsFor(to-from)], s.barred[:wordsFor(to-from)]
	clear(passed)
	if s.joining != nil {
		markAfter(s.joining, barred, text[:cap(text)], from)
	}
	judged := max(min(len(text)-bands[len(bands)-1].length+1, to)-from, 0)
	for start := judged; start < to-from; start++ {
		passed[start/64] |= 1 << (start % 64) &^ barred[start/64]
	}
	if judged == 0 {
		return s.list(passed)
	}

	runs, run, open := s.runs[:wordsFor(judged+maxHead)], 1, s.open[:(judged+63)/64]
	clear(runs)
	s.alphabet.Mark(runs, padded[:])
	for n := range bands {
		b := &bands[n]
		for ; run < b.length; run = min(2*run, b.length) {
			simd.KeepPairs(runs, min(run, b.length-run))
		}
		count := 0
		for i := range open {
			open[i] = runs[i] &^ (passed[i] | barred[i])
			count += bits.OnesCount64(open[i])
		}
		if count == 0 {
			break
		}
		open[len(open)-1] &= math.MaxUint64 >> (-judged & 63)
		if b.stride > 1 && 4*count*b.stride > judged {
			s.sample(b, open, padded)
		}
		s.confirm(b, s.list(open), padded)
	}
	return s.list(passed)
}

// markAfter sets marks to the places of text[from:] that follow a class.
func markAfter(c *simd.Class, marks []uint64, text []byte, from int) {
	clear(marks)
	if c.Mark(marks, text[max(from-1, 0):]); from > 0 {
		return
	}
	var carried uint64
	for i, word := range marks {
		marks[i], carried = word<<1|carried, word>>63
	}
}

// sample unmarks the starts that a band's samples rule out, in the words where
// there are fewer samples to take than starts to hash.
func (s *sifter) sample(b *band, marks []uint64, text *stretch) {
	stride, samples := b.stride&63, 64/b.stride
	dense := s.starts[batchSize:batchSize]
	for i, word := range marks {
		if bits.OnesCount64(word) > samples {
			dense = append(dense, uint16(i))
		}
	}
	for words := range slices.Chunk(dense, batchSize/samples) {
		starts := s.starts[:len(words)*samples]
		for n, i := range words {
			at, starts := 64*i+63, starts[n*samples:][:samples]
			for j := range starts {
				starts[j], at = at, at-uint16(stride)
			}
		}
		labels, mask := b.samples.labels(text, starts, &s.work), uint64(1)<<stride-1
		for n, i := range words {
			var allowed uint64
			for _, label := range labels[n*samples:][:samples] {
				allowed = allowed<<stride | label&mask
			}
			marks[i] &= allowed
		}
	}
}

// confirm passes those of the starts at which a band may have a prefix.
func (s *sifter) confirm(b *band, starts []uint16, text *stretch) {
	for batch := range slices.Chunk(starts, batchSize) {
		for i, label := range b.prefixes.labels(text, batch, &s.work) {
			s.passed[batch[i]%Stretch/64] |= label & 1 << (batch[i] % 64)
		}
	}
}

// list returns the places of the marks. Which words have any is as good as
// random, so those are picked out without a branch.
func (s *sifter) list(marks []uint64) []uint16 {
	var busy [stretchWords + 1]uint8
	words := 0
	for i, word := range marks {
		if busy[words] = uint8(i); word != 0 {
			words++
		}
	}
	n := 0
	for _, i := range busy[:words] {
		for word := marks[i]; word != 0; word &= word - 1 {
			s.starts[n] = 64*uint16(i) + uint16(bits.TrailingZeros64(word))
			n++
		}
	}
	return s.starts[:n]
}
