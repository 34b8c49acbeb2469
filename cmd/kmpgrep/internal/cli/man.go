package cli

import (
	_ "embed"
	"fmt"
	"strings"
)

// The parts of the man page that do not come from the tables.
var (
	//go:embed description.roff
	manDescription string
	//go:embed reference.roff
	manReference string
)

// manDate is when the page last changed in substance. It is fixed so that a
// build can be repeated byte for byte.
const manDate = "2026-12-23"

func writeMan(b *strings.Builder) {
	fmt.Fprintf(b, ".TH KMPGREP 1 %s \"kmpgrep %s\" \"User Commands\"\n", manDate, roff(currentVersion()))
	// Hyphenation would break option names across lines.
	b.WriteString(".nh\n.ad l\n")
	fmt.Fprintf(b, ".SH NAME\nkmpgrep \\- %s\n.SH SYNOPSIS\n.nf\n", purpose)
	for _, usage := range usages {
		fmt.Fprintf(b, "\\fBkmpgrep\\fR %s\n", roff(usage))
	}
	b.WriteString(".fi\n" + manDescription + ".SH EXAMPLES\n")
	for _, e := range examples {
		fmt.Fprintf(b, ".TP\n.B %s\n%s\n", roff(e.command), sentence(e.effect))
	}
	b.WriteString(".SH OPTIONS\n")
	for _, g := range listedGroups() {
		fmt.Fprintf(b, ".SS %s\n", g.title)
		for _, f := range g.flags {
			text := strings.TrimSpace(sentence(f.summary) + " " + roff(f.detail))
			fmt.Fprintf(b, ".TP\n%s\n%s\n", manHeading(&f), strings.ReplaceAll(text, ". ", ".\n"))
		}
	}
	b.WriteString(manReference)
}

func manHeading(f *flag) string {
	names := `\fB` + strings.ReplaceAll(roff(f.spellings), " ", `\fR, \fB`) + `\fR`
	heading := names + f.value.syntax(`\fI`+f.value.argument+`\fR`)
	if len(f.value.choices) > 1 {
		heading += " (" + roff(alternatives(f.value.choices)) + ")"
	}
	return heading
}

// sentence makes a sentence in roff of an ASCII phrase.
func sentence(phrase string) string {
	return roff(strings.ToUpper(phrase[:1]) + phrase[1:] + ".")
}

// roff escapes s so that what is shown can be pasted into a shell.
func roff(s string) string {
	return strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`).Replace(s)
}
