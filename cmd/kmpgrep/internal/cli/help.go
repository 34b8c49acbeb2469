package cli

import (
	"fmt"
	"strings"
)

const purpose = "find fixed patterns in streams of any size"

// usages are the forms of the command, less its name.
var usages = []string{
	"[OPTION...] PATTERN [FILE...]",
	"[OPTION...] {-e PATTERN | -f FILE}... [FILE...]",
	"--task find|rotation|set|wildcard [FILE]",
	"--rotation FILE_A FILE_B",
}

var examples = []struct{ command, effect string }{
	{"cat genome.fa | kmpgrep GAATTC", "every site, as BED"},
	{"kmpgrep --strand both -k 1 -f primers.fa ref.fa.gz", "primers, with a mismatch"},
	{"kmpgrep --paired -v AGATCGGAAGAGC R1.fq.gz R2.fq.gz", "pairs without an adapter"},
	{"kmpgrep --edits 2 Shakespeare letters.txt", "a name, even misspelt"},
	{"kmpgrep -r --lines -i -e error -e panic /var/log", "whole lines, as grep -rF"},
	{"kmpgrep --state seen.json --lines ERROR app.log", "only what is new"},
	{"kmpgrep --follow -q --timeout 30s ready app.log", "wait for a service"},
	{"kmpgrep --hex '7f 45 4c 46 ??' disk.img", "bytes, with a mask"},
}

// The widths of the help's first columns leave the second ones room within 80.
const (
	exampleWidth = 51
	flagWidth    = 28
)

func writeHelp(b *strings.Builder) {
	fmt.Fprintf(b, "kmpgrep: %s\n\nExamples:\n", purpose)
	for _, e := range examples {
		fmt.Fprintf(b, "  %-*s # %s\n", exampleWidth, e.command, e.effect)
	}
	b.WriteString("\nUsage:\n")
	for _, usage := range usages {
		fmt.Fprintf(b, "  kmpgrep %s\n", usage)
	}
	b.WriteString(`
Patterns are literal. Every match is printed at once, overlapping ones too.
No FILE, or -, is standard input. FASTA, FASTQ, gzip, zstd, bzip2, xz and lz4
are known by their content.
`)
	for _, g := range listedGroups() {
		fmt.Fprintf(b, "\n%s:\n", g.title)
		for _, f := range g.flags {
			fmt.Fprintf(b, "  %-*s  %s\n", flagWidth, helpHeading(&f), f.summary)
			if len(f.value.choices) > 1 {
				fmt.Fprintf(b, "  %*s  (%s)\n", flagWidth, "", alternatives(f.value.choices))
			}
		}
	}
	b.WriteString(`
Exit status: 0 if something was selected, 1 if nothing was, 2 after an error.
The manual: man kmpgrep, or kmpgrep --generate man | man -l -
`)
}

// helpHeading returns the short and the first long spelling of f, with the
// long ones in a column.
func helpHeading(f *flag) string {
	names := f.names()
	heading := "    " + names[0]
	if isShort(names[0]) {
		heading = strings.Join(names[:min(len(names), 2)], ", ")
	}
	return heading + f.value.syntax(f.value.argument)
}

// syntax returns what follows a flag's name, given how its argument is shown.
func (v value) syntax(argument string) string {
	switch {
	case v.argument == "":
		return ""
	case v.bare != nil:
		return "[=" + argument + "]"
	}
	return " " + argument
}
