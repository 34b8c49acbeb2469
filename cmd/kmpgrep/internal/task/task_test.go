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

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/internal/decode"
)

const plenty = 1 << 30

// A statement is all that is read of a problem.
type statement struct {
	patterns       []string
	wildcard, text string
}

func buffered(r io.Reader) *bufio.Reader { return decode.NewReader(r, 64) }

func read(kind cli.Task, r io.Reader, maxMemory int64) (statement, error) {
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
	kind cli.Task
	in   string
	want statement
}{
	{cli.TaskFind, "\ufeffa b\r\na\rb\r\r\n 4 \r\n", statement{[]string{"a b"}, "", "a\rb\r"}},
	{cli.TaskFind, "a\n\n\n", statement{[]string{"a"}, "", ""}},
	{cli.TaskFind, "a\nb\r", statement{[]string{"a"}, "", "b"}},
	{cli.TaskRotation, "ab\nba\n2", statement{[]string{"ba"}, "", "abab"}},
	{cli.TaskRotation, "ab\nb", statement{[]string{"b"}, "", ""}},
	{cli.TaskSet, "text\n 2\na\na", statement{[]string{"a", "a"}, "", "text"}},
	{cli.TaskSet, "text\n0\n", statement{nil, "", "text"}},
	{cli.TaskWildcard, "text\nt€\n€ \n", statement{[]string{"t€"}, "€", "text"}},
	{cli.TaskWildcard, "text\nt \n \n", statement{[]string{"t "}, " ", "text"}},
}

func TestGoodStatements(t *testing.T) {
	for _, c := range goodStatements {
		got, err := read(c.kind, strings.NewReader(c.in), plenty)
		assert.NoError(t, err, "%q", c.in)
		assert.Equal(t, c.want, got, "%q", c.in)
	}
}

func TestBadStatements(t *testing.T) {
	for kind, cases := range map[cli.Task]map[string]string{
		cli.TaskFind: {
			"":           "line 1 is missing: expected the pattern",
			"\ufeff":     "line 1 is missing: expected the pattern",
			"\r\ntext":   "line 1 is empty: expected the pattern",
			"a\n":        "line 2 is missing: expected the text",
			"a\nb\nmore": `line 3: expected a number of threads, or nothing, not "more"`,
			"a\nb\n0":    `line 3: expected a number of threads, or nothing, not "0"`,
		},
		cli.TaskRotation: {
			"a":        "line 2 is missing: expected the text B",
			"a\na\n-1": `line 3: expected a number of threads, or nothing, not "-1"`,
		},
		cli.TaskSet: {
			"a\n":                         "line 2 is missing: expected the number of patterns",
			"a\n-1\n":                     `line 2: expected the number of patterns, not "-1"`,
			"a\n99999999999999999999\n":   `line 2: expected the number of patterns, not "99999999999999999999"`,
			"a\n4000000000000000000\nb\n": "line 4 is missing: expected a pattern, as line 2 announced 4000000000000000000",
			"a\n2\n\nb\n":                 "line 3 is empty: expected a pattern, as line 2 announced 2",
		},
		cli.TaskWildcard: {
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
	_, err := read(cli.TaskSet, line, 1<<16)
	assert.ErrorContains(t, err, "--max-memory")
	_, err = read(cli.TaskSet, io.MultiReader(strings.NewReader("a\n1000000000\n"), endless("b\n")), 1<<16)
	assert.ErrorContains(t, err, "--max-memory")
	_, err = ReadCircle(buffered(line), "-", 1<<16)
	assert.ErrorContains(t, err, "--max-memory")

	got, err := read(cli.TaskFind, io.MultiReader(strings.NewReader("a\n"), io.LimitReader(line, 1<<17)), 1<<16)
	assert.NoError(t, err, "the text of find is streamed")
	assert.Len(t, got.text, 1<<17)

	if !testing.Short() {
		_, err = read(cli.TaskRotation, line, plenty)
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
		got, err := ReadCircle(buffered(iotest.OneByteReader(strings.NewReader(in))), "-", plenty)
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for _, in := range []string{">a\nACG\n>b\nACG\n", ">a\n>b\nACG\n", ">a\nACG\n>b"} {
		_, err := ReadCircle(buffered(strings.NewReader(in)), "p.fa", plenty)
		assert.ErrorIs(t, err, errSecondRecord, "%q", in)
	}
}

func TestAnswers(t *testing.T) {
	for kind, want := range map[cli.Task][2]string{ // with matches, and without
		cli.TaskFind:     {"0,7\n", "-1\n"},
		cli.TaskRotation: {"0\n", "-1\n"},
		cli.TaskSet:      {"1 3\n8 1\n", ""},
		cli.TaskWildcard: {"1\n8\n", ""},
	} {
		p := &Problem{kind: kind}
		assert.Equal(t, want[1], p.Ending(true))
		assert.Empty(t, p.Ending(false))
		answer, more := p.AppendMatch(nil, 0, 2)
		if more {
			answer, _ = p.AppendMatch(answer, 7, 0)
		}
		assert.Equal(t, want[0], string(answer)+p.Ending(true))
		assert.True(t, p.Found())
	}
}

var lineEnd = regexp.MustCompile(`\r?\n|\r\z`)

// FuzzRead holds the reader to a plain split into lines, whatever the reads.
func FuzzRead(f *testing.F) {
	for _, c := range goodStatements {
		f.Add(uint8(c.kind-cli.TaskFind), c.in)
	}
	f.Fuzz(func(t *testing.T, which uint8, in string) {
		kind := cli.TaskFind + cli.Task(which%4)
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
		case cli.TaskFind:
			text, first = lines[1], 0
		case cli.TaskSet:
			first = 2
		case cli.TaskRotation:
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
