package stream

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
)

func checkMatches(t *testing.T, d dice, q query, s *Scanner, text string) {
	fault, read := d.fault(), 0
	in := q.place(d.input(text, fault))
	in.Progress = func(p Progress) bool {
		read = int(p.Read)
		return true
	}
	got, err := collectHits(s, in)
	about := describe(q, in, text)
	require.Equal(t, fault, err, about)
	require.Equal(t, q.hits(text), got, about)
	require.Equal(t, len(text), read, about)
}

func TestMatches(t *testing.T) {
	trials(t, 600, func(d dice) {
		q, text := d.query(false)
		s := q.scanner(t)
		for range 3 {
			if d.oneIn(3) { // an abandoned scan must leave nothing behind
				require.NoError(t, scanHits(s, q.place(d.input(text(), nil)), func(*Hit) bool { return false }))
			}
			checkMatches(t, d, q, s, text())
		}
	})
}

func TestCountOfMatches(t *testing.T) {
	trials(t, 400, func(d dice) {
		q, makeText := d.query(false)
		if q.blockSize = 1 + d.IntN(2000); !d.oneIn(4) {
			q.Overlap, q.Flank = KeepAll, 0
		}
		s, text := q.scanner(t), makeText()+makeText()+makeText()+makeText()
		feed := q.place(d.input(text, nil))
		in := feed.open(s)
		defer in.Close()
		count, err := s.Matches(in, nil)
		require.NoError(t, err)
		require.EqualValues(t, len(q.hits(text)), count, describe(q, feed, text))
	})
}

func TestMoreMatchesThanAWorkerHolds(t *testing.T) {
	trials(t, 10, func(d dice) {
		q := query{Patterns: []string{"a", "a a", "a?"}, Boundary: pick(d, automaton.Anywhere, automaton.WholeWord), Options: Options{
			Overlap:     pick(d, KeepAll, KeepApart, KeepIntersecting),
			Flank:       pick(d, 0, 5),
			LineNumbers: true,
			blockSize:   heldMatches + d.IntN(2*heldMatches),
		}}
		checkMatches(t, d, q, q.scanner(t), d.text([]string{"a ", "a ", "a\n", "a"}, 3*heldMatches))
	})
}

func TestAnyVisitsAMatchIfThereIsOne(t *testing.T) {
	trials(t, 600, func(d dice) {
		q, makeText := d.query(false)
		if q.Any = true; !d.oneIn(4) {
			q.Boundary, q.Overlap, q.Flank = automaton.Anywhere, KeepAll, 0
		}
		s, text := q.scanner(t), makeText()
		in, want := q.place(d.input(text, nil)), q.hits(text)
		var got []hit
		require.NoError(t, scanHits(s, in, func(h *Hit) bool {
			got = append(got, copyHit(h))
			return false
		}))
		require.Len(t, got, min(len(want), 1), describe(q, in, text))
		require.Subset(t, want, got, describe(q, in, text))
	})
}

// A part of the text gives the hits of the whole that start a margin inside it.
func TestReach(t *testing.T) {
	trials(t, 300, func(d dice) {
		q, makeText := d.query(false)
		q.Overlap, q.Unit, q.LineNumbers, q.Origin = pick(d, KeepAll, KeepIntersecting), utf8Bytes, false, Position{}
		s, text := q.scanner(t), makeText()+makeText()+makeText()
		from := d.IntN(len(text) + 1)
		to := from + d.IntN(len(text)-from+1)
		inside := func(hits []hit) (kept []hit) {
			for _, h := range hits {
				if int64(from) <= h.Offset && h.Offset < int64(to) {
					kept = append(kept, h)
				}
			}
			return kept
		}
		start := max(from-s.reach(), 0)
		in := d.input(text[start:min(to+s.reach(), len(text))], nil)
		in.Origin.Offset = int64(start)
		got, err := collectHits(s, in)
		require.NoError(t, err)
		require.Equal(t, inside(q.hits(text)), inside(got), describe(q, in, text))
	})
}

func TestFlanksLongerThanABlock(t *testing.T) {
	q := query{Patterns: []string{"needle"}, Options: Options{Flank: defaultBlockSize / 2}}
	text := strings.Repeat(strings.Repeat("語", defaultBlockSize/4)+"needle", 3)
	want, s := q.hits(text), q.scanner(t)
	for _, threads := range []int{1, 3} {
		for _, in := range wholeInputs(text, threads) {
			got, err := collectHits(s, in)
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
	}
}

func FuzzScan(f *testing.F) {
	f.Add("ab", "b?a", "ab aba\nab\r\nbяa", uint64(0))
	f.Add("я", "я?", "\ufeffя\nяя \xd1я\xe8\xaa", uint64(1))
	f.Add("aa", "aaa", strings.Repeat("a", 200), uint64(2))
	f.Add("?😀", "a\nb", "😀😀\xf0\x9f😀a\nb", uint64(3))
	f.Fuzz(func(t *testing.T, first, second, text string, seed uint64) {
		d := newDice(seed)
		lines := d.oneIn(2) && !strings.Contains(first+second, "\n")
		q, _ := d.query(lines)
		q.Patterns, q.Unit = []string{strings.ToValidUTF8(first, ""), strings.ToValidUTF8(second, "")}, utf8Bytes
		for _, p := range q.Patterns {
			if strings.Trim(p, "?") == "" {
				t.Skip("not a pattern")
			}
		}
		if lines {
			checkLines(t, d, q, q.scanner(t), text, d.excerpts())
		} else {
			checkMatches(t, d, q, q.scanner(t), text)
		}
	})
}
