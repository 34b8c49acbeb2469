package fastx

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
)

// Open stands for an end that is not known yet. It is greater than any offset.
const Open = math.MaxInt64

const (
	// maxName bounds the one part of a record that must be held whole.
	maxName = 64 << 10

	// A Batch takes no further record once it has this many records or bytes of
	// names, so that it stays small however short the sequences are.
	batchRecords = 1024
	batchNames   = 64 << 10

	// shownName is how much of a name fits in a one-line error.
	shownName = 100
)

// A Record says where one record lies.
type Record struct {
	// Name is the header up to its first blank, less the mark and the blanks
	// right after that.
	Name []byte

	// Start and End bound the sequence, without its wrap, in the joined stream.
	// End is Open until the sequence is known to be over.
	Start, End int64

	// RawStart and RawEnd bound the record as written in the input: FASTA up to
	// the next header, FASTQ through the line end of its quality. RawEnd is
	// Open until the record is whole and sound and its '\n' has been put out.
	RawStart, RawEnd int64
}

// A Batch describes what one call of [Reader.Read] went through. It shares no
// memory with the Reader, and is valid until it is passed to Read again.
type Batch struct {
	// Records are those that the call touched, in order. A record is listed
	// from the call that completes its name to the one that sets its RawEnd.
	Records []Record

	// Raw is the input that the call consumed, if [Options.KeepRaw] is set.
	Raw []byte

	// RawStart is the offset in the input at which the call began.
	RawStart int64

	names []byte // storage for the Records' names
}

// Options adjust what a [Reader] gives.
type Options struct {
	// Wrap repeats the first min(Wrap, length-1) bytes of each sequence after
	// it, so that a search can run over the origin of a circular one.
	Wrap int

	// KeepRaw fills [Batch.Raw].
	KeepRaw bool

	// WholeHeader makes a record's name its whole header, trimmed of blanks.
	WholeHeader bool
}

// A Reader turns FASTA or FASTQ into one joined stream: each record's sequence
// as written, less line ends, blanks and comments, and then a '\n'. A sequence
// that an error cuts short gets no wrap and no '\n'.
type Reader struct {
	src    *bufio.Reader
	format Format
	opt    Options

	state   state
	drained bool  // src has reached a clean end
	err     error // final

	// The call in progress. It has consumed in[:at] and written out[:n].
	in, out []byte
	at, n   int
	batch   *Batch
	nameAt  int // batch.names[nameAt:] is the latest name

	// What the calls before it left.
	inStart  int64  // offset of in
	outStart int64  // offset of out
	lastByte byte   // the byte before in
	lastName []byte // the latest name, perhaps unfinished
	carried  Record // the open record, if state.inRecord

	lf, cr finder
	line   int64 // number of the current line, up to the first header; then 0

	rawStart int64  // offset of the latest header
	head     []byte // the start of the sequence, for its wrap
	wrapped  int    // how much of head has been repeated
	owed     int64  // length of the sequence less that of the quality so far
	blanks   int64  // blanks at the end of the quality line so far
}

// NewReader returns a Reader of r, which is in the given format, FASTA or
// FASTQ. Raw offsets count from r's next byte.
func NewReader(r *bufio.Reader, format Format, opt Options) *Reader {
	reader := new(Reader)
	reader.Reset(r, format, opt)
	return reader
}

// Reset makes r as [NewReader] would, but keeps its memory.
func (r *Reader) Reset(src *bufio.Reader, format Format, opt Options) {
	*r = Reader{
		src: src, format: format, opt: opt,
		lf: finder{target: '\n'}, cr: finder{target: '\r'},
		line: 1, lastName: r.lastName[:0], head: r.head[:0],
	}
}

// Read puts the next n bytes of the joined stream in dst, which must not be
// empty, and refills b. It may use all of dst as scratch space.
//
// Read waits for input at most once, and only if it can do nothing with what
// is buffered. It may return n == 0 without an error, and n > 0 with one; b is
// valid either way. The error at a clean end is io.EOF.
func (r *Reader) Read(dst []byte, b *Batch) (n int, err error) {
	r.begin(dst, b)
	before := r.state
	r.parse()
	if r.err == nil && r.at == 0 && r.n == 0 && r.state == before {
		r.fill()
		r.parse()
	}
	r.end()
	return r.n, r.err
}

// begin starts a call, and moves the latest name and the open record into b.
func (r *Reader) begin(dst []byte, b *Batch) {
	r.out, r.batch = dst, b
	r.at, r.n, r.nameAt = 0, 0, 0
	b.Records, b.Raw, b.RawStart = b.Records[:0], b.Raw[:0], r.inStart
	b.names = append(b.names[:0], r.lastName...)
	if r.state.inRecord() {
		r.carried.Name = r.name()
		b.Records = append(b.Records, r.carried)
	}
}

// fill waits for more input than is buffered.
func (r *Reader) fill() {
	_, err := r.src.Peek(r.src.Buffered() + 1)
	switch {
	case err == io.EOF:
		r.drained = true
	case err != nil && r.state.inRecord():
		r.err = r.inRecordError(err)
	default:
		r.err = err
	}
}

// end consumes what the call parsed, and saves what the next needs of its batch.
func (r *Reader) end() {
	if r.opt.KeepRaw {
		r.batch.Raw = append(r.batch.Raw, r.in[:r.at]...)
	}
	r.lastByte = r.byteBefore(r.at)
	r.lastName = append(r.lastName[:0], r.name()...)
	if r.state.inRecord() {
		r.carried = *r.record()
	}
	r.inStart += int64(r.at)
	r.outStart += int64(r.n)
	_, _ = r.src.Discard(r.at) // cannot fail: the bytes are buffered
}

// record returns the open record.
func (r *Reader) record() *Record {
	return &r.batch.Records[len(r.batch.Records)-1]
}

// name returns the latest name, or what has been read of it.
func (r *Reader) name() []byte {
	names := r.batch.names
	return names[r.nameAt:len(names):len(names)]
}

// byteBefore returns the byte of the input before in[i].
func (r *Reader) byteBefore(i int) byte {
	if i == 0 {
		return r.lastByte
	}
	return r.in[i-1]
}

func (r *Reader) inOffset() int64  { return r.inStart + int64(r.at) }
func (r *Reader) outOffset() int64 { return r.outStart + int64(r.n) }

func (r *Reader) inRecordError(cause error) error {
	return fmt.Errorf("record %s: %w", ShowName(string(r.name())), cause)
}

// ShowName returns a record's name as it should appear in an error: cut to fit
// a line, and with nothing in it that could drive a terminal.
func ShowName(name string) string {
	if name == "" {
		return `""`
	}
	if len(name) > shownName {
		name = name[:shownName] + "..."
	}
	quoted := strconv.Quote(name)
	return quoted[1 : len(quoted)-1]
}
