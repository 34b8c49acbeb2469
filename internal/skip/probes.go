package skip

import "github.com/kmpgrep/kmpgrep/internal/simd"

const (
	// probeCells bounds how far into a pattern a rare byte is sought, as the
	// automaton must step through that much at the end of every chunk.
	probeCells = 2048
	// probeCost is the cycles that one probe adds for each byte.
	probeCost = 0.03
)

// probes is the sieve for one pattern. It compares a few of the pattern's
// bytes, the rarest, at every start. Eight bases leave one start in 65,536,
// which is few enough for DNA.
type probes struct {
	list []simd.Probe
	free byte // the bits that none of them compares
}

func (p probes) reach() int {
	reach := 0
	for _, probe := range p.list {
		reach = max(reach, int(probe.Offset))
	}
	return reach
}

// planProbes returns the filter for one pattern, or nil if its cells admit all.
//
// The probes share their free bits. Those of all the cells together are tried
// first, and then each cell's own, in case a few cells would blunt the rest.
func planProbes(cells []Cell, m *model) *Filter {
	var all byte
	var used [256]bool
	for _, c := range cells {
		if c != Any {
			all, used[c.Free] = all|c.Free, true
		}
	}
	best := chooseProbes(cells, all, m)
	for free := range all {
		if !used[free] {
			continue
		}
		if f := chooseProbes(cells, free, m); f != nil && (best == nil || f.Cost < best.Cost) {
			best = f
		}
	}
	return best
}

// chooseProbes makes a filter of the cells that have no other free bits than
// the given ones, or returns nil if none of them tells anything.
func chooseProbes(cells []Cell, free byte, m *model) *Filter {
	odds := make([]float64, len(cells))
	for i, c := range cells {
		odds[i] = 1
		if c.Free&^free == 0 {
			odds[i] = m.odds(Cell{Value: c.Value | free, Free: free})
		}
	}
	var chosen []simd.Probe
	quick, passing, cost := 0, 1.0, 0.0
	for len(chosen) < simd.MaxProbes {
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
		chosen = append(chosen, simd.Probe{Offset: int32(rarest), Value: cell.Value})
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
	f.add(sieve{probes: probes{chosen[:quick], free}}, sieve{probes: probes{chosen, free}})
	return f
}
