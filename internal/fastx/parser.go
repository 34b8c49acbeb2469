package fastx

import (
	"fmt"
	"io"
)

// A Field is the part of each record that goes into the joined stream.
type Field uint8

const (
	// Sequence is the sequence as written, less line ends, blanks and comments.
	Sequence Field = iota
	// Name is the name. If that ends in "/1" or "/2", a second line follows
	// with the name less those.
	Name
	// Header is the header, less its mark and the blanks at either end.
	Header
)

// Options adjust what a [Parser] gives.
type Options struct {
	Field Field

	// Wrap repeats the first min(Wrap, length-1) bytes of each sequence after
	// it, so that a search can run over the origin of a circular one.
	Wrap int

	// WholeHeader makes a record's name its whole header, trimmed of blanks.
	WholeHeader bool

	// SkipNames lets a record have an empty name, which saves time.
	SkipNames bool
}

// A Parser turns FASTA or FASTQ into one joined stream: a [Field] of each
// record, and then a '\n'. A field that an error cuts short gets no wrap and no
// '\n'. A Parser must be Reset before its first use.
type Parser struct {
	format Format
	opt    Options

	state state
	err   error // final

	// The call in progress. It has consumed in[:at] and written out[:n].
	in, out []byte
	at, n   int
	drained bool // in reaches to a clean end
	batch   *Batch
	name    []byte // the latest name, or what has been read of it

	// What the calls before it left.
	inStart  int64  // offset of in
	outStart int64  // offset of out
	lastByte byte   // the byte before in
	lastName []byte // a copy of name
	carried  Record // the open record, if state.inRecord

	queue []byte // queue[sent:] must be put out before the next step
	sent  int

	lf, cr finder
	line   int64 // number of the current line, up to the first header; then 0

	rawStart int64  // offset of the latest header
	held     []byte // the start of a sequence, for its wrap; or the blanks that may end a header
	owed     int64  // length of the sequence less that of the quality so far
	blanks   int64  // blanks at the end of the quality line so far
}

// Reset readies p for the start of an input in the given format, FASTA or
// FASTQ, and keeps its memory.
func (p *Parser) Reset(format Format, opt Options) {
	*p = Parser{
		format: format, opt: opt,
		lf: finder{target: '\n'}, cr: finder{target: '\r'}, line: 1,
		lastName: p.lastName[:0], queue: p.queue[:0], held: p.held[:0],
	}
}

// MaxUnparsed is the most input that a call of Parse leaves unless its batch is
// full: a BOM, whose meaning depends on what follows.
const MaxUnparsed = len(bom)

// Offset returns how much of the input has been consumed.
func (p *Parser) Offset() int64 { return p.inStart }

// Parse puts the next n bytes of the joined stream in dst, which must not be
// empty, and refills b. It may use all of dst as scratch space.
//
// The input from [Parser.Offset] on is src, which must reach as far as the last
// call's did. It is followed by end: io.EOF, a fault, or nil for more.
//
// Parse may return n == 0 without an error, and n > 0 with one; b is valid
// either way. The error at a clean end is io.EOF.
func (p *Parser) Parse(dst, src []byte, end error, b *Batch) (n int, err error) {
	p.begin(dst, src, b)
	p.drained = end == io.EOF
	for p.err == nil && p.flush() && p.step() {
	}
	if p.err == nil && end != nil && !b.Full {
		if p.err = end; p.state.inRecord() {
			p.err = p.inRecordError(end)
		}
	}
	p.end()
	return p.n, p.err
}

// begin starts a call, and moves the latest name and the open record into b.
func (p *Parser) begin(dst, src []byte, b *Batch) {
	p.out, p.in, p.batch = dst, src, b
	p.at, p.n = 0, 0
	b.clear()
	b.RawStart, b.names = p.inStart, append(b.names, p.lastName...)
	p.name = b.names
	if p.state.inRecord() {
		p.carried.Name = p.name
		b.Records = append(b.Records, p.carried)
	}
}

// end completes the batch, and saves what the next call needs of it.
func (p *Parser) end() {
	b := p.batch
	b.survey.begin(nil, 0)
	b.Raw, b.Unfinished = p.in[:p.at], p.inOffset()
	if p.state >= beforeName {
		b.Unfinished = p.rawStart
	}
	if p.state.inRecord() {
		p.carried = *p.record()
	}
	p.lastByte = p.byteBefore(p.at)
	p.lastName = append(p.lastName[:0], p.name...)
	p.inStart += int64(p.at)
	p.outStart += int64(p.n)
}

// flush puts out the queue, and reports whether there was room for all of it.
func (p *Parser) flush() bool {
	if len(p.queue) == 0 {
		return true
	}
	n := copy(p.out[p.n:], p.queue[p.sent:])
	p.n, p.sent = p.n+n, p.sent+n
	if p.sent < len(p.queue) {
		return p.stopFull()
	}
	p.queue, p.sent = p.queue[:0], 0
	return true
}

// stopFull is what a step returns that lacks room in out or in the batch.
func (p *Parser) stopFull() bool {
	p.batch.Full = true
	return false
}

// record returns the open record.
func (p *Parser) record() *Record {
	return &p.batch.Records[len(p.batch.Records)-1]
}

// byteBefore returns the byte of the input before in[i].
func (p *Parser) byteBefore(i int) byte {
	if i == 0 {
		return p.lastByte
	}
	return p.in[i-1]
}

func (p *Parser) inOffset() int64  { return p.inStart + int64(p.at) }
func (p *Parser) outOffset() int64 { return p.outStart + int64(p.n) }

func (p *Parser) inRecordError(cause error) error {
	return fmt.Errorf("record %s: %w", ShowName(string(p.name)), cause)
}
