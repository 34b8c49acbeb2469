package fastx

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// The functions here find a record in the middle of an input. Each returns the
// offset in r of the first record that starts at or after from, a BOM before
// its mark included, or else io.EOF.

// ErrMidLine says that the answer depends on what comes before r.
var ErrMidLine = errors.New("the start of the line is not in view")

// NextFASTA finds a record of FASTA. A '>' begins one unless it lies in a header
// or a comment, so r must reach back to the start of that line. Whole says that
// r begins where the input does.
func NextFASTA(r *bufio.Reader, from int64, whole bool) (int64, error) {
	const (
		unknown = iota
		empty
		sequence
		remark
	)
	line, offset := unknown, int64(0)
	if whole {
		line = empty
	}
	var tail []byte // the last few bytes before offset
	for {
		piece, err := r.ReadSlice('>')
		rest := piece
		if i := bytes.LastIndexAny(piece, "\r\n"); i >= 0 {
			line, rest = empty, piece[i+1:]
		} else if offset == 0 {
			rest = bytes.TrimPrefix(rest, []byte(bom))
		}
		if line == empty && len(rest) > 0 {
			if line = sequence; rest[0] == commentMark || isNoteMark(rest[0]) {
				line = remark
			}
		}
		offset += int64(len(piece))
		tail = append(lastBytes(tail, len(bom)), lastBytes(piece, len(bom)+1)...)
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		} else if err != nil {
			return 0, err
		}
		start := offset - 1
		if bytes.HasSuffix(tail, []byte(bom+">")) {
			start -= int64(len(bom))
		}
		switch {
		case start >= from && line == unknown:
			return 0, ErrMidLine
		case start >= from && line == sequence:
			return start, nil
		}
		line = remark
	}
}

func lastBytes(s []byte, n int) []byte { return s[max(len(s)-n, 0):] }

// NextFourLines finds a read that has four lines, where r begins before from.
// Among such reads it cannot be misled: if a quality begins with '@', the second
// line after it is a sequence, which does not begin with '+'.
func NextFourLines(r *bufio.Reader, from int64) (int64, error) {
	var lines [4]outline
	for offset := int64(0); ; {
		copy(lines[:], lines[1:])
		var err error
		lines[3], offset, err = readOutline(r, offset)
		if err != nil && err != io.EOF {
			return 0, err
		}
		if lines[0].start >= from && lines[0].mark == '@' && lines[2].mark == '+' && lines[1].length == lines[3].length {
			return lines[0].start, nil
		}
		if err != nil {
			return 0, err
		}
	}
}

// HasFourLines reports whether the first 64 KiB of r are FASTQ with four lines to
// a read, and LF or CRLF after each. It consumes them.
func HasFourLines(r io.Reader) bool {
	head := bufio.NewReader(io.LimitReader(r, maxDetect))
	var sequence outline
	for i := 0; ; i++ {
		line, _, err := readOutline(head, 0)
		switch {
		case line.length == 0 && (err != nil || i%4 == 0):
			i-- // a blank line between reads
		case line.innerCR, i%4 == 0 && line.mark != '@', i%4 == 2 && line.mark != '+',
			i%4 == 3 && err == nil && line.length != sequence.length:
			return false
		case i%4 == 1:
			sequence = line
		}
		if err != nil {
			return true
		}
	}
}

// An outline is what matters here of a line of any length.
type outline struct {
	start   int64
	length  int64 // less the blanks and line ends at its end
	mark    byte  // its first byte, a BOM aside
	innerCR bool
}

// readOutline reads the line at offset, and returns the offset after it.
func readOutline(r *bufio.Reader, offset int64) (outline, int64, error) {
	line := outline{start: offset}
	for {
		piece, err := r.ReadSlice('\n')
		if text := bytes.TrimPrefix(piece, []byte(bom)); offset == line.start && len(text) > 0 {
			line.mark = text[0]
		}
		if solid := bytes.TrimRight(piece, " \t\r\n"); len(solid) > 0 {
			line.length = offset - line.start + int64(len(solid))
			line.innerCR = line.innerCR || bytes.IndexByte(solid, '\r') >= 0
		}
		if offset += int64(len(piece)); !errors.Is(err, bufio.ErrBufferFull) {
			return line, offset, err
		}
	}
}
