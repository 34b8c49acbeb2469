package report_test

import (
	"encoding/json"
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/stream"
)

func parse(t *testing.T, line string) *cli.Options {
	t.Helper()
	opt, err := cli.Parse(strings.Fields(line))
	require.NoError(t, err)
	return opt
}

// search prints what a command line finds in a text, which is FASTA if it
// begins so. Each hit is given to row.
func search(t *testing.T, out *report.Output, line, file, text string, row func(*report.Printer, *stream.Hit, string) bool) {
	opt := parse(t, line)
	sequences := strings.HasPrefix(text, ">")
	if sequences {
		opt.Search.Kind = automaton.Sequence
	}
	pattern := opt.Patterns[0].Value
	set, err := automaton.Compile([]string{pattern}, opt.Search)
	require.NoError(t, err)
	var in stream.Input
	require.NoError(t, in.Reset(t.Context(), strings.NewReader(text), opt.Input))
	defer in.Close()

	p := out.NewPrinter(opt.Report)
	p.Begin(file, sequences)
	opt.Scan.Spans = p.WantsSpans()
	switch scanner := stream.NewScanner(set, opt.Scan); opt.Select.Unit {
	case cli.Lines:
		_, err = scanner.Lines(&in, p.Line)
	case cli.Records:
		_, err = scanner.Records(&in, p.Record)
	default:
		_, err = scanner.Matches(&in, func(h *stream.Hit) bool { return row(p, h, pattern) })
	}
	assert.NoError(t, err)
	assert.True(t, p.Flush())
}

func printed(t *testing.T, terminal bool, line, file, text string) string {
	var results strings.Builder
	out := report.NewOutput(&results, io.Discard)
	out.SetTerminal(terminal)
	search(t, out, line, file, text, (*report.Printer).Row)
	return results.String()
}

// rowCases are command lines, their input, and their output for a file "f\n".
var rowCases = [][3]string{
	{"ab", "x\nab", "2:ab\n"},
	{"-Hn --around=1 ab", "x\nab", `f\n:2:2:\n` + "\tab\t\n"},
	{"-HZ ab", "ab", "f\n\x000:ab\n"},
	{"-Hn --format=offsets ab", "x\nab", `f\n:2:2` + "\n"},
	{"--format=bed ab", "xab", `f\n` + "\t1\t3\tab\t0\t+\n"},
	{"--format=json -n -W? a?", "a\xff", `{"file":"f\n","line":1,"start":0,"end":2,"pattern":"a?","match_hex":"61ff"}` + "\n"},
	{"--hex --around=1 61", "\x00ab", "1:00\t61\t62\n"},
	{"--color=always -H ab", "ab", "\x1b[35m\x1b[K" + `f\n` + "\x1b[m\x1b[K\x1b[36m\x1b[K:\x1b[m\x1b[K" +
		"\x1b[32m\x1b[K0\x1b[m\x1b[K\x1b[36m\x1b[K:\x1b[m\x1b[K\x1b[01;31m\x1b[Kab\x1b[m\x1b[K\n"},
	{"--strand=both -H AAC", ">r\x1b\nGTT", `r\x1b` + "\t0\t3\tAAC\t0\t-\t" + `f\n` + "\n"},
	{"--strand=both --around=1 AAC", ">r\nAGTTC", "r:1:-:G\tAAC\tT\n"},
	{"-k1 --format=json --around=1 AAC", ">r\nTAGC", `{"file":"f\n","record":"r","start":1,"end":4,"strand":"+",` +
		`"pattern":"AAC","mismatches":1,"before":"T","match":"AGC","after":""}` + "\n"},
}

func TestRows(t *testing.T) {
	for _, c := range rowCases {
		assert.Equal(t, c[2], printed(t, false, c[0], "f\n", c[1]), c[0])
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	for _, c := range rowCases {
		search(t, report.NewOutput(io.Discard, io.Discard), c[0], "f", c[1], func(p *report.Printer, h *stream.Hit, name string) bool {
			assert.Zero(t, testing.AllocsPerRun(5, func() {
				for range report.BufferSize / 2 { // enough to fill the buffer
					p.Row(h, name)
				}
			}), c[0])
			return false
		})
	}
}

func TestJSONRowsAreValid(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		out := printed(t, false, "--format=json --around=6 -W? -n ?x", report.Awkward(r), report.Awkward(r)+"-x"+report.Awkward(r))
		require.Equal(t, 1, strings.Count(out, "\n"), out)
		require.True(t, json.Valid([]byte(out)), out)
	}
}

var colorCode = regexp.MustCompile("\x1b\\[[0-9;]*m\x1b\\[K")

func TestWhenThereIsColor(t *testing.T) {
	for _, c := range []struct {
		line, noColor, term string
		terminal, want      bool
	}{
		{line: "ab", terminal: true, want: true},
		{line: "ab"},
		{line: "ab", terminal: true, noColor: "1"},
		{line: "ab", terminal: true, term: "dumb"},
		{line: "--color=never ab", terminal: true},
		{line: "--color=always ab", noColor: "1", want: true},
		{line: "--color=always --format=json ab"},
		{line: "--color=always --format=bed ab"},
		{line: "--color=always -HnbC1 ab", want: true},
	} {
		t.Setenv("NO_COLOR", c.noColor)
		t.Setenv("TERM", c.term)
		const text = "ab\n1\n2\n3\nxabab"
		out := printed(t, c.terminal, c.line, "f", text)
		assert.Equal(t, c.want, colorCode.MatchString(out), "%+v", c)
		assert.Equal(t, printed(t, false, c.line+" --color=never", "f", text), colorCode.ReplaceAllString(out, ""), "%+v", c)
	}
}

func TestOverlappingMatchesInALineShareTheirColor(t *testing.T) {
	want := report.ColorMatch + "ababa" + report.ColorEnd + " x" + report.ColorMatch + "aba" + report.ColorEnd + "\n"
	assert.Equal(t, want, printed(t, false, "--lines --color=always aba", "f", "ababa xaba"))
}

func TestExcerptsAreEscapedOnlyOnATerminal(t *testing.T) {
	const line, record = "a\tb\x1b\r\xff\r\n", ">r\rACG\r"
	assert.Equal(t, "f\x1b:"+line, printed(t, false, "--lines -H a", "f\x1b", line))
	assert.Equal(t, `f\x1b:a`+"\t"+`b\x1b\r\xff`+"\n", printed(t, true, "--lines -H --color=never a", "f\x1b", line))
	assert.Equal(t, record, printed(t, false, "--records CG", "f", record))
	assert.Equal(t, `>r\rACG\r`+"\n", printed(t, true, "--records --color=never CG", "f", record))
}

func TestPrintersNeverMixWithinALine(t *testing.T) {
	var results strings.Builder
	out := report.NewOutput(&results, io.Discard)
	var printers sync.WaitGroup
	want := make(map[string]int)
	for _, letter := range []string{"a", "b", "c"} {
		long, short := strings.Repeat(letter, 5*report.BufferSize)+"x\n", letter+"x\n"
		want[long], want[short] = 4, 4
		printers.Go(func() { search(t, out, "--lines x", "f", strings.Repeat(short+long, 4), nil) })
	}
	printers.Wait()
	for line := range strings.Lines(results.String()) {
		want[line]--
	}
	for line, missing := range want {
		assert.Zero(t, missing, "%.20q", line)
	}
}
