package automaton

import (
	"bytes"
	"math/bits"

	"github.com/kmpgrep/kmpgrep/internal/simd"
	"github.com/kmpgrep/kmpgrep/internal/skip"
)

// One word of marks in sampleShare tells well enough whether they are dense.
const sampleShare = 4

// Count is [Matcher.Feed], but returns the number of matches that the chunk
// settles in place of yielding them. Where they are many, it is much faster.
func (m *Matcher) Count(chunk []byte) int { return m.count(chunk, false, false) }

// CountLines is [Matcher.Count] for the lines that hold a match, in a set that
// is [Set.WithinLine]. A line counts once, however many calls it spans.
func (m *Matcher) CountLines(chunk []byte) int { return m.count(chunk, true, false) }

func (m *Matcher) count(chunk []byte, lines, final bool) int {
	t := &m.out.tally
	inLine := lines && t.inLine
	*t = tally{on: true, lines: lines, text: chunk, at: m.offset + int64(m.cutLen)}
	if inLine {
		m.SkipTo(t.lineEnd(t.at))
	}
	m.feed(chunk, final)
	t.on, t.text = false, nil
	return t.count
}

// A tally counts the matches in a chunk, or the lines that hold one. A line is
// counted at its first match, and the rest of it is skipped.
type tally struct {
	on, lines bool
	inLine    bool // the line with which the chunk ends is counted
	text      []byte
	at        int64
	count     int
}

// lineEnd returns where the line ends that goes on at an offset, or else the chunk.
func (t *tally) lineEnd(offset int64) int64 {
	offset = max(offset, t.at)
	n := bytes.IndexByte(t.text[offset-t.at:], '\n')
	if t.inLine = n < 0; t.inLine {
		return t.at + int64(len(t.text))
	}
	return offset + int64(n) + 1
}

// add counts a match that is not below the floor.
func (o *output) add(start int64) {
	if o.tally.count++; o.tally.lines {
		o.floor = o.tally.lineEnd(start)
	}
}

// addMarks counts a whole stretch of the chunk at offset at, and returns about
// how many marks it had.
func (o *output) addMarks(exact *skip.Exact, m *marker, at int64) (marked int) {
	t, marks := &o.tally, m.marks()
	for part := range exact.Parts() {
		exact.Mark(part, marks, m.text)
		m.trim(marks)
		if !t.lines {
			marked += countMarks(marks)
			clear(marks)
		}
	}
	if !t.lines {
		t.count += marked
		return marked
	}
	var ends [stretchWords]uint64
	simd.MarkEqual(ends[:len(marks)], m.text, []simd.Probe{{Value: '\n'}}, 0)
	m.trim(ends[:len(marks)])
	lines, open := countMarkedLines(marks, ends[:len(marks)])
	if t.count += lines; open {
		o.add(at + int64(m.from+m.size))
	}
	marked = sampleShare * countMarks(marks[:len(marks)/sampleShare])
	clear(marks)
	return marked
}

// countMarkedLines returns how many of the lines that end have a mark, and
// whether the rest has one. A line is a run of ones in ^ends, so adding a mark
// to it sends a carry to its end.
func countMarkedLines(marks, ends []uint64) (lines int, open bool) {
	var sum, carry uint64
	for i, end := range ends {
		sum, carry = bits.Add64(^end, marks[i], carry)
		lines += bits.OnesCount64(sum & end)
	}
	return lines, carry != 0
}
