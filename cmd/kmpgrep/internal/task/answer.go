package task

import (
	"strconv"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
)

// AppendMatch appends what the answer says of a pattern that starts at a
// 0-based position, and reports whether it wants more matches.
func (p *Problem) AppendMatch(buf []byte, start int64, pattern int) (_ []byte, more bool) {
	first := !p.found
	p.found = true
	switch p.kind {
	case cli.TaskRotation:
		return strconv.AppendInt(buf, start, 10), false
	case cli.TaskFind:
		if !first {
			buf = append(buf, ',')
		}
		return strconv.AppendInt(buf, start, 10), true
	case cli.TaskSet:
		buf = append(strconv.AppendInt(buf, start+1, 10), ' ')
		return append(strconv.AppendInt(buf, int64(pattern)+1, 10), '\n'), true
	default:
		return append(strconv.AppendInt(buf, start+1, 10), '\n'), true
	}
}

// Ending returns what closes the answer. After a search that failed, it does
// not claim that there is no match.
func (p *Problem) Ending(complete bool) string {
	switch {
	case p.kind == cli.TaskSet || p.kind == cli.TaskWildcard:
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
