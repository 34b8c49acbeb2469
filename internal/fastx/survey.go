package fastx

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

const (
	// surveyEnds is how many line ends are found at a time: few enough that their
	// lines are still in the cache when they are checked.
	surveyEnds = 768

	// maxSurvey keeps the indexes of a survey within an int32.
	maxSurvey = 1 << 30
)

// A plainRead is four lines that the steps would take for one sound read with
// nothing odd about it, if they met the first where a header is due. That depends
// on no other line, so such reads can be found before the parser comes to them.
type plainRead struct {
	start, nameEnd, headerEnd int32
	bases, basesEnd, end      int32
}

// A survey lists the plain reads of a block. Lines of other reads may pass for
// one, but the parser never comes to its start between records.
type survey struct {
	block   []byte // ends where the parser's input does
	reached int    // the index in it at which to go on
	reads   []plainRead
	next    int // the first of those that the parser has not passed
	ends    []int32
}

// Survey does most of the work of parsing a block of FASTQ, and needs no Parser
// for that. So several goroutines can survey blocks at once. The next call of
// [Parser.Parse] with b must have the same options, and a src that ends block.
func (b *Batch) Survey(block []byte, format Format, opt Options) {
	s := &b.survey
	if s.begin(block, 0); hasShortcut(format, opt) {
		for s.reached < len(block) && len(s.reads) < batchRecords {
			s.extend(opt)
		}
	}
}

func (s *survey) begin(block []byte, at int) {
	if s.block, s.reached, s.reads, s.next = block, at, s.reads[:0], 0; len(block) > maxSurvey {
		s.reached = len(block)
	}
}

// from returns the reads that start at or after in[at], and surveys more of in if
// it has none.
func (s *survey) from(in []byte, at int, opt Options) []plainRead {
	cursor := at + len(s.block) - len(in)
	for s.next < len(s.reads) && int(s.reads[s.next].start) < cursor {
		s.next++
	}
	if s.block == nil || s.next == len(s.reads) && cursor >= s.reached {
		s.begin(in, at)
		s.extend(opt)
	}
	return s.reads[s.next:]
}

// extend surveys some more lines.
func (s *survey) extend(opt Options) {
	if s.ends == nil {
		s.ends = make([]int32, surveyEnds)
	}
	n, read := simd.LineEnds(s.ends, s.block[s.reached:])
	known, last := len(s.reads), s.reached+read == len(s.block)
	s.reads = slices.Grow(s.reads, n/4)
	found, at := outlineReads(s.reads[known:cap(s.reads)], s.block[s.reached:], s.ends[:n], last)
	s.reads = s.reads[:known+s.keepPlain(s.reads[known:known+found], opt)]
	if s.reached += at; last {
		s.reached = len(s.block)
	}
}

// outlineReads puts in reads the runs of four lines in text that have the marks
// and lengths of a read. It returns how many, and the start of the first line that
// it could not judge. Ends are the first line ends of text, or with last all.
func outlineReads(reads []plainRead, text []byte, ends []int32, last bool) (n, at int) {
	const crlfEnds = 8
	for len(ends) >= crlfEnds || last && len(ends) >= 4 {
		// The end of each line, which is width bytes long.
		header, sequence, plus, quality, width := ends[0], ends[1], ends[2], ends[3], int32(1)
		if text[header] == '\r' && len(ends) >= crlfEnds && text[ends[6]] == '\r' &&
			ends[1]-ends[0] == 1 && ends[3]-ends[2] == 1 && ends[5]-ends[4] == 1 && ends[7]-ends[6] == 1 {
			sequence, plus, quality, width = ends[2], ends[4], ends[6], 2
		}
		if text[at] != '@' || quality-plus != sequence-header || text[sequence+width] != '+' ||
			text[quality+width-1] != '\n' || text[quality-1] <= ' ' {
			at, ends = int(header)+1, ends[1:]
			continue
		}
		r := &reads[n]
		r.start, r.headerEnd, r.bases, r.basesEnd, r.end = int32(at), header, header+width, sequence, quality+width
		n, at, ends = n+1, int(quality+width), ends[4*width:]
	}
	return n, at
}

// keepPlain completes the outlines from s.reached on, drops those whose name or
// sequence is odd, and returns how many are left.
func (s *survey) keepPlain(reads []plainRead, opt Options) (n int) {
	text, base, named := s.block[s.reached:], int32(s.reached), opt.Field == Name || !opt.SkipNames
	for i := range reads {
		from, to := &reads[i], &reads[n]
		name := from.start + 1
		if isBlank(text[name]) || from.headerEnd-name > maxName || !areLetters(text[from.bases:from.basesEnd]) {
			continue
		}
		if named {
			name += int32(len(firstWord(text[name:])))
		}
		to.start, to.nameEnd, to.headerEnd = base+from.start, base+name, base+from.headerEnd
		to.bases, to.basesEnd, to.end = base+from.bases, base+from.basesEnd, base+from.end
		n++
	}
	return n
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

// firstWord returns the name that begins a header, which must have its line end.
func firstWord(header []byte) []byte {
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
