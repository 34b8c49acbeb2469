package fastx

import (
	"bufio"
	"bytes"
	"strings"
)

const (
	// maxDetect is how much of the input Detect may look at.
	maxDetect = 64 << 10

	// sampleLen is how much of a line is judged: the usual width of a FASTA line.
	sampleLen = 60

	// longerThanWords is the length from which a run of lower-case letters is
	// more likely a protein than prose, and bases with blanks between them are
	// no accident.
	longerThanWords = 20
)

// Detect tells the format of r from its first 64 KiB, and consumes nothing. It
// waits for input only while more of it could change the answer, and takes a
// read error for the end.
//
// Blank lines, comments and a BOM aside, FASTA begins with headers and a line
// that looks like a sequence. FASTQ begins with a header, such a line, and then
// another or a '+' line; or with an empty read. If sequences are expected, the
// header's mark is enough, unless it is that of SAM.
func Detect(r *bufio.Reader, expected bool) Format {
	p := preview{src: r}
	if c, _ := p.peek(); isLetter(c) || c == '/' {
		return None // as most text is, at once
	}
	p.accept(bom)
	mark, _ := p.findLine()
	annotated := false
	for expected && isNoteMark(mark) {
		mark, _ = p.nextLine()
		annotated = true
	}
	switch {
	case mark == '>' && (expected || p.isFASTA()):
		return FASTA
	case mark == '@' && !p.isSAM() && (expected && !annotated || p.isFASTQ()):
		return FASTQ
	}
	return None
}

// isFASTA judges the header at the cursor by what follows it.
func (p *preview) isFASTA() bool {
	header, quoted := p.at, p.accept("> ")
	first, ok := p.nextLine()
	if !ok {
		return p.isLongHeader(header)
	}
	for ; first == '>'; first, ok = p.nextLine() {
		wasQuoted := quoted
		if quoted = p.accept("> "); quoted && wasQuoted {
			return false // a quotation, or the log of npm
		}
	}
	return ok && p.looksLikeSequence()
}

// isFASTQ judges the header at the cursor by what follows it.
func (p *preview) isFASTQ() bool {
	header := p.at
	if p.endLine() && p.acceptLineEnd() && p.accept("+") {
		return p.endLine() && p.atLineEnd() // an empty read, if its quality is empty too
	}
	p.at = header
	if _, ok := p.nextLine(); !ok {
		return p.isLongHeader(header)
	}
	if !p.looksLikeSequence() {
		return false
	}
	first, ok := p.nextLine()
	return !ok || first == '+' || p.looksLikeSequence()
}

// isSAM reports whether the line at the cursor is one of a SAM header.
func (p *preview) isSAM() bool {
	start := p.at
	found := p.accept("@RG\tID:") || p.accept("@PG\tID:") ||
		(p.accept("@HD\t") || p.accept("@SQ\t")) && p.acceptIf(isUpper) && p.acceptIf(isUpper) && p.accept(":")
	p.at = start
	return found
}

// isLongHeader reports whether the line at start has filled the preview with
// SAM tags, as the base modifications of a long read do.
func (p *preview) isLongHeader(start int) bool {
	if len(p.head) < maxDetect {
		return false
	}
	line := p.head[start:]
	for {
		_, line, _ = bytes.Cut(line, []byte{'\t'})
		if len(line) < len("ML:B:") {
			return false
		}
		if isLetter(line[0]) && (isLetter(line[1]) || isDigit(line[1])) && line[2] == ':' &&
			strings.IndexByte("AifZHB", line[3]) >= 0 && line[4] == ':' {
			return true
		}
	}
}

// looksLikeSequence judges the sample of the line at the cursor. Less trailing
// blanks, it must be residues that are many, or upper case, or nucleotides. With
// blanks before or between them, they must be both many and nucleotides.
func (p *preview) looksLikeSequence() bool {
	residues, upper, nucleotides := 0, true, true
	blank, spaced := false, false
	for end := p.at + sampleLen; p.at < end; p.at++ {
		c, ok := p.peek()
		if !ok || isLineEnd(c) {
			break
		}
		if isBlank(c) {
			if blank = true; !nucleotides && !upper && residues < longerThanWords {
				return false
			}
			continue
		}
		residues, spaced = residues+1, blank
		upper = upper && c < 'a'
		nucleotides = nucleotides && strings.IndexByte("ACGTUNacgtun", c) >= 0
		if !isResidue(c) || spaced && !nucleotides {
			return false
		}
	}
	return residues >= longerThanWords || residues > 0 && !spaced && (upper || nucleotides)
}

func isUpper(c byte) bool   { return 'A' <= c && c <= 'Z' }
func isLetter(c byte) bool  { return isUpper(c) || 'a' <= c && c <= 'z' }
func isDigit(c byte) bool   { return '0' <= c && c <= '9' }
func isResidue(c byte) bool { return isLetter(c) || c == '*' || c == '-' || c == '.' }
