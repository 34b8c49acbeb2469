package catalog

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/budget"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/patterns"
)

// load takes each source with a newline for the content of a file.
func load(t *testing.T, opt Options, given ...string) *Catalog {
	t.Chdir(t.TempDir())
	var sources []patterns.Source
	for i, value := range given {
		source := patterns.Source{Value: value, IsFile: strings.Contains(value, "\n")}
		if source.IsFile {
			source.Value = fmt.Sprint("list", i)
			require.NoError(t, os.WriteFile(source.Value, []byte(value), 0o600))
		}
		sources = append(sources, source)
	}
	if opt.Limit.Bytes == 0 {
		opt.Limit = budget.New(1 << 30)
	}
	c, err := Load(t.Context(), sources, nil, opt)
	require.NoError(t, err)
	return c
}

func names(t *testing.T, c *Compiled) (all []string) {
	require.NoError(t, c.Err)
	for i := range c.Patterns {
		all = append(all, c.Name(i))
	}
	return all
}

func TestOnlyUnnamedRepeatsAreDropped(t *testing.T) {
	c := load(t, Options{}, "ACGT", ">a\nACGT\n>b\nACGT\n", "acgu\nGG\nGG\n", "p,ACGTAC\nq,ACGTAC\n", "ACGT")
	assert.Equal(t, []string{"ACGT", "a", "b", "acgu", "GG", "p,ACGTAC", "q,ACGTAC"}, names(t, c.For(false)))
	assert.Equal(t, []string{"ACGT", "a", "b", "GG", "p", "q"}, names(t, c.For(true)))
	assert.Equal(t, 6, c.For(true).Set.Count([]byte("ACGTAC\nGG")))
	assert.Contains(t, slices.Collect(c.Texts(true)), "ACGTAC")
}

func TestAFaultNamesItsLine(t *testing.T) {
	c := load(t, Options{}, "AC\nAC\n\nA1\n")
	assert.ErrorContains(t, c.For(true).Err, `list0: line 4: pattern "A1"`)
}

func TestNamesAreFirstWords(t *testing.T) {
	c := load(t, Options{Form: patterns.Names}, "@r1 x\n>r2\nr1\n")
	assert.Equal(t, []string{"r1", "r2"}, names(t, c.For(false)))
}

func TestWhatIsHeldIsCounted(t *testing.T) {
	const count = 60_000
	var list strings.Builder
	for i := range count {
		fmt.Fprintf(&list, "Order-%d\n", i)
	}
	opt := Options{Search: automaton.Options{IgnoreCase: true}}
	beside := func(given ...string) int64 {
		c := load(t, opt, given...)
		require.Equal(t, count, c.For(false).Patterns)
		return c.Held() - c.For(false).Set.Stats().TableBytes
	}
	once := beside(list.String())
	assert.GreaterOrEqual(t, once, int64(list.Len()))
	assert.GreaterOrEqual(t, beside(list.String(), "order-7")-once, int64(keptBytes*count))

	opt.Limit = budget.New(3 << 20)
	assert.ErrorContains(t, load(t, opt, list.String()).For(false).Err, "raise --max-memory from 3.0 MiB")
}
