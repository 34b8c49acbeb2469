package stream

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func checkLines(t *testing.T, d dice, q query, s *Scanner, text string, want selection) {
	var fault error
	if want.Limit == math.MaxInt64 {
		fault = d.fault()
	}
	in := q.place(d.input(text, fault))
	got, err := findLines.collect(s, in, want)
	require.Equal(t, fault, err, "%+v, %s", want, describe(q, in, text))
	require.Equal(t, q.lines(text, want), got, "%+v, %s", want, describe(q, in, text))
}

func TestLines(t *testing.T) {
	trials(t, 500, func(d dice) {
		q, text := d.query(true)
		s := q.scanner(t)
		for range 3 {
			checkLines(t, d, q, s, text(), d.excerpts())
		}
	})
}

func TestCountOfLines(t *testing.T) {
	trials(t, 400, func(d dice) {
		q, text := d.query(true)
		q.blockSize = 1 + d.IntN(2000)
		checkLines(t, d, q, q.scanner(t), text()+text()+text()+text(), selection{CountOnly: true, Invert: d.oneIn(2), Limit: math.MaxInt64})
	})
}

func TestRunsHoldTheSameLines(t *testing.T) {
	runs := 0
	trials(t, 300, func(d dice) {
		q, text := d.query(true)
		input, want := text(), d.excerpts()
		if want.Runs = true; d.oneIn(2) {
			want.Before, want.After, want.Spans, want.Limit = 0, 0, false, math.MaxInt64
		}
		var expected, got strings.Builder
		var missing int64
		for _, line := range q.lines(input, want) {
			expected.WriteString(line.Text)
			if line.Selected {
				missing++
			}
		}
		selected, err := findLines.scan(q.scanner(t), d.input(input, nil), want, func(e *Excerpt) bool {
			got.WriteString(copyExcerpt(e).Text)
			if missing -= e.Selected; e.Selected > 1 {
				runs++
			}
			return true
		})
		require.NoError(t, err)
		if want.CountOnly {
			missing -= selected
		}
		require.Equal(t, expected.String(), got.String(), "%+v", want)
		require.Zero(t, missing, "%+v", want)
	})
	require.Positive(t, runs)
}

func TestAnyLine(t *testing.T) {
	trials(t, 300, func(d dice) {
		q, text := d.query(true)
		q.Any = true
		checkLines(t, d, q, q.scanner(t), text(), selection{Limit: 1, CountOnly: true})
	})
}

func TestLinesLongerThanTheSpoolsMemory(t *testing.T) {
	long := strings.Repeat("0123456789", 120_000)
	lines := []string{"first\n", long + "\n", "short\n", long + "needle" + long + "\n", long + "\n", "last"}
	q := query{Patterns: []string{"needle"}, WithinLine: true, Options: Options{LineNumbers: true, blockSize: 50_000}}
	want := []excerpt{
		{Position: Position{6, 1}, Text: lines[1]},
		{Position: Position{1_200_007, 2}, Text: lines[2], Adjacent: true},
		{Position{1_200_013, 3}, true, true, []Span{{1_200_000, 1_200_006}}, lines[3]},
		{Position: Position{3_600_020, 4}, Text: lines[4], Adjacent: true},
	}
	s := q.scanner(t)
	for _, threads := range []int{1, 3} {
		for _, in := range wholeInputs(join(lines), threads) {
			got, err := findLines.collect(s, in, selection{Limit: 1, Before: 2, After: 1, Spans: true})
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
	}
}

func TestSpansAreBounded(t *testing.T) {
	q := query{Patterns: []string{"a"}, WithinLine: true}
	text := strings.Repeat("a ", maxSpans+5) + "\n a\n"
	checkLines(t, newDice(0), q, q.scanner(t), text, selection{Limit: 2, Spans: true})
}
