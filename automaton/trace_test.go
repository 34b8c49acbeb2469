package automaton

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func traceOf(t *testing.T, s search) string {
	var trace strings.Builder
	s.opt.Trace = &trace
	r := newRig(t, s, mustCompile(t, s.patterns, s.opt))
	r.begin(s.text, oracle(s.patterns, s.opt, s.text), 0)
	r.finish(always(len(s.text)))
	require.Equal(t, r.got, strings.Count(trace.String(), "\nmatch: "))
	return trace.String()
}

func TestTraceChangesNoResult(t *testing.T) {
	eachSearch(t, func(t *testing.T, s search) {
		for _, r := range rigs(t, s) {
			s.opt.Algorithm = r.opt.Algorithm
			assert.NotContains(t, traceOf(t, s), "%!")
		}
	})
}

func TestTrace(t *testing.T) {
	assert.Contains(t, traceOf(t, search{strings.Fields("he she his hers"), Options{}, "ushers"}), `
text[3] = 'e' in node 5
  go to node 6, "she"
  output: "she", from 1, ends here
  output: "he", from 2, ends here
text[4] = 'r' in node 6
  no goto from node 6: fail to node 3, "he"
  go to node 7, "her"
`)
	assert.Contains(t, traceOf(t, search{[]string{"a?a"}, wild, "aba"}), `
  piece "a" at 2 of pattern 1: counter[0] = 2 of 2
  piece "a" at 0 of pattern 1: counter[2] = 1 of 2
match: pattern 1 at 0
`)
	assert.Contains(t, traceOf(t, search{[]string{"abab"}, Options{Algorithm: BoyerMoore}, "ababab"}), `
  shift by the period, 2; the first 2 bytes are known to be equal (Galil)
align pattern 1 at 2
  text[5] = 'b', pattern[3] = 'b': equal
  text[4] = 'a', pattern[2] = 'a': equal
match: pattern 1 at 2
`)
	assert.Contains(t, traceOf(t, search{[]string{"ACG"}, Options{Kind: Sequence, Strand: Reverse, Mismatches: 1}, "CGA"}),
		`compare pattern 1 (reverse strand) with "CGA" at 0: mismatches = 1`)
}

func TestWriteDot(t *testing.T) {
	for patterns, lines := range map[string][]string{
		"aa":        {`n1 -> n2 [label="a"]`, `n2 [label="2", shape=doublecircle]`, "n2 -> n1 [style=dashed"},
		"abc bc c":  {"n5 -> n6 [style=dashed", "n5 -> n6 [style=dotted", "n6 -> n3 [style=dotted"},
		"\"\\\xff":  {`[label="\""]`, `[label="\\\\"]`, `[label="\\xff"]`},
		"a?b exact": {`n0 -> n2 [label="b"]`, `n3 [label="0"]`, `n3 -> n4 [label="e"]`},
	} {
		var dot strings.Builder
		require.NoError(t, mustCompile(t, strings.Fields(patterns), Options{Wildcard: "?", Trace: io.Discard}).WriteDot(&dot))
		for _, line := range lines {
			assert.Contains(t, dot.String(), line)
		}
	}
	assert.ErrorContains(t, mustCompile(t, []string{"a"}, Options{Algorithm: BoyerMoore}).WriteDot(io.Discard), "no automaton")

	reader, closed := io.Pipe()
	require.NoError(t, reader.Close())
	assert.ErrorIs(t, mustCompile(t, []string{"a"}, Options{}).WriteDot(closed), io.ErrClosedPipe)
}
