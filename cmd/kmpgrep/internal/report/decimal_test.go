package report

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestDecimalIsStrconvs(t *testing.T) {
	numbers := []int64{math.MaxInt64}
	for n := range int64(10_000) { // every value of each half of a group
		numbers = append(numbers, n, n*10_001)
	}
	for power := int64(1); power <= 1e17; power *= 10 {
		numbers = append(numbers, 10*power-1, 10*power, 10*power+1)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		numbers = append(numbers, random.Int64()>>random.IntN(63))
	}
	for _, n := range numbers {
		require.Equal(t, "at "+strconv.FormatInt(n, 10), string(appendDecimal([]byte("at "), n)))
	}
}

func BenchmarkDecimal(b *testing.B) {
	buf := make([]byte, 0, 32)
	b.Run("own", func(b *testing.B) {
		for n := int64(1e8); b.Loop(); n += 177 {
			appendDecimal(buf, n)
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for n := int64(1e8); b.Loop(); n += 177 {
			strconv.AppendInt(buf, n, 10)
		}
	})
}
