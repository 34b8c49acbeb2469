package patterns

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kmpgrep/kmpgrep/internal/bases"
)

// minPrimer is longer than the blocks of ten in which a protein is printed.
const minPrimer = 12

// CheckSequences returns an error for a line of a list that is a row of a table.
// Blanks in a sequence are skipped, so its cells would run together into a
// pattern that is never found.
func (l *List) CheckSequences() error {
	for _, f := range l.files {
		if f.names != nil {
			continue
		}
		for i := f.first; i < f.first+f.count; i++ {
			if line := l.Texts[i]; isRow(line) {
				return fmt.Errorf("%s: %.60q is a row of a table: keep only the column of sequences, or make the list FASTA", l.Origin(i), line)
			}
		}
	}
	return nil
}

// isRow reports whether a tab parts the line, or spaces part a primer from a word.
func isRow(line string) bool {
	switch line = strings.Trim(line, " \t"); {
	case strings.Contains(line, "\t"):
		return true
	case !strings.Contains(line, " "):
		return false
	}
	cells := strings.Fields(line)
	return slices.ContainsFunc(cells, isWord) &&
		slices.ContainsFunc(cells, func(cell string) bool { return len(cell) >= minPrimer && !isWord(cell) })
}

// isWord reports whether a cell has a letter that is no nucleotide code.
func isWord(cell string) bool {
	return strings.ContainsFunc(strings.ToUpper(cell), func(r rune) bool { return 'A' <= r && r <= 'Z' && bases.Of(byte(r)) == "" })
}
