package stream

import (
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// flanks finds the text on either side of a match: as many whole characters as
// fit in size, and none from another record.
type flanks struct {
	size      int64
	bytes     bool
	sequences bool
	measure   func([]byte) int
}

func newFlanks(opt *Options, p *part) flanks {
	return flanks{int64(opt.Flank), p.bytes, p.records != fastx.None, p.measure}
}

// before returns where the first flank starts.
func (f *flanks) before(w *window, m *automaton.Match) int64 {
	from := max(m.Start-f.size, w.start)
	switch {
	case f.sequences:
		return max(from, w.recordAt(m.Start).Start)
	case f.bytes:
		return from
	case f.measure == nil:
		return min(w.start+int64(chars.Next(w.text, int(from-w.start))), m.Start)
	}
	text := w.slice(w.start, m.Start)
	for room := f.size; len(text) > 0; {
		_, n := utf8.DecodeLastRune(text)
		if room -= int64(f.measure(text[len(text)-n:])); room < 0 {
			break
		}
		text = text[:len(text)-n]
	}
	return w.start + int64(len(text))
}

// after returns where the second flank ends, and whether the window can tell.
func (f *flanks) after(w *window, m *automaton.Match) (end int64, known bool) {
	to := m.End + f.size
	if f.sequences {
		to = min(to, max(w.recordAt(m.Start).End, m.End))
	}
	if f.size == 0 || f.sequences || f.bytes {
		return min(to, w.end()), to <= w.end() || w.final()
	}
	whole := max(w.charStart(w.end()), m.End)
	if f.measure == nil {
		if to > whole { // at the very end, the bytes of a cut character stand alone
			return min(to, w.end()), w.final()
		}
		return max(w.charStart(to), m.End), true
	}
	text, room := w.slice(m.End, whole), f.size
	for len(text) > 0 {
		_, n := utf8.DecodeRune(text)
		if room -= int64(f.measure(text[:n])); room < 0 {
			break
		}
		text = text[n:]
	}
	return whole - int64(len(text)), room <= 0 || w.final()
}
