package automaton

import (
	"slices"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/edits"
)

// What follows reads the input itself, and counts in its bytes.

const byteOrderMark = '\ufeff'

// judge adds the matches of a motif at some neighbouring starts, given their
// distances.
func (f *editFinder) judge(m *editMotif, first int, distances []uint16) {
	t, s, starts := f.tables, f.survey, len(distances)
	if s.full {
		return
	}
	start := f.offset(first)
	if m.certain && f.view.Unchanged() && slices.Max(distances) == 0 {
		for end := start + int64(starts); start < end; start++ {
			s.add(place{start, m.rank}, start+int64(len(m.pattern.Cells)), 0)
		}
		return
	}
	if t.slack == 0 {
		f.compare(m, start)
		return
	}
	window, lead := f.table.Window(&m.pattern, starts)
	f.fill(window, lead, m, start)
	matches := f.table.Matches(&m.pattern, starts)
	if t.trace != nil {
		f.traceTable(m, first, starts, lead, matches)
	}
	for _, match := range matches {
		s.add(place{f.offset(first + match.Start - lead), m.rank}, f.offset(first+match.End-lead), match.Edits)
	}
}

// offset returns that of a character of the view in the stream.
func (f *editFinder) offset(i int) int64 { return f.survey.from + int64(f.view.Offset(i)) }

// fill describes the input around a start, which is to be window[lead].
func (f *editFinder) fill(window []edits.Place, lead int, m *editMotif, start int64) {
	t, input := f.tables, &f.survey.input
	text := input.text
	at, known := t.alphabet.Back(text, int(start-input.start), lead)
	for i := range window {
		window[i] = edits.Place{Wall: true}
	}
	bounded := t.edge != nil || m.anchored()
	for i := lead - known; i < len(window); i++ {
		p := &window[i]
		if p.Opens, p.Closes = true, true; bounded {
			p.Opens, p.Closes = f.opens(m, at), f.closes(m, at)
		}
		if at == len(text) {
			break
		}
		size := 1
		if b := text[at]; '\r' < b && b < utf8.RuneSelf {
			p.Symbol, p.Wall = t.alphabet.Symbols[b], false
		} else {
			p.Symbol, size = t.alphabet.First(text[at:])
			p.Wall = t.isWall(p.Symbol, text[at:])
		}
		at += size
	}
}

// isWall reports whether no match may hold the symbol that text begins with.
func (t *editTables) isWall(symbol edits.Symbol, text []byte) bool {
	return t.shape.withinLine && text[0] == '\n' ||
		t.alphabet.UTF8() && (symbol == byteOrderMark || symbol == '\r' && len(text) > 1 && text[1] == '\n')
}

// opens reports whether a match may start at an index of the input.
func (f *editFinder) opens(m *editMotif, at int) bool {
	s, edge := f.survey, f.tables.edge
	if m.atStart {
		return s.startsRecord(s.input.start + int64(at))
	}
	return edge == nil || edge.Opens(s.input.text[:at])
}

// closes reports whether it is known that a match may end there.
func (f *editFinder) closes(m *editMotif, at int) bool {
	s, edge := f.survey, f.tables.edge
	if m.atEnd {
		return s.endsRecord(s.input.start + int64(at))
	}
	return edge == nil || edge.Closes(s.input.text[at:], s.ended) == chars.Pass
}

// compare adds the match at a start of a motif that may only have mismatches.
func (f *editFinder) compare(m *editMotif, start int64) {
	t, s := f.tables, f.survey
	text := s.input.since(start)
	mismatches, size, whole := t.mismatches(m, text)
	if t.trace != nil {
		t.trace.compared(place{start, m.rank}, text[:size], mismatches, t.limit)
	}
	if at := int(start - s.input.start); whole && f.opens(m, at) && f.closes(m, at+size) {
		s.add(place{start, m.rank}, start+int64(size), mismatches)
	}
}

// mismatches compares a motif with the start of text, until they pass the limit
// or either ends. It returns how far it came, and whether that is a whole match.
func (t *editTables) mismatches(m *editMotif, text []byte) (count, size int, whole bool) {
	loose := len(m.pattern.Cells) - m.pattern.ExactEnd
	for i, cell := range m.pattern.Cells {
		if size == len(text) {
			return count, size, false
		}
		symbol, n := t.alphabet.First(text[size:])
		if t.isWall(symbol, text[size:]) {
			return t.limit + 1, size, false
		}
		if size += n; !cell.Admits(symbol) {
			if count++; count > t.limit || i < m.pattern.ExactStart || i >= loose {
				return t.limit + 1, size, false
			}
		}
	}
	return count, size, true
}

// horizon returns the index of the input up to which every character is whole,
// is known to be a wall or not, and is known to close a match or not.
func (f *editFinder) horizon() int {
	t, text := f.tables, f.survey.input.text
	end := len(text)
	if t.alphabet.UTF8() {
		end = chars.Whole(text)
	}
	back := 0
	if t.edge != nil || t.anchoredEnds {
		back++
	}
	if end > 0 && text[end-1] == '\r' && (t.alphabet.UTF8() || t.edge != nil) {
		back++
	}
	end, _ = t.alphabet.Back(text, end, back)
	return end
}

func (f *editFinder) open(floor int64) place {
	t, input := f.tables, &f.survey.input
	horizon := f.horizon()
	// undecided returns the first start from which a pattern can pass the horizon.
	undecided := func(length int) int64 {
		at, _ := t.alphabet.Back(input.text, horizon, length+t.slack-1)
		return max(input.start+int64(at), floor)
	}
	open := place{start: undecided(t.shortest)}
	first := undecided(t.longest)
	if first == open.start {
		return open
	}
	text := input.text[:horizon]
	if t.slack == 0 {
		for i := range t.motifs {
			m := &t.motifs[i]
			for start := undecided(len(m.pattern.Cells)); start < open.start; {
				rest := text[start-input.start:]
				if count, _, _ := t.mismatches(m, rest); count <= t.limit {
					open = place{start, m.rank}
				}
				_, size := t.alphabet.First(rest)
				start += int64(size)
			}
		}
		return open
	}

	f.view.Read(&t.alphabet, text[first-input.start:])
	end := f.view.Index(int(open.start - first))
	for i := range t.motifs {
		m := &t.motifs[i]
		from := max(len(f.view.Bytes)-(len(m.pattern.Cells)+t.slack-1), 0)
		if from >= end {
			continue
		}
		for j, distance := range f.measure(m, from, end, true) {
			if int(distance) <= t.limit {
				end = from + j
				open = place{first + int64(f.view.Offset(end)), m.rank}
				break
			}
		}
	}
	return open
}
