package fastx

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// indexedEnds is how many line ends are found at a time: few enough that their
// lines are still in the cache when they are copied.
const indexedEnds = 768

// A lineIndex lists the CRs and LFs of a stretch of the input.
type lineIndex struct {
	storage  []int32
	ends     []int32 // counted from base
	base, to int     // the stretch
}

func (x *lineIndex) reset() { x.ends, x.base, x.to = nil, 0, 0 }

// from returns line ends of in[at:], counted from x.base: all of them, or enough
// for one read.
func (x *lineIndex) from(in []byte, at int) []int32 {
	const readEnds = 8 // four CRLFs
	for len(x.ends) > 0 && x.base+int(x.ends[0]) < at {
		x.ends = x.ends[1:]
	}
	if len(x.ends) < readEnds && x.to < len(in) {
		if x.storage == nil {
			x.storage = make([]int32, indexedEnds)
		}
		n, read := simd.LineEnds(x.storage, in[at:])
		x.ends, x.base, x.to = x.storage[:n], at, at+read
	}
	return x.ends
}

// takeReads is a shortcut through FASTQ as nearly all of it is written: four
// lines to a read, all within the input at hand. It takes such reads from the
// header at the cursor on, and reports whether there was one. Whatever is
// unusual or wrong it leaves to the steps, so it has only to be sure of the rest.
func (p *Parser) takeReads() bool {
	if p.format != FASTQ || p.opt.Wrap > 0 || p.opt.WholeHeader {
		return false
	}
	ends := p.ends.from(p.in, p.at)
	in, inStart := p.in[p.ends.base:], p.inStart+int64(p.ends.base)
	at, out, n, records := p.at-p.ends.base, p.out, p.n, p.batch.Records
	for len(ends) >= 4 && len(records) < batchRecords {
		// Each line's end, which is width bytes long.
		header, sequence, plus, quality, width := int(ends[0]), int(ends[1]), int(ends[2]), int(ends[3]), 1
		if in[header] == '\r' {
			if len(ends) < 8 || ends[1]-ends[0] != 1 || ends[3]-ends[2] != 1 || ends[5]-ends[4] != 1 ||
				ends[7]-ends[6] != 1 || in[ends[6]] != '\r' {
				break
			}
			sequence, plus, quality, width = int(ends[2]), int(ends[4]), int(ends[6]), 2
		}
		bases, next := in[header+width:sequence], quality+width
		if in[at] != '@' || in[sequence+width] != '+' || in[next-1] != '\n' || header-at > maxName ||
			quality-plus-width != len(bases) || isBlank(in[quality-1]) || !areLetters(bases) {
			break
		}
		var name []byte
		if p.opt.Field == Name || !p.opt.SkipNames {
			name = firstWord(in[at+1:])
		}
		length := p.putField(out[n:], name, in[at+1:header], bases)
		if length < 0 {
			break
		}
		out[n+length] = '\n'

		records = append(records, Record{})
		r := &records[len(records)-1]
		r.Name, r.RawStart, r.RawEnd = name, inStart+int64(at), inStart+int64(next)
		r.Start, r.End = p.outStart+int64(n), p.outStart+int64(n+length)
		at, n, ends = next, n+length+1, ends[4*width:]
	}
	if len(records) == len(p.batch.Records) {
		return false
	}
	p.at, p.n, p.ends.ends, p.batch.Records = p.ends.base+at, n, ends, records
	p.name = firstWord(in[records[len(records)-1].RawStart-inStart+1:])
	return true
}

// putField writes the field of a read and returns its length, or -1 if dst may
// lack room for that and a '\n'.
func (p *Parser) putField(dst, name, header, bases []byte) int {
	switch {
	case p.opt.Field == Sequence && len(bases) < len(dst):
		return copy(dst, bases)
	case p.opt.Field == Name && 2*len(name) < len(dst):
		return len(appendName(dst[:0], name))
	case p.opt.Field == Header && len(header) < len(dst):
		return copy(dst, bytes.Trim(header, " \t"))
	}
	return -1
}

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

func word(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// areLetters reports whether there are bases, and all have the bit that letters
// share. Blanks and the marks of comments and of '+' lines lack it.
func areLetters(bases []byte) bool {
	const letterBits = 0x40 * lowBits
	if len(bases) < 32 {
		all := byte(0x40)
		for _, b := range bases {
			all &= b
		}
		return len(bases) > 0 && all != 0
	}
	last := (*[32]byte)(bases[len(bases)-32:])
	all := word(last[:]) & word(last[8:]) & word(last[16:]) & word(last[24:])
	for ; len(bases) > 32; bases = bases[32:] {
		all &= word(bases) & word(bases[8:]) & word(bases[16:]) & word(bases[24:])
	}
	return all&letterBits == letterBits
}

// firstWord returns the name in a header, which must have its line end.
func firstWord(header []byte) []byte {
	for isBlank(header[0]) {
		header = header[1:]
	}
	end := 0
	for ; end+8 <= len(header); end += 8 {
		w := word(header[end:])
		if low := (w - (' '+1)*lowBits) &^ w & highBits; low != 0 { // its lowest bit is at the first byte up to ' '
			end += bits.TrailingZeros64(low) / 8
			break
		}
	}
	for !isBlank(header[end]) && !isLineEnd(header[end]) {
		end++
	}
	return header[:end]
}
