package fastx

import (
	"bufio"
	"strings"
)

const (
	// maxDetect is how much of the input Detect may look at.
	maxDetect = 64 << 10

	// sampleLen is how much of a line is judged: the usual width of a FASTA line.
	sampleLen = 60

	// longerThanWords is the length from which a run of lower-case letters is
	// more likely a protein than prose.
	longerThanWords = 20
)

// Detect tells the format of r from its first 64 KiB, and consumes nothing. It
// waits for input only while more of it could change the answer, and takes a
// read error for the end.
//
// Blank lines, comments and a BOM aside, FASTA begins with headers and a line
// that looks like a sequence. FASTQ begins with a header, such a line, and then
// another or a '+' line. If sequences are expected, the header's mark is enough.
func Detect(r *bufio.Reader, expected bool) Format {
	p := preview{src: r}
	p.skipBOM()
	mark, _ := p.findLine()
	switch {
	case mark == '>' && (expected || p.isFASTA()):
		return FASTA
	case mark == '@' && (expected || p.isFASTQ()):
		return FASTQ
	}
	return None
}

// A preview is a cursor over the unread start of an input. It asks for a byte
// only when the cursor needs it, which is what keeps Detect from waiting.
type preview struct {
	src  *bufio.Reader
	head []byte
	at   int
}

// peek returns the byte at the cursor, or false at the end of the preview.
func (p *preview) peek() (byte, bool) {
	if p.at == len(p.head) {
		p.head, _ = p.src.Peek(min(max(p.at+1, p.src.Buffered()), maxDetect))
		if p.at == len(p.head) {
			return 0, false
		}
	}
	return p.head[p.at], true
}

func (p *preview) skipBOM() {
	for i := range len(bom) {
		if c, _ := p.peek(); c != bom[i] {
			p.at = 0
			return
		}
		p.at++
	}
}

// skipLine moves to the end of the line.
func (p *preview) skipLine() {
	for c, ok := p.peek(); ok && !isLineEnd(c); c, ok = p.peek() {
		p.at++
	}
}

// findLine moves from the start or the end of a line to the start of the first
// one that is neither blank nor a comment, and returns its first byte.
func (p *preview) findLine() (first byte, ok bool) {
	for start := p.at; ; {
		c, ok := p.peek()
		switch {
		case !ok:
			return 0, false
		case isLineEnd(c):
			p.at++
			start = p.at
		case isBlank(c):
			p.at++
		case c == commentMark && p.at == start:
			p.skipLine()
		default:
			p.at = start
			return p.head[start], true
		}
	}
}

func (p *preview) nextLine() (first byte, ok bool) {
	p.skipLine()
	return p.findLine()
}

// isFASTA judges what follows the header at the cursor.
func (p *preview) isFASTA() bool {
	for {
		if first, ok := p.nextLine(); first != '>' {
			return ok && p.looksLikeSequence()
		}
	}
}

// isFASTQ judges what follows the header at the cursor.
func (p *preview) isFASTQ() bool {
	if _, ok := p.nextLine(); !ok || !p.looksLikeSequence() {
		return false
	}
	first, ok := p.nextLine()
	return !ok || first == '+' || p.looksLikeSequence()
}

// looksLikeSequence reports whether the sample of the line at the cursor, less
// trailing blanks, is residues that are many, or upper case, or nucleotides.
func (p *preview) looksLikeSequence() bool {
	start := p.at
	end := start + sampleLen
	upper, nucleotides := true, true
	for ; p.at < end; p.at++ {
		c, _ := p.peek()
		if !isResidue(c) {
			break
		}
		upper = upper && c < 'a'
		nucleotides = nucleotides && strings.IndexByte("ACGTUNacgtun", c) >= 0
	}
	if n := p.at - start; n == 0 || n < longerThanWords && !upper && !nucleotides {
		return false
	}
	for ; p.at < end; p.at++ {
		if c, ok := p.peek(); !isBlank(c) {
			return !ok || isLineEnd(c)
		}
	}
	return true
}

func isResidue(c byte) bool {
	return 'A' <= c && c <= 'Z' || 'a' <= c && c <= 'z' || c == '*' || c == '-' || c == '.'
}
