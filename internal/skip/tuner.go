package skip

import (
	"math/bits"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

const (
	// A choice of probes is judged by an epoch of text, or by as little of it as
	// has plenty of marks.
	epoch  = 256 << 10
	plenty = 256

	// Costs are in marks for each epoch. Below fewMarks there is nothing to gain.
	fewMarks       = 12
	thirdProbeCost = 48

	// A choice is a pair or a triple of the tunedProbes rarest.
	tunedProbes = 5
	// The cost of a choice fades by one part in patience with each epoch, until
	// it is tried again.
	patience = 64
)

// A Tuner applies a filter to one stream. The model's guess at the rarest bytes of
// a pattern is often poor: in prose S is rare and so is k, but not S..k. So where
// the quick probes mark much, it tries others, and keeps to the best.
type Tuner struct {
	filter *Filter

	choice uint8 // a bit for each of the filter's probes that is used; 0 if there is no choice
	probes [3]simd.Probe
	costs  [1 << tunedProbes]float32 // by choice

	tested, marked int // in this epoch
}

// NewTuner returns a Tuner that begins with the model's guess.
func NewTuner(f *Filter) Tuner {
	t := Tuner{filter: f}
	if quick := len(f.quick[0].probes.list); 2 <= quick && quick <= len(t.probes) {
		t.choose(1<<quick - 1)
	}
	return t
}

// Mark is [Filter.Mark].
func (t *Tuner) Mark(marks []uint64, text []byte, thorough bool) (groups uint64) {
	if thorough || t.choice == 0 {
		return t.filter.Mark(marks, text, thorough)
	}
	return simd.MarkRare(marks, text, t.probes[:bits.OnesCount8(t.choice)], t.filter.thorough[0].probes.free)
}

// Learn takes note that a quick Mark of some starts marked so many in vain.
func (t *Tuner) Learn(starts, marked int) {
	t.tested, t.marked = t.tested+starts, t.marked+marked
	if t.choice != 0 && (t.tested >= epoch || t.marked >= plenty) {
		t.review()
	}
}

// review ends an epoch, and takes the choice that is thought cheapest for the next.
func (t *Tuner) review() {
	best := t.choice
	t.costs[best] = (t.costs[best] + epoch*float32(t.marked)/float32(t.tested)) / 2
	t.tested, t.marked = 0, 0
	for choice := range uint8(1) << min(len(t.filter.thorough[0].probes.list), tunedProbes) {
		if n := bits.OnesCount8(choice); n == 2 || n == 3 {
			if t.costs[choice] *= 1 - 1.0/patience; t.cost(choice) < t.cost(best) {
				best = choice
			}
		}
	}
	t.choose(best)
}

func (t *Tuner) cost(choice uint8) float32 {
	return max(t.costs[choice], fewMarks) + thirdProbeCost*float32(bits.OnesCount8(choice))
}

func (t *Tuner) choose(choice uint8) {
	t.choice = choice
	for i := 0; choice != 0; i, choice = i+1, choice&(choice-1) {
		t.probes[i] = t.filter.thorough[0].probes.list[bits.TrailingZeros8(choice)]
	}
}
