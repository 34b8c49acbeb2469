package skip

import (
	"math"
	"strings"
)

// A model guesses how often each byte occurs in the text. It steers the choice
// of a filter, and so the speed, but never a result.
type model struct {
	shares [256]float64
	dna    bool
}

// letterShares is the share of a to z in English prose, in parts of 1,000 bytes.
var letterShares = [26]float64{
	62, 12, 24, 31, 95, 17, 15, 40, 56, 1, 6, 32, 20,
	54, 58, 16, 1, 49, 51, 68, 22, 8, 14, 2, 14, 1,
}

const (
	// modelSamples patterns tell the alphabet of a set well enough.
	modelSamples = 256
	// correlation flattens the odds of a cell, as neighbouring bytes are far
	// from independent: "tion" is much commoner than its letters suggest.
	correlation = 0.8
)

// newModel expects DNA if the patterns are spelled in its letters. Otherwise
// it expects prose or logs, in which the patterns' other bytes are common too.
func newModel(shapes Shapes) *model {
	var used [256]bool
	cells := make([]Cell, 0, maxCells)
	for i := 0; i < shapes.Count; i += shapes.Count/modelSamples + 1 {
		for _, c := range shapes.Cells(i, cells) {
			if c != Any {
				used[c.Value], used[c.Value&^c.Free] = true, true
			}
		}
	}
	m := &model{dna: true}
	for b := range m.shares {
		m.shares[b] = proseShare(byte(b), used[b])
		m.dna = m.dna && (!used[b] || strings.IndexByte("ACGTUNacgtun", byte(b)) >= 0)
	}
	if m.dna {
		clear(m.shares[:])
		for _, b := range "ACGT" {
			if lower := b | 0x20; used[lower] && !used[b] {
				b = lower
			}
			m.shares[b] = 0.22 // with the correlation, the odds of a base in a skewed genome
		}
		for _, b := range "NnUu" {
			m.shares[b] = 0.005
		}
	}
	return m
}

func proseShare(b byte, used bool) float64 {
	switch {
	case 'a' <= b && b <= 'z':
		return letterShares[b-'a'] / 1000
	case 'A' <= b && b <= 'Z':
		return letterShares[b-'A'] / 10000
	case b == ' ':
		return 0.17
	case !used:
		return 0.0005
	case b == 0 || b >= 0xc2: // padding, or the first byte of a script's letters
		return 0.2
	default:
		return 0.02
	}
}

// odds returns the chance that the cell admits a byte of the text.
func (m *model) odds(c Cell) float64 {
	if c == Any {
		return 1
	}
	share := m.shares[c.Value]
	for bits := c.Free; bits != 0; bits = (bits - 1) & c.Free {
		share += m.shares[c.Value^bits]
	}
	return correlated(share)
}

func correlated(share float64) float64 {
	return math.Pow(min(share, 1), correlation)
}
