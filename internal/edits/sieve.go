package edits

import (
	"math/bits"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

const (
	// MaxStarts are sifted at once: few enough for the planes to stay in the L1
	// cache, and enough that the lanes overlap by little.
	MaxStarts = 32 << 10
	// MaxRows is the most cells of a pattern that a sieve looks at.
	MaxRows = 256
	// Grain is how many neighbouring starts pass a sieve together.
	Grain = simd.AlignStep
	// Padding is how far a sieve may read past the last start, with a limit
	// below MaxRows. What stands beyond a match makes no difference.
	Padding = simd.Lanes*Grain + 2*MaxRows + simd.SliceStep

	// maxPlanes can be numbered in a byte.
	maxPlanes = 256
)

// A Sieve rules out most starts, by the edit distance of the first cells of a
// pattern alone.
//
// It cuts the text into 256 lanes and fills the table of distances for all of
// them at once, with one bit of a vector for each. That takes eight logical
// operations for an entry, and no addition or shift, whatever the limit of
// edits. The text is first turned into planes, one for each kind of cell, which
// say where the cell admits it. All the patterns share those.
type Sieve struct {
	Limit int // of edits
	Rows  int // the most cells that are sifted for one pattern

	kinds   []nibbles
	classes []simd.Classes
}

// nibbles are the low and the high halves of the bytes that a cell admits. Any
// byte made of one of each passes.
type nibbles struct {
	low, high uint16
}

// Plane returns the number of the plane that serves a cell.
func (s *Sieve) Plane(a *Alphabet, c Cell) uint8 {
	kind := nibbles{0xffff, 0xffff} // the last plane serves all cells that find no room
	if len(s.kinds) < maxPlanes-1 {
		kind = nibbles{}
		for b := range 256 {
			if a.admits(c, byte(b)) {
				kind.low |= 1 << (b & 15)
				kind.high |= 1 << (b >> 4)
			}
		}
	}
	if i := slices.Index(s.kinds, kind); i >= 0 {
		return uint8(i)
	}
	plane := len(s.kinds)
	if s.kinds = append(s.kinds, kind); plane%simd.MaxClasses == 0 {
		s.classes = append(s.classes, simd.Classes{})
	}
	classes := &s.classes[plane/simd.MaxClasses]
	for nibble := range 16 {
		classes.Low[nibble] |= byte(kind.low>>nibble&1) << (plane % simd.MaxClasses)
		classes.High[nibble] |= byte(kind.high>>nibble&1) << (plane % simd.MaxClasses)
	}
	return uint8(plane)
}

// Size returns the memory that the sieve holds.
func (s *Sieve) Size() int { return 4*cap(s.kinds) + 32*cap(s.classes) }

func roundUp(n, step int) int { return (n + step - 1) / step * step }

// shape returns the starts of each lane, and its columns, which reach on to the
// end of a match at the last of them.
func (s *Sieve) shape(starts int) (stride, columns int) {
	stride = roundUp(starts, simd.Lanes*Grain) / simd.Lanes
	return stride, roundUp(stride+s.Rows+s.Limit, simd.SliceStep)
}

// A Sifter applies a sieve to one text after another.
type Sifter struct {
	sieve                   *Sieve
	starts, stride, columns int
	planes, state, near     []simd.Bits
}

func (s *Sieve) sizes() (planes, state, near int) {
	_, columns := s.shape(MaxStarts)
	return len(s.classes) * simd.MaxClasses * columns, simd.AlignState(s.Rows), columns / Grain
}

// SifterSize returns the memory that [Sieve.NewSifter] takes.
func (s *Sieve) SifterSize() int {
	planes, state, near := s.sizes()
	return (planes + state + near) * simd.Lanes / 8
}

// NewSifter returns a sifter. The sieve must not change after this.
func (s *Sieve) NewSifter() Sifter {
	planes, state, near := s.sizes()
	all := make([]simd.Bits, planes+state+near)
	return Sifter{sieve: s, planes: all[:planes], state: all[planes:][:state], near: all[planes+state:]}
}

// Read takes up one to MaxStarts starts of a narrow text. Padding bytes after
// them must be within its capacity.
func (f *Sifter) Read(text []byte, starts int) {
	f.starts = starts
	f.stride, f.columns = f.sieve.shape(starts)
	for i := range f.sieve.classes {
		first := i * simd.MaxClasses
		count := min(len(f.sieve.kinds)-first, simd.MaxClasses)
		simd.Slice(f.planes[first*f.columns:], f.columns, text[:cap(text)], f.stride, &f.sieve.classes[i], count)
	}
}

// Sift sets bit i of marks if a match may start in the ith grain of starts, and
// reports whether it set any. Rows are the planes of the pattern's first cells,
// last first; there must be more of them than the limit.
func (f *Sifter) Sift(marks []uint64, rows []uint8) (some bool) {
	grains := f.stride / Grain
	near := f.near[:roundUp(f.stride+len(rows)+f.sieve.Limit, Grain)/Grain]
	simd.Align(near, f.planes, f.columns, rows, f.sieve.Limit, f.state)
	for i := range near[:grains] {
		if lanes := &near[i]; lanes[0]|lanes[1]|lanes[2]|lanes[3] == 0 {
			continue
		}
		for w, word := range &near[i] {
			for ; word != 0; word &= word - 1 {
				if grain := (64*w+bits.TrailingZeros64(word))*grains + i; grain*Grain < f.starts {
					marks[grain/64] |= 1 << (grain % 64)
					some = true
				}
			}
		}
	}
	return some
}
