package walk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGlobs(t *testing.T) {
	for _, c := range []struct {
		glob    string
		yes, no []string
	}{
		{"*.log", []string{"a.log", ".log", "d/.a.log", "\xff.log"}, []string{"a.log.1", "a.log/b", "A.LOG"}},
		{"?é", []string{"aé", "éé"}, []string{"é", "abé"}},
		{"[a-c]x", []string{"bx"}, []string{"dx", "-x"}},
		{"[!a-c]", []string{"d", "!"}, []string{"b"}},
		{"[^a]", []string{"^"}, []string{"a"}},
		{"[]a]", []string{"]", "a"}, []string{"b"}},
		{"[!]]", []string{"a"}, []string{"]"}},
		{"[a-]", []string{"a", "-"}, []string{"b"}},
		{"[-a^]", []string{"a", "-", "^"}, []string{"b"}},
		{"[[]*]", []string{"[a]"}, []string{"a]"}},
		{"log.[[:digit:]x]", []string{"log.1", "log.x"}, []string{"log.d"}},
		{"[[:punct:]]", []string{"[", "~", "!"}, []string{"a", "0"}},
		{`\*\[`, []string{"*["}, []string{"a["}},
		{"{a,b}", []string{"{a,b}"}, []string{"a"}},
		{"\xff*", []string{"\xffa"}, []string{"\xfea"}},
	} {
		f, err := NewFilter([]string{c.glob}, nil, nil)
		require.NoError(t, err, c.glob)
		for _, name := range c.yes {
			assert.True(t, f.File(name), "%s %s", c.glob, name)
		}
		for _, name := range c.no {
			assert.False(t, f.File(name), "%s %s", c.glob, name)
		}
	}
}

func TestBadGlobs(t *testing.T) {
	for glob, want := range map[string]error{
		"[a": errUnclosed, "[]": errUnclosed, "[a-": errUnclosed, `a\`: errBackslash, `[a-\`: errBackslash,
		"[[:word:]]": errClass, "src/*.c": errSlash,
	} {
		_, err := NewFilter(nil, []string{glob}, nil)
		assert.ErrorIs(t, err, want, glob)
		assert.ErrorContains(t, err, "--exclude ")
	}
}
