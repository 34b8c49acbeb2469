package report

import (
	"encoding/hex"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/internal/scan"
)

// NamesPatterns reports whether Row shows the name that it is given.
func (p *Printer) NamesPatterns() bool {
	return p.format == cli.FormatBED || p.format == cli.FormatJSON
}

// Row prints a hit of the pattern with the given name.
func (p *Printer) Row(h *scan.Hit, name string) bool {
	switch p.format {
	case cli.FormatBED:
		p.buf = p.appendBED(p.buf, h, name)
	case cli.FormatJSON:
		p.buf = p.appendJSON(p.buf, h, name)
	case cli.FormatOffsets:
		p.buf = appendDecimal(p.appendPlace(p.buf, h), h.Offset)
	default:
		p.buf = p.appendText(p.buf, h)
	}
	p.buf = append(p.buf, '\n')
	return p.spill()
}

// appendPlace appends [FILE:][LINE:][RECORD:].
func (p *Printer) appendPlace(buf []byte, h *scan.Hit) []byte {
	if p.named {
		buf = append(buf, p.rowStart...)
	}
	if p.opt.LineNumber {
		buf = p.appendNumber(buf, h.Line+1, ':')
	}
	if p.sequences {
		buf = p.appendSeparator(appendEscaped(buf, h.Record), ':')
	}
	return buf
}

func (p *Printer) appendText(buf []byte, h *scan.Hit) []byte {
	if p.placed {
		buf = p.appendPlace(buf, h)
	}
	buf = p.appendNumber(buf, h.Offset, ':')
	if p.sequences {
		buf = p.appendSeparator(append(buf, strand(h)), ':')
	}
	before, match, after := h.Text()
	if p.bare {
		return appendEscaped(buf, match)
	}
	if p.opt.Around >= 0 {
		buf = append(p.appendMatched(buf, before), '\t')
	}
	buf = p.paint(p.appendMatched(p.paint(buf, colorMatch), match), colorEnd)
	if p.opt.Around >= 0 {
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

func (p *Printer) appendBED(buf []byte, h *scan.Hit, name string) []byte {
	if p.sequences {
		buf = appendEscaped(buf, h.Record)
	} else {
		buf = appendEscaped(buf, p.file)
	}
	buf = appendDecimal(append(buf, '\t'), h.Offset)
	buf = appendDecimal(append(buf, '\t'), h.End())
	buf = appendEscaped(append(buf, '\t'), name)
	buf = appendDecimal(append(buf, '\t'), int64(h.Mismatches))
	buf = append(buf, '\t', strand(h))
	if p.opt.FileNames == cli.Always {
		buf = appendEscaped(append(buf, '\t'), p.file)
	}
	return buf
}

func (p *Printer) appendJSON(buf []byte, h *scan.Hit, name string) []byte {
	buf = append(buf, p.rowStart...)
	if p.sequences {
		buf = appendField(append(buf, ','), "record", h.Record, false)
	}
	if p.opt.LineNumber {
		buf = appendDecimal(append(buf, `,"line":`...), h.Line+1)
	}
	buf = appendDecimal(append(buf, `,"start":`...), h.Offset)
	buf = appendDecimal(append(buf, `,"end":`...), h.End())
	if p.sequences {
		buf = append(append(buf, `,"strand":"`...), strand(h), '"')
	}
	buf = appendField(append(buf, ','), "pattern", name, false)
	if p.opt.MismatchesGiven {
		buf = appendDecimal(append(buf, `,"mismatches":`...), int64(h.Mismatches))
	}
	before, match, after := h.Text()
	if p.opt.Around >= 0 {
		buf = appendField(append(buf, ','), "before", before, p.opt.Hex)
	}
	buf = appendField(append(buf, ','), "match", match, p.opt.Hex)
	if p.opt.Around >= 0 {
		buf = appendField(append(buf, ','), "after", after, p.opt.Hex)
	}
	return append(buf, '}')
}

func strand(h *scan.Hit) byte {
	if h.Reverse {
		return '-'
	}
	return '+'
}
