package report

import (
	"encoding/binary"
	"encoding/hex"

	"github.com/kmpgrep/kmpgrep/stream"
)

// A plain row of a short match is stored in whole words, which may run on past
// its end, up to rowRoom.
const (
	shortMatch = 16
	rowRoom    = 48
)

// NamesPatterns reports whether Row shows the name that it is given.
func (p *Printer) NamesPatterns() bool {
	return p.format == BED || p.format == JSON
}

// Row prints a hit of the pattern with the given name.
func (p *Printer) Row(h *stream.Hit, name string) bool {
	if p.plain {
		return p.PlainRow(h)
	}
	switch p.format {
	case BED:
		p.buf = p.appendBED(p.buf, h, name)
	case JSON:
		p.buf = p.appendJSON(p.buf, h, name)
	case Offsets:
		p.buf = appendDecimal(p.appendPlace(p.buf, h), h.Start)
	default:
		p.buf = p.appendText(p.buf, h)
	}
	p.buf = append(p.buf, '\n')
	return p.spill()
}

// Plain reports whether the file's rows are just OFFSET:MATCH.
func (p *Printer) Plain() bool { return p.plain }

// PlainRow is Row for a file whose rows are plain.
func (p *Printer) PlainRow(h *stream.Hit) bool {
	n, text := len(p.buf), h.Text
	if cap(p.buf)-n >= rowRoom && len(text) <= shortMatch && cap(text) >= shortMatch && p.offsets.follows(h.Start) {
		if first, second := binary.LittleEndian.Uint64(text[:8]), binary.LittleEndian.Uint64(text[8:shortMatch]); printable(first, second, len(text)) {
			row := (*[rowRoom]byte)(p.buf[n : n+rowRoom])
			i := p.offsets.put(row, h.Start)
			row[i] = ':'
			binary.LittleEndian.PutUint64(row[i+1:], first)
			binary.LittleEndian.PutUint64(row[i+9:], second)
			i += 1 + len(text)
			row[i] = '\n'
			p.buf = p.buf[:n+i+1]
			return len(p.buf) < bufferSize || p.spill()
		}
	}
	p.offsets.set(h.Start)
	p.buf = append(appendEscaped(append(appendDecimal(p.buf, h.Start), ':'), text), '\n')
	return p.spill()
}

// appendPlace appends [FILE:][LINE:][RECORD:].
func (p *Printer) appendPlace(buf []byte, h *stream.Hit) []byte {
	if p.opt.Named {
		buf = append(buf, p.rowStart...)
	}
	if p.opt.LineNumbers {
		buf = p.appendNumber(buf, h.Line+1, ':')
	}
	if p.sequences {
		buf = p.appendSeparator(appendEscaped(buf, h.Record), ':')
	}
	return buf
}

func (p *Printer) appendText(buf []byte, h *stream.Hit) []byte {
	if p.placed {
		buf = p.appendPlace(buf, h)
	}
	buf = p.appendNumber(buf, h.Start, ':')
	if p.sequences {
		buf = p.appendSeparator(append(buf, strand(h)), ':')
	}
	before, match, after := h.Before, h.Text, h.After
	if p.bare {
		return appendEscaped(buf, match)
	}
	if p.opt.Flanks {
		buf = append(p.appendMatched(buf, before), '\t')
	}
	buf = p.paint(p.appendMatched(p.paint(buf, colorMatch), match), colorEnd)
	if p.opt.Flanks {
		buf = p.appendMatched(append(buf, '\t'), after)
	}
	return buf
}

func (p *Printer) appendMatched(buf, text []byte) []byte {
	if p.opt.Hex {
		return hex.AppendEncode(buf, text)
	}
	return appendEscaped(buf, text)
}

func (p *Printer) appendBED(buf []byte, h *stream.Hit, name string) []byte {
	switch {
	case !p.sequences:
		buf = appendEscaped(buf, p.file)
	case len(h.Record) == 0: // BED has no empty columns
		buf = append(buf, '.')
	default:
		buf = appendEscaped(buf, h.Record)
	}
	buf = appendDecimal(append(buf, '\t'), h.Start)
	buf = appendDecimal(append(buf, '\t'), h.End)
	buf = appendEscaped(append(buf, '\t'), name)
	buf = appendDecimal(append(buf, '\t'), int64(h.Mismatches))
	buf = append(buf, '\t', strand(h))
	if p.opt.FileColumn {
		buf = appendEscaped(append(buf, '\t'), p.file)
	}
	return buf
}

func (p *Printer) appendJSON(buf []byte, h *stream.Hit, name string) []byte {
	buf = append(buf, p.rowStart...)
	if p.sequences {
		buf = appendField(append(buf, ','), "record", h.Record, false)
	}
	if p.opt.LineNumbers {
		buf = appendDecimal(append(buf, `,"line":`...), h.Line+1)
	}
	buf = appendDecimal(append(buf, `,"start":`...), h.Start)
	buf = appendDecimal(append(buf, `,"end":`...), h.End)
	if p.sequences {
		buf = append(append(buf, `,"strand":"`...), strand(h), '"')
	}
	buf = appendField(append(buf, ','), "pattern", name, false)
	if p.opt.CostKey != "" {
		buf = append(append(append(buf, `,"`...), p.opt.CostKey...), `":`...)
		buf = appendDecimal(buf, int64(h.Mismatches))
	}
	before, match, after := h.Before, h.Text, h.After
	if p.opt.Flanks {
		buf = appendField(append(buf, ','), "before", before, p.opt.Hex)
	}
	buf = appendField(append(buf, ','), "match", match, p.opt.Hex)
	if p.opt.Flanks {
		buf = appendField(append(buf, ','), "after", after, p.opt.Hex)
	}
	return append(buf, '}')
}

func strand(h *stream.Hit) byte {
	if h.Reverse {
		return '-'
	}
	return '+'
}
