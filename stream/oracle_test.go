package stream

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/automaton"
)

// A query is all that decides the result of a search of text.
type query struct {
	Patterns   []string // '?' is the wildcard
	WithinLine bool
	Bytes      bool
	Boundary   automaton.Boundary
	Options
	Origin Position
	Unit   offsetUnit
}

// An offsetUnit is what offsets count.
type offsetUnit uint8

const (
	utf8Bytes  offsetUnit = iota
	utf16Bytes            // of text that was transcoded, and so is valid
	pageBytes             // likewise, and no character has four bytes
	characters            // of any text, which must then be cut between them
)

func (u offsetUnit) length(text string) int64 {
	switch u {
	case utf8Bytes:
		return int64(len(text))
	case utf16Bytes:
		return int64(2 * len(utf16.Encode([]rune(text))))
	}
	return int64(len([]rune(text)))
}

// A hit is a copy of a [Hit].
type hit struct {
	Position
	End                 int64
	Record              string
	Pattern, Mismatches int
	Reverse             bool
	Before, Text, After string
}

func copyHit(h *Hit) hit {
	return hit{Position{h.Start, h.Line}, h.End, string(h.Record), h.Pattern, h.Mismatches, h.Reverse,
		string(h.Before), string(h.Text), string(h.After)}
}

// split returns the characters of a text.
func (q *query) split(text string) (chars []string) {
	for text != "" {
		n := 1
		if !q.Bytes {
			_, n = utf8.DecodeRuneInString(text)
		}
		chars, text = append(chars, text[:n]), text[n:]
	}
	return chars
}

// fits reports whether a pattern and a text agree as far as both go.
func (q *query) fits(pattern, text []string) bool {
	for i := range min(len(pattern), len(text)) {
		if pattern[i] != text[i] && (pattern[i] != "?" || q.WithinLine && text[i] == "\n") {
			return false
		}
	}
	return true
}

// matches tries every pattern at every character. Offsets count characters.
func (q *query) matches(chars []string) (found []automaton.Match) {
	var patterns [][]string
	for _, p := range q.Patterns {
		patterns = append(patterns, q.split(p))
	}
	for start := range chars {
		for i, p := range patterns {
			end := start + len(p)
			if end <= len(chars) && q.fits(p, chars[start:]) && q.bounded(chars[:start], chars[end:]) {
				found = append(found, automaton.Match{Start: int64(start), End: int64(end), Pattern: i})
			}
		}
	}
	return found
}

func (q *query) bounded(before, after []string) bool {
	left, right := join(before[max(len(before)-2, 0):]), join(after[:min(len(after), 2)])
	switch q.Boundary {
	case automaton.WholeWord:
		return (left == "" || !isWord(before[len(before)-1])) && (right == "" || !isWord(after[0]))
	case automaton.WholeLine:
		if !q.Bytes {
			left = strings.TrimSuffix(left, "\ufeff")
		}
		right = strings.TrimPrefix(right, "\r")
		return (left == "" || strings.HasSuffix(left, "\n")) && (right == "" || right[0] == '\n')
	}
	return true
}

func isWord(char string) bool {
	r, _ := utf8.DecodeRuneInString(char)
	return r == '_' || unicode.In(r, unicode.L, unicode.N, unicode.M)
}

func join(chars []string) string { return strings.Join(chars, "") }

// overlapping applies a rule for overlaps to matches that are in order.
func overlapping(rule Overlap, all []automaton.Match) (kept []automaton.Match) {
	var reach int64
	for i, m := range all {
		switch rule {
		case KeepAll:
			kept = append(kept, m)
		case KeepApart:
			if n := len(kept); n > 0 && m.Start == kept[n-1].Start && m.End > kept[n-1].End {
				kept[n-1] = m
			} else if n == 0 || m.Start >= kept[n-1].End {
				kept = append(kept, m)
			}
		case KeepIntersecting:
			if m.Start < reach || i+1 < len(all) && all[i+1].Start < m.End {
				kept = append(kept, m)
			}
		}
		reach = max(reach, m.End)
	}
	return kept
}

// after returns the position that follows a text at another.
func (q *query) after(at Position, text string) Position {
	at.Offset += q.Unit.length(text)
	if q.LineNumbers {
		at.Line += int64(strings.Count(text, "\n"))
	}
	return at
}

// flank returns how many of the characters fit in a flank.
func (q *query) flank(count int, char func(i int) string) (n int64) {
	for room := int64(q.Flank); int(n) < count; n++ {
		if room -= q.Unit.length(char(int(n))); room < 0 {
			break
		}
	}
	return n
}

func (q *query) hits(text string) (hits []hit) {
	chars := q.split(text)
	at, passed := q.Origin, int64(0)
	for _, m := range overlapping(q.Overlap, q.matches(chars)) {
		at, passed = q.after(at, join(chars[passed:m.Start])), m.Start
		before := q.flank(int(m.Start), func(i int) string { return chars[int(m.Start)-1-i] })
		after := q.flank(len(chars)-int(m.End), func(i int) string { return chars[int(m.End)+i] })
		match := join(chars[m.Start:m.End])
		hits = append(hits, hit{
			Position: at, End: q.after(at, match).Offset, Pattern: m.Pattern,
			Before: join(chars[m.Start-before : m.Start]), Text: match, After: join(chars[m.End : m.End+after]),
		})
	}
	return hits
}

// An excerpt is a copy of an [Excerpt].
type excerpt struct {
	Position
	Selected, Adjacent bool
	Spans              []Span
	Text               string
}

// copyExcerpt keeps what the caller may rely on.
func copyExcerpt(e *Excerpt) excerpt {
	c := excerpt{Position: e.Position, Selected: e.Selected > 0}
	var text strings.Builder
	e.Each(func(piece []byte) bool {
		text.Write(piece)
		return true
	})
	c.Text, c.Adjacent = text.String(), e.Adjacent
	if c.Selected {
		c.Spans = append(c.Spans, e.Spans...)
	}
	return c
}

// spans returns the stretches of a line that its matches cover.
func (q *query) spans(line string) (spans []Span) {
	chars, offsets := q.split(line), []int64{0}
	for i, c := range chars {
		offsets = append(offsets, offsets[i]+int64(len(c)))
	}
	for _, m := range q.matches(chars) {
		if n := len(spans); n > 0 && offsets[m.Start] <= spans[n-1].End {
			spans[n-1].End = max(spans[n-1].End, offsets[m.End])
		} else {
			spans = append(spans, Span{offsets[m.Start], offsets[m.End]})
		}
	}
	return spans
}

func (q *query) lines(text string, want selection) (shown []excerpt) {
	var all []excerpt
	at, left := q.Origin, want.Limit
	for line := range strings.Lines(text) {
		e, spans := excerpt{Position: at, Text: line}, q.spans(line)
		if (spans != nil) != want.Invert && left > 0 {
			e.Selected, left = true, left-1
			if want.Spans {
				e.Spans = spans[:min(len(spans), maxSpans)]
			}
		}
		all, at = append(all, e), q.after(at, line)
	}
	selected := func(e excerpt) bool { return e.Selected }
	adjacent := false
	for i, e := range all {
		near := all[max(i-int(want.After), 0):min(i+int(want.Before)+1, len(all))]
		e.Adjacent, adjacent = adjacent, slices.ContainsFunc(near, selected)
		switch {
		case want.CountOnly && e.Selected:
			shown = append(shown, excerpt{Selected: true})
		case !want.CountOnly && adjacent:
			shown = append(shown, e)
		}
	}
	return shown
}
