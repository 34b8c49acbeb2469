package simd

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func (b *Bits) has(lane int) bool { return b[lane/64]>>(lane%64)&1 != 0 }
func (b *Bits) set(lane int)      { b[lane/64] |= 1 << (lane % 64) }

func TestSlice(t *testing.T) {
	r, room := newRand(), guarded(t, 16<<10)
	for range rounds(80) {
		stride, columns, count := r.IntN(50), SliceStep*(1+r.IntN(4)), 1+r.IntN(MaxClasses)
		text := atEnd(room, randomText(r, everyByte, (Lanes-1)*stride+columns))
		classes := &Classes{[16]byte(randomText(r, everyByte, 16)), [16]byte(randomText(r, everyByte, 16))}
		want := make([]Bits, count*columns)
		for i := range want {
			for lane := range Lanes {
				if b := text[lane*stride+i%columns]; classes.Low[b&15]&classes.High[b>>4]>>(i/columns)&1 != 0 {
					want[i].set(lane)
				}
			}
		}
		for _, slice := range []func([]Bits, int, []byte, int, *Classes, int){Slice, sliceGeneric} {
			got := slices.Repeat([]Bits{{1, 2, 3, 4}}, MaxClasses*columns)
			slice(got, columns, text, stride, classes, count)
			require.Equal(t, want, got[:len(want)], "stride %d, %d columns", stride, columns)
		}
	}
}

// naiveAlign fills the table of each lane with numbers.
func naiveAlign(near, planes []Bits, columns int, rows []uint8, limit int) {
	for lane := range Lanes {
		column := make([]int, len(rows)+1)
		for i := range column {
			column[i] = i
		}
		for t := AlignStep*len(near) - 1; t >= 0; t-- {
			diagonal := 0
			for i, plane := range rows {
				if !planes[int(plane)*columns+t].has(lane) {
					diagonal++
				}
				diagonal, column[i+1] = column[i+1], min(diagonal, column[i]+1, column[i+1]+1)
			}
			if column[len(rows)] <= limit {
				near[t/AlignStep].set(lane)
			}
		}
	}
}

func TestAlign(t *testing.T) {
	r := newRand()
	for range rounds(120) {
		const columns = 64
		planes := make([]Bits, 4*columns)
		for i := range planes {
			planes[i] = Bits{r.Uint64(), r.Uint64() & r.Uint64(), r.Uint64() | r.Uint64(), r.Uint64() & r.Uint64() & r.Uint64()}
		}
		rows := randomText(r, "\x00\x01\x02\x03", 1+r.IntN(1+40>>r.IntN(3)))
		limit, steps := r.IntN(len(rows)), 1+r.IntN(columns/AlignStep)
		want, got := make([]Bits, steps), slices.Repeat([]Bits{{1, 2, 3, 4}}, steps)
		naiveAlign(want, planes, columns, rows, limit)

		state := make([]Bits, AlignState(len(rows)))
		Align(got, planes, columns, rows, limit, state)
		require.Equal(t, want, got, "%d rows, limit %d", len(rows), limit)
		alignGeneric(got, planes, columns, rows, firstState(state, len(rows), limit))
		require.Equal(t, want, got, "portable: %d rows, limit %d", len(rows), limit)
	}
}

func BenchmarkLanes(b *testing.B) {
	const stride, columns = 128, 160
	text := randomText(newRand(), "ACGT", Lanes*columns)
	planes, rows := make([]Bits, MaxClasses*columns), randomText(newRand(), "\x00\x01\x02\x03", 16)
	b.Run("Slice", func(b *testing.B) {
		b.SetBytes(Lanes * stride)
		for b.Loop() {
			Slice(planes, columns, text, stride, &Classes{}, 4)
		}
	})
	b.Run("Align", func(b *testing.B) {
		near, state := make([]Bits, (stride+20)/AlignStep), make([]Bits, AlignState(len(rows)))
		b.SetBytes(Lanes * stride)
		for b.Loop() {
			Align(near, planes, columns, rows, 3, state)
		}
	})
}
