package fastx

import (
	"errors"
	"io"
	"strings"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// A state is a place in the grammar. The input may stop in any of them, and
// they are listed in the order in which a record passes through.
type state uint8

const (
	beforeHeader state = iota // at the start of a line outside any record
	inBlankLine               // outside any record, in a line that began with a blank
	inComment                 // outside any record, in a comment
	beforeName                // after a header's mark
	inName
	inHeader // after the name, if the header is the field
	inRemark // in a header after the name, or in a comment inside a sequence
	inSequence
	afterSequence // the wrap and the '\n' are queued
	inPlusLine
	inQuality
	afterQualityCR // an LF may still belong to the record
	inEmptyQuality // empty lines still belong to the record
)

// inRecord reports whether a record has been listed and is not yet over.
func (s state) inRecord() bool { return s > inName }

// ErrCutShort is the cause of the error for an input that ends inside a read.
var ErrCutShort = errors.New("cut short by the end of the input")

var errQuality = errors.New("quality and sequence differ in length")

// step does the work of one state. It reports false if that needs more input,
// more room in out or another batch.
func (p *Parser) step() bool {
	if p.at == len(p.in) && p.state != afterSequence {
		return p.drained && p.stepAtEnd()
	}
	switch p.state {
	case beforeHeader, inBlankLine:
		return p.findHeader()
	case inComment:
		p.skipLine(beforeHeader)
	case beforeName, inName:
		p.readName()
	case inHeader:
		p.readHeader()
	case inRemark:
		p.skipLine(inSequence)
	case inSequence:
		return p.readSequence()
	case afterSequence:
		if p.state = inPlusLine; p.format == FASTA {
			p.closeRecord()
		}
	case inPlusLine:
		p.skipPlusLine()
	case inQuality:
		p.skipQuality()
	case afterQualityCR:
		if p.in[p.at] == '\n' {
			p.at++
		}
		p.closeRecord()
	case inEmptyQuality:
		if isLineEnd(p.in[p.at]) {
			p.at++
		} else {
			p.closeRecord()
		}
	}
	return true
}

// stepAtEnd is step at the clean end of the input.
func (p *Parser) stepAtEnd() bool {
	switch {
	case p.state < beforeName:
		p.err = io.EOF
	case p.state <= inName:
		p.openRecord()
	case p.state == inHeader:
		p.endHeader()
	case p.state <= inSequence && p.format == FASTA:
		p.endSequence()
	case p.state <= inSequence || p.owed > 0:
		p.err = p.inRecordError(ErrCutShort)
	default:
		p.closeRecord()
	}
	return p.err == nil
}

// lineEnd returns the index of the next line end, or len(p.in).
func (p *Parser) lineEnd() int {
	return p.cr.index(p.in[:p.lf.index(p.in, p.inStart, p.at)], p.inStart, p.at)
}

// skipLine moves to the end of the line, and on reaching it enters next.
func (p *Parser) skipLine(next state) {
	if p.at = p.lineEnd(); p.at < len(p.in) {
		p.state = next
	}
}

// lookingAt reports whether in[i:] begins with s, and whether that is known yet.
func (p *Parser) lookingAt(i int, s string) (found, known bool) {
	rest := p.in[i:min(i+len(s), len(p.in))]
	if !strings.HasPrefix(s, string(rest)) {
		return false, true
	}
	found = len(rest) == len(s)
	return found, found || p.drained
}

// readSequence copies a run of sequence, and deals with the byte that ends it.
func (p *Parser) readSequence() bool {
	room := p.out[p.n:]
	if len(room) == 0 {
		return p.stopFull()
	}
	written, read := simd.Squeeze(room, p.in[p.at:])
	if i, found, known := p.bomHeader(p.at + read); found || !known {
		p.put(written - (p.at + read - i))
		if p.at = i; found {
			p.endSequence()
		}
		return found
	}
	p.put(written)
	if p.at += read; p.at == len(p.in) || written == len(room) {
		return true
	}
	switch c, first := p.in[p.at], isLineEnd(p.byteBefore(p.at)); {
	case p.format == FASTA && c == '>', p.format == FASTQ && c == '+' && first:
		p.endSequence()
	case first && p.beginsComment(c):
		p.state = inRemark
	case isBlank(c):
		p.at++
	default:
		p.out[p.n] = c
		p.put(1)
		p.at++
	}
	return true
}

// bomHeader looks for a FASTA header that has a BOM before it, as cat makes of
// two files saved on Windows, whose BOM begins in the last bytes of in[at:end].
// A run of sequence stops at the '>', so it cannot hold one any earlier.
func (p *Parser) bomHeader(end int) (i int, found, known bool) {
	if p.format == FASTA {
		for i := max(p.at, end-len(bom)); i < end; i++ {
			if p.in[i] == bom[0] {
				found, known = p.lookingAt(i, bom+">")
				if found || !known {
					return i, found, known
				}
			}
		}
	}
	return end, false, true
}

// put accepts the next n bytes of out as sequence. They stay there only if that
// is the field.
func (p *Parser) put(n int) {
	if p.owed += int64(n); p.opt.Field != Sequence {
		return
	}
	if room := p.opt.Wrap - len(p.held); room > 0 {
		p.held = append(p.held, p.out[p.n:p.n+min(n, room)]...)
	}
	p.n += n
}

func (p *Parser) endSequence() {
	if p.opt.Field == Sequence {
		p.record().End = p.outOffset()
		wrap := p.held[:min(int64(len(p.held)), max(p.owed-1, 0))]
		p.queue = append(append(p.queue, wrap...), '\n')
	}
	p.state, p.blanks = afterSequence, 0
}

func (p *Parser) skipPlusLine() {
	if p.owed == 0 {
		p.skipLine(inEmptyQuality)
	} else {
		p.skipLine(inQuality)
	}
}

// skipQuality counts a line of quality, or what is buffered of it. Only the
// count tells where a quality ends, as its lines may begin with '@' or '+'.
func (p *Parser) skipQuality() {
	end := p.lineEnd()
	last := end
	for last > p.at && isBlank(p.in[last-1]) {
		last--
	}
	if last > p.at {
		p.owed -= p.blanks + int64(last-p.at)
		p.blanks = 0
	}
	if p.owed < 0 {
		p.err = p.inRecordError(errQuality)
		return
	}
	if end == len(p.in) {
		p.blanks += int64(end - last)
		p.at = end
		return
	}
	p.at, p.blanks = end+1, 0
	if p.owed > 0 {
		return
	}
	if p.in[end] == '\r' {
		p.state = afterQualityCR
	} else {
		p.closeRecord()
	}
}

func (p *Parser) closeRecord() {
	p.record().RawEnd = p.inOffset()
	p.state = beforeHeader
}
