package skip

import "github.com/kmpgrep/kmpgrep/internal/simd"

const (
	// probeCells bounds how far into a pattern a rare byte is sought, as the
	// automaton must step through that much at the end of every chunk.
	probeCells = 2048
	// maxProbes bases leave one start in 65,536, which is few enough for DNA.
	maxProbes = 8
	// probeCost is the cycles that one probe adds for each byte.
	probeCost = 0.03
)

// probes is the sieve for one pattern. It compares a few of the pattern's
// bytes, the rarest, at every start.
type probes []simd.Probe

func (p probes) mark(marks []uint64, text []byte) {
	simd.MarkEqual(marks, text, p)
}

func (p probes) reach() int {
	reach := 0
	for _, probe := range p {
		reach = max(reach, int(probe.Offset))
	}
	return reach
}

// planProbes returns the filter for one pattern, or nil if its cells admit all.
func planProbes(cells []Cell, m *model) *Filter {
	odds := make([]float64, len(cells))
	for i, c := range cells {
		odds[i] = m.odds(c)
	}
	var chosen probes
	quick, passing, cost := 0, 1.0, 0.0
	for len(chosen) < maxProbes {
		rarest := 0
		for i := range odds {
			if odds[i] < odds[rarest] {
				rarest = i
			}
		}
		if odds[rarest] >= 1 {
			break
		}
		cell := cells[rarest]
		chosen = append(chosen, simd.Probe{Offset: int32(rarest), Value: cell.Value, Free: cell.Free})
		if quick == 0 || passing*candidateCost > probeCost {
			passing *= odds[rarest]
			quick, cost = len(chosen), cost+probeCost
		}
		// Text that repeats a byte defeats every probe for it at once, so
		// prefer other bytes.
		for i, c := range cells {
			if c == cell {
				odds[i] += (1 - odds[i]) / 16
			}
		}
		odds[rarest] = 1
	}
	if quick == 0 {
		return nil
	}
	f := &Filter{Cost: cost + passing*candidateCost}
	f.add(chosen[:quick], chosen)
	return f
}
