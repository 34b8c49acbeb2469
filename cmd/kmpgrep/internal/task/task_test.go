package task

import (
	"bufio"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/internal/decode"
)

const plenty = 1 << 30

// A statement is all that is read of a problem.
type statement struct {
	patterns       []string
	wildcard, text string
}

func buffered(r io.Reader) *bufio.Reader { return decode.NewReader(r, 64) }

func read(kind Kind, r io.Reader, maxMemory int64) (statement, error) {
	p, err := Read(kind, buffered(r), maxMemory)
	if err != nil {
		return statement{}, err
	}
	text, err := io.ReadAll(p.Text)
	if err == nil {
		err = p.CheckRest()
	}
	return statement{p.Patterns, p.Wildcard, string(text)}, err
}

var goodStatements = []struct {
	kind Kind
	in   string
	want statement
}{
	{Find, "\ufeffa b\r\na\rb\r\r\n 4 \r\n", statement{[]string{"a b"}, "", "a\rb\r"}},
	{Find, "a\n\n\n", statement{[]string{"a"}, "", ""}},
	{Find, "a\nb\r", statement{[]string{"a"}, "", "b"}},
	{Rotation, "ab\nba\n2", statement{[]string{"ba"}, "", "abab"}},
	{Rotation, "ab\nb", statement{[]string{"b"}, "", ""}},
	{Set, "text\n 2\na\na", statement{[]string{"a", "a"}, "", "text"}},
	{Set, "text\n0\n", statement{nil, "", "text"}},
	{Wildcard, "text\nt€\n€ \n", statement{[]string{"t€"}, "€", "text"}},
	{Wildcard, "text\nt \n \n", statement{[]string{"t "}, " ", "text"}},
}

func TestGoodStatements(t *testing.T) {
	for _, c := range goodStatements {
		got, err := read(c.kind, strings.NewReader(c.in), plenty)
		assert.NoError(t, err, "%q", c.in)
		assert.Equal(t, c.want, got, "%q", c.in)
	}
}

func TestBadStatements(t *testing.T) {
	for kind, cases := range map[Kind]map[string]string{
		Find: {
			"":           "line 1 is missing: expected the pattern",
			"\ufeff":     "line 1 is missing: expected the pattern",
			"\r\ntext":   "line 1 is empty: expected the pattern",
			"a\n":        "line 2 is missing: expected the text",
			"a\nb\nmore": `line 3: expected a number of threads, or nothing, not "more"`,
			"a\nb\n0":    `line 3: expected a number of threads, or nothing, not "0"`,
		},
		Rotation: {
			"a":        "line 2 is missing: expected the text B",
			"a\na\n-1": `line 3: expected a number of threads, or nothing, not "-1"`,
		},
		Set: {
			"a\n":                         "line 2 is missing: expected the number of patterns",
			"a\n-1\n":                     `line 2: expected the number of patterns, not "-1"`,
			"a\n99999999999999999999\n":   `line 2: expected the number of patterns, not "99999999999999999999"`,
			"a\n4000000000000000000\nb\n": "line 4 is missing: expected a pattern, as line 2 announced 4000000000000000000",
			"a\n2\n\nb\n":                 "line 3 is empty: expected a pattern, as line 2 announced 2",
		},
		Wildcard: {
			"a\nb\n":     "line 3 is missing: expected the wildcard character",
			"a\nb\n\n":   `line 3: expected one wildcard character, not ""`,
			"a\nb\n??\n": `line 3: expected one wildcard character, not "??"`,
		},
	} {
		for in, want := range cases {
			_, err := read(kind, strings.NewReader(in), plenty)
			assert.EqualError(t, err, want, "%q", in)
		}
	}
}

// endless repeats a text for ever.
type endless string

func (e endless) Read(p []byte) (int, error) { return copy(p, e), nil }

func TestHeldTextIsBounded(t *testing.T) {
	line := endless(strings.Repeat("a", 64))
	_, err := read(Set, line, 1<<16)
	assert.ErrorContains(t, err, "--max-memory")
	_, err = read(Set, io.MultiReader(strings.NewReader("a\n1000000000\n"), endless("b\n")), 1<<16)
	assert.ErrorContains(t, err, "--max-memory")
	_, err = ReadCircle(buffered(line), false, 1<<16)
	assert.ErrorContains(t, err, "--max-memory")

	got, err := read(Find, io.MultiReader(strings.NewReader("a\n"), io.LimitReader(line, 1<<17)), 1<<16)
	assert.NoError(t, err, "the text of find is streamed")
	assert.Len(t, got.text, 1<<17)

	if !testing.Short() {
		_, err = read(Rotation, line, plenty)
		assert.EqualError(t, err, "line 1 is longer than the limit of 64 MiB")
	}
}

func TestReadCircle(t *testing.T) {
	for in, want := range map[string]string{
		"":                   "",
		"\ufeffa\nb\n\r\n":   "a\nb\n",
		">p x\r\nacg\nUT\n":  "ACGTT",
		"> a quote\nof us\n": "> a quote\nof us",
	} {
		got, err := ReadCircle(buffered(iotest.OneByteReader(strings.NewReader(in))), strings.HasPrefix(in, ">p"), plenty)
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for _, in := range []string{">a\nACG\n>b\nACG\n", ">a\n>b\nACG\n", ">a\nACG\n>b"} {
		_, err := ReadCircle(buffered(strings.NewReader(in)), true, plenty)
		assert.ErrorIs(t, err, errSecondRecord, "%q", in)
	}
}

func TestAnswers(t *testing.T) {
	for kind, want := range map[Kind][2]string{ // with matches, and without
		Find:     {"0,7\n", "-1\n"},
		Rotation: {"0\n", "-1\n"},
		Set:      {"1 3\n8 1\n", ""},
		Wildcard: {"1\n8\n", ""},
	} {
		p := &Problem{kind: kind}
		assert.Equal(t, want[1], p.ending(true))
		assert.Empty(t, p.ending(false))
		answer, more := p.appendMatch(nil, 0, 2)
		if more {
			answer, _ = p.appendMatch(answer, 7, 0)
		}
		assert.Equal(t, want[0], string(answer)+p.ending(true))
		assert.True(t, p.Found())
	}
}

var lineEnd = regexp.MustCompile(`\r?\n|\r\z`)

// FuzzRead holds the reader to a plain split into lines, whatever the reads.
func FuzzRead(f *testing.F) {
	for _, c := range goodStatements {
		f.Add(uint8(c.kind-Find), c.in)
	}
	f.Fuzz(func(t *testing.T, which uint8, in string) {
		kind := Find + Kind(which%4)
		got, err := read(kind, strings.NewReader(in), plenty)
		slow, slowErr := read(kind, iotest.OneByteReader(strings.NewReader(in)), plenty)
		require.Equal(t, got, slow)
		require.Equal(t, err, slowErr)
		if err != nil {
			require.Regexp(t, `\Aline \d+.*\z`, err.Error())
			return
		}
		lines := lineEnd.Split(strings.TrimPrefix(in, "\ufeff"), -1)
		text, first := lines[0], 1
		switch kind {
		case Find:
			text, first = lines[1], 0
		case Set:
			first = 2
		case Rotation:
			if text += text; len(lines[0]) != len(lines[1]) {
				text = ""
			}
		}
		require.Equal(t, text, got.text)
		for i, pattern := range got.patterns {
			require.NotEmpty(t, pattern)
			require.Equal(t, lines[first+i], pattern)
		}
	})
}
