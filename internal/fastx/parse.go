package fastx

import (
	"bytes"
	"errors"
	"fmt"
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
	inRemark // in a header after the name, or in a comment inside a sequence
	inSequence
	afterSequence // the wrap and the '\n' are still to be put out
	inPlusLine
	inQuality
	afterQualityCR // an LF may still belong to the record
	inEmptyQuality // empty lines still belong to the record
)

// inRecord reports whether a record has been listed and is not yet over.
func (s state) inRecord() bool { return s > inName }

var (
	errCutShort = errors.New("cut short by the end of the input")
	errQuality  = errors.New("quality and sequence differ in length")
)

// parse takes steps through the buffered input until one cannot go on.
func (r *Reader) parse() {
	r.in, _ = r.src.Peek(r.src.Buffered())
	for r.err == nil && r.step() {
	}
}

// step does the work of one state. It reports false if that needs more input,
// more room in out or another batch.
func (r *Reader) step() bool {
	if r.at == len(r.in) && r.state != afterSequence {
		return r.drained && r.stepAtEnd()
	}
	switch r.state {
	case beforeHeader, inBlankLine:
		return r.findHeader()
	case inComment:
		r.skipLine(beforeHeader)
	case beforeName, inName:
		r.readName()
	case inRemark:
		r.skipLine(inSequence)
	case inSequence:
		return r.readSequence()
	case afterSequence:
		return r.closeSequence()
	case inPlusLine:
		r.skipPlusLine()
	case inQuality:
		r.skipQuality()
	case afterQualityCR:
		if r.in[r.at] == '\n' {
			r.at++
		}
		r.closeRecord()
	case inEmptyQuality:
		if isLineEnd(r.in[r.at]) {
			r.at++
		} else {
			r.closeRecord()
		}
	}
	return true
}

// stepAtEnd is step at the clean end of the input.
func (r *Reader) stepAtEnd() bool {
	switch {
	case r.state < beforeName:
		r.err = io.EOF
	case r.state <= inName:
		r.openRecord()
	case r.state <= inSequence && r.format == FASTA:
		r.endSequence()
	case r.state <= inSequence || r.owed > 0:
		r.err = r.inRecordError(errCutShort)
	default:
		r.closeRecord()
	}
	return r.err == nil
}

// lineEnd returns the index of the next line end, or len(r.in).
func (r *Reader) lineEnd() int {
	return min(r.lf.index(r.in, r.inStart, r.at), r.cr.index(r.in, r.inStart, r.at))
}

// skipLine moves to the end of the line, and on reaching it enters next.
func (r *Reader) skipLine(next state) {
	if r.at = r.lineEnd(); r.at < len(r.in) {
		r.state = next
	}
}

// lookingAt reports whether in[i:] begins with s, and whether that is known yet.
func (r *Reader) lookingAt(i int, s string) (found, known bool) {
	rest := r.in[i:min(i+len(s), len(r.in))]
	if !strings.HasPrefix(s, string(rest)) {
		return false, true
	}
	found = len(rest) == len(s)
	return found, found || r.drained
}

// findHeader takes one step through what may stand between records.
func (r *Reader) findHeader() bool {
	switch c := r.in[r.at]; {
	case c == r.format.headerMark() && r.state == beforeHeader:
		b := r.batch
		if len(b.Records) >= batchRecords || len(b.Records) > 0 && len(b.names) >= batchNames {
			return false
		}
		r.rawStart, r.nameAt, r.line = r.inOffset(), len(b.names), 0
		r.state = beforeName
	case isLineEnd(c):
		if r.line > 0 && (c == '\r' || r.byteBefore(r.at) != '\r') {
			r.line++
		}
		r.state = beforeHeader
	case isBlank(c):
		r.state = inBlankLine
	case r.state == beforeHeader && r.beginsComment(c):
		r.state = inComment
	default:
		found, known := r.lookingAt(r.at, bom)
		if found {
			r.at += len(bom)
		} else if known {
			r.err = r.noHeaderError()
		}
		return found
	}
	r.at++
	return true
}

// beginsComment reports whether a line that begins with c is a comment. After
// the first read, a note's mark is more likely a quality that is out of place.
func (r *Reader) beginsComment(c byte) bool {
	return c == commentMark || isNoteMark(c) && (r.format == FASTA || r.line > 0)
}

func (r *Reader) noHeaderError() error {
	if r.line > 0 {
		return fmt.Errorf("not %v: line %d is no header", r.format, r.line)
	}
	return fmt.Errorf("not %v: the line after record %s is no header", r.format, ShowName(string(r.name())))
}

// readName adds to the name, and opens the record once that is complete.
func (r *Reader) readName() {
	in, start := r.in, r.at
	if r.state == beforeName {
		for start < len(in) && isBlank(in[start]) {
			start++
		}
		if start < len(in) {
			r.state = inName
		}
	}
	end := start
	for ; end < len(in); end++ {
		if c := in[end]; c <= ' ' && (isLineEnd(c) || isBlank(c) && !r.opt.WholeHeader) {
			break
		}
	}
	if len(r.name())+end-start > maxName {
		r.err = fmt.Errorf("the name of the record at byte %d is longer than the limit of 64 KiB", r.rawStart)
		return
	}
	r.batch.names = append(r.batch.names, in[start:end]...)
	if r.at = end; end < len(in) {
		r.openRecord()
	}
}

func (r *Reader) openRecord() {
	b := r.batch
	if r.opt.WholeHeader {
		b.names = b.names[:r.nameAt+len(bytes.TrimRight(r.name(), " \t"))]
	}
	b.Records = append(b.Records, Record{
		Name:  r.name(),
		Start: r.outOffset(), End: Open,
		RawStart: r.rawStart, RawEnd: Open,
	})
	r.head = r.head[:0]
	r.state = inRemark
}

// readSequence copies a run of sequence, and deals with the byte that ends it.
func (r *Reader) readSequence() bool {
	if r.n == len(r.out) {
		return false
	}
	written, read := simd.Squeeze(r.out[r.n:], r.in[r.at:])
	if i, found, known := r.bomHeader(r.at + read); found || !known {
		r.put(written - (r.at + read - i))
		if r.at = i; found {
			r.endSequence()
		}
		return found
	}
	r.put(written)
	if r.at += read; r.at == len(r.in) || r.n == len(r.out) {
		return true
	}
	switch c, first := r.in[r.at], isLineEnd(r.byteBefore(r.at)); {
	case r.format == FASTA && c == '>', r.format == FASTQ && c == '+' && first:
		r.endSequence()
	case first && r.beginsComment(c):
		r.state = inRemark
	case isBlank(c):
		r.at++
	default:
		r.out[r.n] = c
		r.put(1)
		r.at++
	}
	return true
}

// bomHeader looks for a FASTA header that has a BOM before it, as cat makes of
// two files saved on Windows, whose BOM begins in the last bytes of in[at:end].
// A run of sequence stops at the '>', so it cannot hold one any earlier.
func (r *Reader) bomHeader(end int) (i int, found, known bool) {
	if r.format == FASTA {
		for i := max(r.at, end-len(bom)); i < end; i++ {
			if r.in[i] == bom[0] {
				found, known = r.lookingAt(i, bom+">")
				if found || !known {
					return i, found, known
				}
			}
		}
	}
	return end, false, true
}

// put accepts the next n bytes of out as sequence.
func (r *Reader) put(n int) {
	if room := r.opt.Wrap - len(r.head); room > 0 {
		r.head = append(r.head, r.out[r.n:r.n+min(n, room)]...)
	}
	r.n += n
}

func (r *Reader) endSequence() {
	record := r.record()
	record.End = r.outOffset()
	r.owed, r.blanks, r.wrapped = record.End-record.Start, 0, 0
	if r.owed > 0 && int64(len(r.head)) == r.owed {
		r.head = r.head[:r.owed-1]
	}
	r.state = afterSequence
}

// closeSequence puts out the wrap and the '\n'.
func (r *Reader) closeSequence() bool {
	if r.wrapped < len(r.head) {
		n := copy(r.out[r.n:], r.head[r.wrapped:])
		r.wrapped += n
		r.n += n
	}
	if r.n == len(r.out) {
		return false
	}
	r.out[r.n] = '\n'
	r.n++
	if r.format == FASTA {
		r.closeRecord()
	} else {
		r.state = inPlusLine
	}
	return true
}

func (r *Reader) skipPlusLine() {
	if r.owed == 0 {
		r.skipLine(inEmptyQuality)
	} else {
		r.skipLine(inQuality)
	}
}

// skipQuality counts a line of quality, or what is buffered of it. Only the
// count tells where a quality ends, as its lines may begin with '@' or '+'.
func (r *Reader) skipQuality() {
	end := r.lineEnd()
	last := end
	for last > r.at && isBlank(r.in[last-1]) {
		last--
	}
	if last > r.at {
		r.owed -= r.blanks + int64(last-r.at)
		r.blanks = 0
	}
	if r.owed < 0 {
		r.err = r.inRecordError(errQuality)
		return
	}
	if end == len(r.in) {
		r.blanks += int64(end - last)
		r.at = end
		return
	}
	r.at, r.blanks = end+1, 0
	if r.owed > 0 {
		return
	}
	if r.in[end] == '\r' {
		r.state = afterQualityCR
	} else {
		r.closeRecord()
	}
}

func (r *Reader) closeRecord() {
	r.record().RawEnd = r.inOffset()
	r.state = beforeHeader
}
