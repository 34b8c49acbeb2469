package fastx

import (
	"bytes"
	"fmt"
)

// findHeader takes one step through what may stand between records.
func (p *Parser) findHeader() bool {
	switch c := p.in[p.at]; {
	case c == p.format.headerMark() && p.state == beforeHeader:
		if !p.batch.hasRoom() {
			return p.stopFull()
		}
		if p.line = 0; p.takeReads() {
			return true
		}
		p.rawStart, p.name, p.state = p.inOffset(), nil, beforeName
	case isLineEnd(c):
		if p.line > 0 && (c == '\r' || p.byteBefore(p.at) != '\r') {
			p.line++
		}
		p.state = beforeHeader
	case isBlank(c):
		p.state = inBlankLine
	case p.state == beforeHeader && p.beginsComment(c):
		p.state = inComment
	default:
		found, known := p.lookingAt(p.at, bom)
		if found {
			p.at += len(bom)
		} else if known {
			p.err = p.noHeaderError()
		}
		return found
	}
	p.at++
	return true
}

// beginsComment reports whether a line that begins with c is a comment. After
// the first read, a note's mark is more likely a quality that is out of place.
func (p *Parser) beginsComment(c byte) bool {
	return c == commentMark || isNoteMark(c) && (p.format == FASTA || p.line > 0)
}

func (p *Parser) noHeaderError() error {
	if p.line > 0 {
		return fmt.Errorf("not %v: line %d is no header", p.format, p.line)
	}
	return fmt.Errorf("not %v: the line after record %s is no header", p.format, ShowName(string(p.name)))
}

// readName adds to the name, and opens the record once that is complete.
func (p *Parser) readName() {
	in, start := p.in, p.at
	if p.state == beforeName {
		for start < len(in) && isBlank(in[start]) {
			start++
		}
		if start < len(in) {
			p.state = inName
		}
	}
	end := start
	for ; end < len(in); end++ {
		if c := in[end]; c <= ' ' && (isLineEnd(c) || isBlank(c) && !p.opt.WholeHeader) {
			break
		}
	}
	size := len(p.name) + end - start
	if size > maxName {
		p.err = fmt.Errorf("the name of the record at byte %d is longer than the limit of 64 KiB", p.rawStart)
		return
	}
	b := p.batch // whose names end with what there is of this one
	b.names = append(b.names, in[start:end]...)
	p.name = b.names[len(b.names)-size:]
	if p.at = end; end < len(in) {
		p.openRecord()
	}
}

func (p *Parser) openRecord() {
	if p.opt.WholeHeader {
		p.name = trimBlanks(p.name)
	}
	p.batch.Records = append(p.batch.Records, Record{
		Name:  p.name,
		Start: p.outOffset(), End: Open,
		RawStart: p.rawStart, RawEnd: Open,
	})
	p.held, p.owed, p.state = p.held[:0], 0, inRemark
	switch p.opt.Field {
	case Name:
		p.queue = appendName(p.queue, p.name)
		p.endField()
	case Header:
		p.queue, p.state = append(p.queue, p.name...), inHeader
	}
}

// appendName appends the field [Name].
func appendName(dst, name []byte) []byte {
	dst = append(dst, name...)
	if stem := trimMate(name, '/'); len(stem) < len(name) {
		dst = append(append(dst, '\n'), stem...)
	}
	return dst
}

// readHeader queues the next piece of the field [Header]. Blanks are held back
// until something follows them, or until they are too many to hold.
func (p *Parser) readHeader() {
	end := p.lineEnd()
	piece := p.in[p.at:min(end, p.at+maxName)]
	if solid := trimBlanks(piece); len(solid) > 0 || len(p.held) > maxName {
		p.queue = append(append(p.queue, p.held...), solid...)
		p.held = append(p.held[:0], piece[len(solid):]...)
	} else {
		p.held = append(p.held, piece...)
	}
	if p.at += len(piece); p.at == end && end < len(p.in) {
		p.endHeader()
	}
}

func (p *Parser) endHeader() {
	p.endField()
	p.state = inRemark
}

// endField ends the open record's field after what is queued.
func (p *Parser) endField() {
	p.record().End = p.outOffset() + int64(len(p.queue))
	p.queue = append(p.queue, '\n')
}

func trimBlanks(s []byte) []byte { return bytes.TrimRight(s, " \t") }
