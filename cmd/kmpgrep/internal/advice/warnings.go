package advice

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/simd"
	"github.com/kmpgrep/kmpgrep/stream"
)

const (
	causeExtension cause = "extension"
	causeCR        cause = "line ends"
	causeIUPAC     cause = "ambiguity codes"
	causeEncoding  cause = "encoding"
)

var newline = []byte{'\n'}

// warnings are the checks of an input. Each returns a message, or "" for none.
var warnings = []func(*Advisor, *Input) (cause, string){
	(*Advisor).checkFormat,
	(*Advisor).checkLineEnds,
	(*Advisor).checkCodes,
	(*Advisor).checkEncoding,
}

// Inspect tells warn of each new sign that an input is misread. It is for each
// time that the head has grown.
func (a *Advisor) Inspect(in *Input, warn func(message string)) {
	if in.Content.Format == stream.Raw {
		return
	}
	for _, check := range warnings {
		if cause, message := check(a, in); message != "" && a.isNew(cause) {
			warn(message)
		}
	}
}

func (a *Advisor) isNew(c cause) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	known := a.warned[c]
	a.warned[c] = true
	return !known
}

func (a *Advisor) checkFormat(in *Input) (cause, string) {
	if a.opt.Format != stream.Auto || in.Content.Format != stream.Text {
		return "", ""
	}
	switch f := foreignTo(in.Head); {
	case f != nil && (!f.notes || a.opt.LineOption == "" && !a.patterns.notDNA()):
		return cause(f.name), fmt.Sprintf("%s: this is %s, and is searched as it is: %s", in.Name, f.name, f.remedy())
	case fastx.HasExtension(in.Name) && !isBlank(in.Head) && (f != nil || !startsAsRecord(in.Head)):
		return causeExtension, in.Name + ": despite its name this is neither FASTA nor FASTQ, and is searched as text"
	}
	return "", ""
}

const blanks = " \t\r\n\ufeff"

func isBlank(head []byte) bool { return len(bytes.TrimLeft(head, blanks)) == 0 }

// startsAsRecord holds for sequences that a walk has had searched as text.
func startsAsRecord(head []byte) bool {
	return bytes.IndexAny(bytes.TrimLeft(head, blanks)[:1], ">@") == 0
}

func (a *Advisor) checkLineEnds(in *Input) (cause, string) {
	if a.opt.LineOption == "" || !in.Whole || bytes.Contains(in.Head, newline) || hasNUL(in.Head) || bytes.Count(in.Head, []byte{'\r'}) < 2 {
		return "", ""
	}
	return causeCR, in.Name + `: its lines end in CR alone, and count as one: pipe it through tr '\r' '\n'`
}

func hasNUL(head []byte) bool { return bytes.IndexByte(head, 0) >= 0 }

func (a *Advisor) checkCodes(in *Input) (cause, string) {
	if !in.Sequences || a.opt.IUPAC || a.opt.InHeaders || !a.patterns.degenerate() || !looksLikeDNA(firstResidues(in.Head)) {
		return "", ""
	}
	return causeIUPAC, "a pattern holds ambiguity codes, which match only themselves: add --iupac to read them as their bases"
}

// firstResidues returns the start of the first line of sequence.
func firstResidues(head []byte) []byte {
	const enough = 60
	isLineEnd := func(r rune) bool { return r == '\n' || r == '\r' }
	for line := range bytes.FieldsFuncSeq(head, isLineEnd) {
		if line = bytes.TrimLeft(line, blanks); len(line) > 0 && !bytes.ContainsAny(line[:1], ">@+;#!") {
			return line[:min(len(line), enough)]
		}
	}
	return nil
}

// looksLikeDNA allows for a few ambiguity codes, as a consensus has them.
func looksLikeDNA(residues []byte) bool {
	others := 0
	for _, c := range residues {
		if bytes.IndexByte([]byte("ACGTUNacgtun-. \t"), c) < 0 {
			others++
		}
	}
	return len(residues) > 0 && 10*others <= len(residues)
}

func (a *Advisor) checkEncoding(in *Input) (cause, string) {
	const iconv = "; convert East Asian encodings to UTF-8 with iconv"
	if in.Sequences && !a.opt.InHeaders || a.patterns.few && !a.patterns.wideUTF8() && !a.patterns.notUTF8() || simd.IsASCII(in.Head) || hasNUL(in.Head) {
		return "", ""
	}
	switch valid := isUTF8(in.Head); {
	case valid && a.patterns.notUTF8():
		return causeEncoding, in.Name + ": a pattern is not UTF-8 and this is: save the list as UTF-8, or name its code page with --encoding" + iconv
	case !valid && a.patterns.wideUTF8():
		return causeEncoding, in.Name + ": a pattern is UTF-8 and this is not: name its code page, as in --encoding windows-1252" + iconv
	}
	return "", ""
}

// isUTF8 allows for a last character that is cut short.
func isUTF8(head []byte) bool { return utf8.Valid(head[:chars.Whole(head)]) }
