package report

import (
	"os"
	"slices"
)

const (
	// bufferSize is how much is gathered for one write, unless a read comes first.
	bufferSize = 64 << 10
	// From smallBuffer on, a buffer grows at once. By steps it would leave four
	// times its size in garbage.
	smallBuffer = 2 << 10
)

// The colours are those of GNU grep, so that what is set up for it works here.
const (
	colorMatch     = "\x1b[01;31m\x1b[K"
	colorFile      = "\x1b[35m\x1b[K"
	colorNumber    = "\x1b[32m\x1b[K"
	colorSeparator = "\x1b[36m\x1b[K"
	colorEnd       = "\x1b[m\x1b[K"
)

// A Printer formats and buffers the results of one file at a time. What several
// Printers write never mixes within a row or a line. Its methods return false
// once the output has failed.
type Printer struct {
	out *Output
	opt Options
	buf []byte

	colored bool // colour is wanted, in the formats that have it

	queue  *Queue // nil unless other files are searched at once
	ticket int64

	file      string
	sequences bool
	format    Format
	color     bool
	placed    bool // something stands before a row's offset
	bare      bool // a match is plain text, without colour or flanks
	plain     bool // a row is just an offset and a bare match
	offsets   odometer
	rowStart  []byte // what every row of the file begins with

	excerpt excerptWriter
}

// NewPrinter returns a Printer of the results that opt asks for.
func (o *Output) NewPrinter(opt Options) *Printer {
	p := &Printer{out: o, opt: opt}
	p.colored = opt.Color == Always || opt.Color == Auto && o.colors && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	p.excerpt.init(p)
	return p
}

// Begin starts the results of a file.
func (p *Printer) Begin(file string, sequences bool) {
	p.file, p.sequences, p.format = file, sequences, p.opt.Format
	if p.format == DefaultFormat {
		p.format = Text
		if sequences && !p.opt.Flanks {
			p.format = BED
		}
	}
	p.color = p.colored && p.format == Text
	p.placed = p.opt.Named || p.opt.LineNumbers || sequences
	p.bare = !p.color && !p.opt.Hex && !p.opt.Flanks
	p.plain = p.format == Text && p.bare && !p.placed
	if p.format == JSON {
		p.rowStart = appendField(append(p.rowStart[:0], '{'), "file", file, false)
	} else {
		p.rowStart = p.appendPrefix(p.rowStart[:0], ':')
	}
}

// Count prints how much was selected in the file.
func (p *Printer) Count(n int64) bool {
	p.buf = append(appendDecimal(p.appendPrefix(p.buf, ':'), n), '\n')
	return p.spill()
}

// PatternCount prints how often one pattern matched.
func (p *Printer) PatternCount(name string, n int64) bool {
	p.buf = append(appendDecimal(append(appendEscaped(p.buf, name), '\t'), n), '\n')
	return p.spill()
}

// FileName prints the name of the file.
func (p *Printer) FileName() bool {
	end := byte('\n')
	if p.opt.Null {
		end = 0
	}
	p.buf = append(p.appendFile(p.buf, p.out.terminal), end)
	return p.spill()
}

// Write prints text as it is. Its failure comes from [Output.Close].
func (p *Printer) Write(text []byte) (int, error) {
	if p.buf = append(p.buf, text...); !p.spill() {
		return 0, os.ErrClosed
	}
	return len(text), nil
}

// Flush writes what is buffered, unless it is not yet the file's turn.
func (p *Printer) Flush() bool {
	if !p.InTurn() {
		return true
	}
	if !p.AwaitTurn() {
		return false
	}
	p.out.mu.Lock()
	defer p.out.mu.Unlock()
	return p.writeBuffer()
}

func (p *Printer) writeBuffer() bool {
	ok := p.out.write(p.buf)
	p.buf = p.buf[:0]
	return ok
}

// spill flushes a full buffer.
func (p *Printer) spill() bool { return len(p.buf) < smallBuffer || p.spillLarge() }

func (p *Printer) spillLarge() bool {
	if cap(p.buf) < bufferSize {
		p.buf = slices.Grow(p.buf, bufferSize)
	}
	return len(p.buf) < bufferSize || p.AwaitTurn() && p.Flush()
}

// appendPrefix appends the file and a separator, if files are named. Like the
// lines themselves, their prefix is what grep would print.
func (p *Printer) appendPrefix(buf []byte, separator byte) []byte {
	if !p.opt.Named {
		return buf
	}
	buf = p.appendFile(buf, p.out.terminal || !p.opt.Lines && !p.opt.Null)
	if p.opt.Null {
		return append(buf, 0)
	}
	return p.appendSeparator(buf, separator)
}

func (p *Printer) appendFile(buf []byte, escape bool) []byte {
	buf = p.paint(buf, colorFile)
	if escape {
		buf = appendEscaped(buf, p.file)
	} else {
		buf = append(buf, p.file...)
	}
	return p.paint(buf, colorEnd)
}

// appendNumber appends n and a separator.
func (p *Printer) appendNumber(buf []byte, n int64, separator byte) []byte {
	if !p.color {
		return append(appendDecimal(buf, n), separator)
	}
	buf = append(appendDecimal(append(buf, colorNumber...), n), colorEnd...)
	return p.appendSeparator(buf, separator)
}

func (p *Printer) appendSeparator(buf []byte, separator byte) []byte {
	return p.paint(append(p.paint(buf, colorSeparator), separator), colorEnd)
}

func (p *Printer) paint(buf []byte, color string) []byte {
	if p.color {
		return append(buf, color...)
	}
	return buf
}
