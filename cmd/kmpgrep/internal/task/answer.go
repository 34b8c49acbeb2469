package task

import (
	"context"
	"io"
	"strconv"

	"github.com/kmpgrep/kmpgrep/stream"
)

// Solve writes the answer, and returns how many matches it has. The scanner must
// be for the problem's patterns, and count characters.
func (p *Problem) Solve(scanner *stream.Scanner, w io.Writer) (matches int64, err error) {
	var text stream.Input
	if err := text.Reset(context.Background(), p.Text, stream.InputOptions{Format: stream.Raw}); err != nil {
		return 0, err
	}
	defer text.Close()
	var row []byte
	matches, err = scanner.Matches(&text, func(h *stream.Hit) (more bool) {
		row, more = p.appendMatch(row[:0], h.Start, h.Pattern)
		_, err := w.Write(row)
		return more && err == nil
	})
	_, _ = io.WriteString(w, p.ending(err == nil)) // the writer keeps its failure
	return matches, err
}

// appendMatch appends what the answer says of a pattern that starts at a
// 0-based position, and reports whether it wants more matches.
func (p *Problem) appendMatch(buf []byte, start int64, pattern int) (_ []byte, more bool) {
	first := !p.found
	p.found = true
	switch p.kind {
	case Rotation:
		return strconv.AppendInt(buf, start, 10), false
	case Find:
		if !first {
			buf = append(buf, ',')
		}
		return strconv.AppendInt(buf, start, 10), true
	case Set:
		buf = append(strconv.AppendInt(buf, start+1, 10), ' ')
		return append(strconv.AppendInt(buf, int64(pattern)+1, 10), '\n'), true
	default:
		return append(strconv.AppendInt(buf, start+1, 10), '\n'), true
	}
}

// ending returns what closes the answer. After a search that failed, it does
// not claim that there is no match.
func (p *Problem) ending(complete bool) string {
	switch {
	case p.kind == Set || p.kind == Wildcard:
		return ""
	case p.found:
		return "\n"
	case !complete:
		return ""
	case p.vacuous:
		return "0\n"
	default:
		return "-1\n"
	}
}

// Found reports whether the answer has a match.
func (p *Problem) Found() bool { return p.found || p.vacuous }
