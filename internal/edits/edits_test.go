package edits

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

// The rule of a Table is tested with package automaton, which fills its windows.

func newRandom() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func randomText(r *rand.Rand, size int, letters ...string) []byte {
	var text []byte
	for range size {
		text = append(text, letters[r.IntN(len(letters))]...)
	}
	return text
}

// bytesPattern returns an alphabet of plain bytes that has learnt a pattern.
func bytesPattern(pattern []byte) (*Alphabet, []Cell) {
	a, cells := &Alphabet{}, make([]Cell, len(pattern))
	for b := range a.Symbols {
		a.Symbols[b] = Symbol(b)
	}
	for i, b := range pattern {
		cells[i] = Only(Symbol(b))
		a.Learn(cells[i])
	}
	return a, cells
}

// naiveDistances fills the table with numbers, from the end of the text.
func naiveDistances(pattern, text []byte, open bool) []uint16 {
	distances, column := make([]uint16, len(text)), make([]uint16, len(pattern)+1)
	for row := 0; !open && row < len(column); row++ {
		column[row] = uint16(row)
	}
	for i, b := range slices.Backward(text) {
		diagonal := uint16(0)
		for row := 1; row < len(column); row++ {
			if pattern[len(pattern)-row] != b {
				diagonal++
			}
			diagonal, column[row] = column[row], min(diagonal, column[row]+1, column[row-1]+1)
		}
		distances[i] = column[len(pattern)]
	}
	return distances
}

func TestDistances(t *testing.T) {
	r := newRandom()
	for _, length := range []int{1, 2, 20, 63, 64, 65, 128, 129, 500, MaxLength} {
		pattern := randomText(r, length, "a", "b", "c")
		text := slices.Concat(randomText(r, 50, "a", "b", "d"), pattern, randomText(r, 50, "a", "c"), pattern[:length/2])
		a, cells := bytesPattern(pattern)
		masks := a.Masks(cells)
		for _, open := range []bool{false, true} {
			got := make([]uint16, len(text))
			masks.Distances(got, a, text, open)
			require.Equal(t, naiveDistances(pattern, text, open), got, "%d positions, open: %t", length, open)
		}
	}
}

// With letters that their nibbles tell apart, a sieve passes no more than it must.
func TestSieve(t *testing.T) {
	r := newRandom()
	for range 40 {
		letters := strings.Split("abcdefghijkl"[:2+r.IntN(11)], "")
		pattern, starts := randomText(r, 1+r.IntN(MaxRows>>r.IntN(6)), letters...), Grain*(1+r.IntN(MaxStarts/Grain>>r.IntN(8)))
		text := randomText(r, starts+Padding, letters...)
		copy(text[r.IntN(starts):], pattern)

		a, cells := bytesPattern(pattern)
		sieve := Sieve{Limit: r.IntN(len(pattern)/3 + 1), Rows: len(cells)}
		var rows []uint8
		for _, cell := range slices.Backward(cells) {
			rows = append(rows, sieve.Plane(a, cell))
		}
		var want, got [MaxStarts / Grain / 64]uint64
		for i, distance := range naiveDistances(pattern, text, false)[:starts] {
			if int(distance) <= sieve.Limit {
				want[i/Grain/64] |= 1 << (i / Grain % 64)
			}
		}
		sifter := sieve.NewSifter()
		sifter.Read(slices.Clip(text), starts)
		require.True(t, sifter.Sift(got[:], rows))
		require.Equal(t, want, got, "%q within %d in %d starts", pattern, sieve.Limit, starts)
	}
}

func TestNarrow(t *testing.T) {
	r, a := newRandom(), &Alphabet{}
	folds := make([]rune, 'я'+1)
	folds['я'] = 'Я'
	a.ReadUTF8(folds)
	letters := []string{strings.Repeat("a", 40), " ", "я", "Я", "\u0080", "\u07ff", "€", "😀", "\xc1", "\xc2", "\x80", "\xbf", "\xe0", "\xff"}
	view := NewNarrow(40*100, 0)
	for range 300 {
		text := randomText(r, r.IntN(100), letters[:1+r.IntN(len(letters))]...)
		view.Read(a, text)
		i := 0
		for at := 0; at < len(text); i++ {
			letter, size := utf8.DecodeRune(text[at:])
			want := text[at]
			if size > 1 {
				want = byte([]rune(strings.ReplaceAll(string(letter), "я", "Я"))[0]) | 0x80
			}
			require.Equal(t, [3]int{int(want), at, i}, [3]int{int(view.Bytes[i]), view.Offset(i), view.Index(at)}, "%q", text)
			at += size
		}
		require.Equal(t, [3]int{i, len(text), i}, [3]int{len(view.Bytes), view.Offset(i), view.Index(len(text))}, "%q", text)
	}
}
