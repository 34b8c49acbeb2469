package automaton

import (
	"bytes"
	"math/bits"

	"github.com/kmpgrep/kmpgrep/internal/simd"
	"github.com/kmpgrep/kmpgrep/internal/skip"
)

const sampleShare = 4

// A tally counts the matches in a whole text, or the lines in which they start.
// A line is counted at its first match, and the rest of it is skipped.
type tally struct {
	out   *output
	text  []byte
	lines bool
	count int
}

func (t *tally) add(m Match) bool {
	switch {
	case !t.lines:
		t.count++
	case m.Start >= t.out.floor:
		t.addLine(int(m.Start))
	}
	return true
}

// addLine counts the line that holds text[i].
func (t *tally) addLine(i int) {
	t.count++
	t.out.floor = int64(len(t.text))
	if n := bytes.IndexByte(t.text[i:], '\n'); n >= 0 {
		t.out.floor = int64(i + n + 1)
	}
}

// addMarks counts a whole stretch, and returns about how many marks it had.
func (t *tally) addMarks(exact *skip.Exact, m *marker) (marked int) {
	marks := m.marks()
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
		t.addLine(m.from + m.size)
	}
	// A sample tells well enough whether the marks are still dense.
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
		sum, carry = bits.Add64(^end, marks[i]&^end, carry)
		lines += bits.OnesCount64((sum | marks[i]) & end)
	}
	return lines, carry != 0
}
