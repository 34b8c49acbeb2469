package stream_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/stream"
)

var errBroken = errors.New("the input broke")

func compile(t *testing.T, opt automaton.Options, patterns ...string) *automaton.Set {
	set, err := automaton.Compile(patterns, opt)
	require.NoError(t, err)
	return set
}

func gzipped(t *testing.T, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

// broken gives a text and then errBroken.
func broken(text string) io.Reader {
	return io.MultiReader(strings.NewReader(text), iotest.ErrReader(errBroken))
}

// paused gives a text, and fails the test if it is asked for more.
func paused(t *testing.T, text string) io.Reader {
	return io.MultiReader(strings.NewReader(text), readerFunc(func([]byte) (int, error) {
		t.Error("a read that would block")
		return 0, io.EOF
	}))
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func matches(t *testing.T, r io.Reader, set *automaton.Set) (found []automaton.Match, last error) {
	for match, err := range stream.Matches(r, set) {
		require.NoError(t, last, "nothing follows an error")
		if last = err; err == nil {
			found = append(found, match)
		}
	}
	return found, last
}

func TestMatchesAgreeWithANaiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func(n int) string {
		letters := make([]byte, n)
		for i := range letters {
			letters[i] = "ab\n"[random.IntN(3)]
		}
		return string(letters)
	}
	for range 50 {
		text, patterns := word(random.IntN(500)), []string{word(1 + random.IntN(5)), word(1 + random.IntN(3))}
		var want []automaton.Match
		for start := range len(text) {
			for i, p := range patterns {
				if strings.HasPrefix(text[start:], p) {
					want = append(want, automaton.Match{Start: int64(start), End: int64(start + len(p)), Pattern: i})
				}
			}
		}
		whole := iotest.DataErrReader(strings.NewReader(text))
		choppy := readerFunc(func(p []byte) (int, error) { return whole.Read(p[:min(len(p), 1+random.IntN(20))]) })
		got, err := matches(t, choppy, compile(t, automaton.Options{}, patterns...))
		require.NoError(t, err)
		require.Equal(t, want, got, "%q in %q", patterns, text)
	}
}

func TestMatchesBeforeAReadErrorAreKept(t *testing.T) {
	got, err := matches(t, broken("ab ab"), compile(t, automaton.Options{}, "abc", "b"))
	require.ErrorIs(t, err, errBroken)
	assert.Equal(t, []automaton.Match{{Start: 1, End: 2, Pattern: 1}, {Start: 4, End: 5, Pattern: 1}}, got)
}

func TestMatchesGiveUpOnAStuckReader(t *testing.T) {
	_, err := matches(t, readerFunc(func([]byte) (int, error) { return 0, nil }), compile(t, automaton.Options{}, "a"))
	assert.ErrorIs(t, err, io.ErrNoProgress)
}

func TestLeavingMatchesStopsTheReading(t *testing.T) {
	for _, c := range []struct {
		r        io.Reader
		patterns []string
	}{
		{paused(t, "abab"), []string{"ab"}},
		{broken("ab"), []string{"abc", "ab"}}, // the match comes with the error, which is then not yielded
	} {
		var ends []int64
		for match, err := range stream.Matches(c.r, compile(t, automaton.Options{}, c.patterns...)) {
			require.NoError(t, err)
			ends = append(ends, match.End)
			break
		}
		assert.Equal(t, []int64{2}, ends)
	}
}

func TestMatchesDoNotDecompress(t *testing.T) {
	set := compile(t, automaton.Options{Kind: automaton.Hex}, "1f 8b 08")
	got, err := matches(t, strings.NewReader(gzipped(t, "text")), set)
	require.NoError(t, err)
	assert.Equal(t, []automaton.Match{{End: 3}}, got)
}
