package automaton

import (
	"strconv"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/edits"
)

// traceMasks shows the bit vector of each byte of narrow text that a position of
// a motif names. Bytes with one symbol, as the cases of a letter, are shown once.
func (t *editTables) traceMasks(m *editMotif) {
	t.trace.printf("bit vectors of %v: the positions that admit each letter", m.rank)
	shown := map[edits.Symbol]bool{}
	for _, cell := range m.head() {
		for _, letter := range t.letters(cell) {
			symbol, _ := t.alphabet.First([]byte(letter))
			if shown[symbol] {
				continue
			}
			shown[symbol] = true
			t.trace.printf("  %q: %s", letter, m.masks.Bits(&t.alphabet, t.alphabet.Byte(letter)))
		}
	}
}

// traceDistances shows the last row of Myers's table, in the order it was filled.
func (f *editFinder) traceDistances(m *editMotif, from int, distances []uint16) {
	for i := len(distances) - 1; i >= 0; i-- {
		at := f.offset(from + i)
		text := f.survey.input.since(at)
		letter := quote(text[0])
		if r, size := utf8.DecodeRune(text); size > 1 && f.tables.alphabet.UTF8() {
			letter = strconv.QuoteRune(r)
		}
		f.tables.trace.printf("text[%d] = %s: %v is at distance %d from here", at, letter, m.rank, distances[i])
	}
}

// traceTable shows which of some near starts the table keeps.
func (f *editFinder) traceTable(m *editMotif, first, starts, lead int, matches []edits.Match) {
	trace := f.tables.trace
	trace.printf("table of %v for the starts from %d to %d", m.rank, f.offset(first), f.offset(first+starts-1))
	for _, match := range matches {
		start, end := f.offset(first+match.Start-lead), f.offset(first+match.End-lead)
		trace.printf("  %q at %d, edits = %d: the best with its start and with its end",
			f.survey.input.since(start)[:end-start], start, match.Edits)
	}
	if len(matches) == 0 {
		trace.printf("  no candidate is the best with both its start and its end")
	}
}
