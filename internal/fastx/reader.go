package fastx

import "bufio"

// A Reader is a [Parser] that fetches its own input.
type Reader struct {
	src    *bufio.Reader
	end    error // what src has after the bytes that are buffered, if known
	parser Parser
	full   bool // the last call left work that needs no more input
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
	r.src, r.end, r.full = src, nil, src.Buffered() > 0
	r.parser.Reset(format, opt)
}

// Read is [Parser.Parse] for the input that comes next. It waits for input at
// most once, and only if it can do nothing with what is buffered. The batch is
// valid until the next call.
func (r *Reader) Read(dst []byte, b *Batch) (n int, err error) {
	if !r.full && r.end == nil && r.parser.err == nil {
		_, r.end = r.src.Peek(r.src.Buffered() + 1)
	}
	in, _ := r.src.Peek(r.src.Buffered())
	n, err = r.parser.Parse(dst, in, r.end, b)
	_, _ = r.src.Discard(len(b.Raw)) // cannot fail: the bytes are buffered
	r.full = b.Full
	return n, err
}
