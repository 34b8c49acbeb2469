package run

import (
	"fmt"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDroppingRepeatsCountsAgainstMaxMemory(t *testing.T) {
	const patterns = 100_000
	var list strings.Builder
	for i := range patterns {
		fmt.Fprintf(&list, "order-%d\n", i)
	}
	workIn(t, map[string]string{"once": list.String(), "repeat": list.String() + "order-7\n"})
	mebibytes := func(file string) int64 {
		got := piped("--max-memory 9MiB -f "+file, "order-7")
		require.Equal(t, 2, got.status)
		need := regexp.MustCompile(`needs at least (\d+) MiB`).FindStringSubmatch(got.err)
		require.NotNil(t, need, got.err)
		n, err := strconv.ParseInt(need[1], 10, 64)
		require.NoError(t, err)
		return n
	}
	assert.GreaterOrEqual(t, mebibytes("repeat")-mebibytes("once"), int64(patterns*3*bits.UintSize/8)>>20)
}
