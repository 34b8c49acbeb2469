package advice

import (
	"iter"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/kmpgrep/kmpgrep/stream"
)

func advisor(opt Options, patterns ...string) *Advisor {
	opt.Patterns = func(bool) iter.Seq[string] { return slices.Values(patterns) }
	return New(opt)
}

func inputOf(name, head string) *Input {
	in := &Input{Name: name, Head: []byte(head), Whole: true, Content: stream.Content{Format: stream.Text}}
	if in.Sequences = strings.HasPrefix(head, ">"); in.Sequences {
		in.Content.Format = stream.FASTA
	}
	return in
}

func warningsOf(a *Advisor, in *Input) (said []string) {
	a.Inspect(in, func(message string) { said = append(said, message) })
	return said
}

func TestEveryForeignFormatIsNamedOnce(t *testing.T) {
	for _, f := range foreigns {
		for _, magic := range f.magics {
			in := inputOf("f", strings.Repeat("x", f.offset)+magic+strings.Join(f.firstLine, "")+"\n")
			a := advisor(Options{}, "GATC")
			assert.Equal(t, []string{"f: this is " + f.name + ", and is searched as it is: pipe it through " + f.command}, warningsOf(a, in))
			assert.Empty(t, warningsOf(a, in))
			assert.Empty(t, warningsOf(advisor(Options{Format: stream.Text}, "GATC"), in))
			assert.ErrorContains(t, a.RefuseText(in), f.command)
			if f.notes {
				assert.Empty(t, warningsOf(advisor(Options{}, "GATC", "plasmid"), in))
				assert.Empty(t, warningsOf(advisor(Options{LineOption: "-n"}, "GATC"), in))
			}
		}
	}
}

func TestOrdinaryInputDrawsNoWarning(t *testing.T) {
	for name, head := range map[string]string{
		"empty.fa": "\n", "notes": "CRAMMED with PK and ustar\n", "table": "ID   name\n1    a\n", "list.json": "]\n",
		"crlf": "a\r\nb\r\n", "bar": "1%\r2%\r3%\ndone\n", "one": "a\r", "binary": "\x00\r\r\xe9", "cut": "caf\xc3", "utf8": "café\n",
		"protein.fa": ">p\nMKEAGTRGDLLF\n", "named": strings.Repeat("x", 257) + "ustard",
	} {
		assert.Empty(t, warningsOf(advisor(Options{LineOption: "--lines"}, "AGTR", "café"), inputOf(name, head)), name)
	}
}

func TestLineEndsAreJudgedByTheWholeHead(t *testing.T) {
	a, in := advisor(Options{LineOption: "-n"}, "a"), inputOf("f", "a\rb\r")
	in.Whole = false
	assert.Empty(t, warningsOf(a, in))
	in.Whole = true
	assert.Len(t, warningsOf(a, in), 1)
}

func TestGuessesAreOnlyForAPerson(t *testing.T) {
	binary := inputOf("f", "\ufeff\x01\x02")
	binary.Content.Transcoded = true
	for _, c := range []struct {
		pattern string
		in      *Input
		want    string
	}{
		{"GGGTATC", inputOf("f", ">s\nACGT\n"), "--strand both"},
		{"plasmid", inputOf("f", ">s a Plasmid\nMKE\n"), "--in header"},
		{"ACG-T", inputOf("f", ">s\nMKE\n"), "gaps"},
		{"MKE", inputOf("f", ">s\nM-KE\n"), "gaps"},
		{"advice.go", inputOf("f", "text"), "-f advice.go"},
		{"a", binary, "--input raw"},
	} {
		for _, terminal := range []bool{false, true} {
			a := advisor(Options{Terminal: terminal, ForwardOnly: true}, c.pattern)
			a.NoteMiss(c.in)
			a.NoteMiss(c.in)
			if hints := a.Hints(); !terminal {
				assert.Empty(t, hints)
			} else if assert.Len(t, hints, 1, c.pattern) {
				assert.Contains(t, hints[0], c.want)
			}
		}
	}
}
