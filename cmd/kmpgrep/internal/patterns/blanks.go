package patterns

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kmpgrep/kmpgrep/internal/bases"
	"github.com/kmpgrep/kmpgrep/internal/primer"
)

// hasNames tells a sheet whose cells are parted by blanks from sequences that
// are written in blocks: one of its names could be no part of a sequence.
func (s *sheet) hasNames() bool {
	for i, line := range s.table.file.strings.all {
		row := strings.Fields(line)
		name := strings.Trim(primer.Bare(cellAt(row, s.names), s.wildcard), "-.*^$"+primer.Wild)
		if s.table.file.line(i) >= s.first && name != "" && s.codes(strings.ReplaceAll(name, primer.Wild, "")) == 0 && !s.isProtein(line, row) {
			return true
		}
	}
	return false
}

// isProtein reports whether a line is better read as one, although some of its
// blocks have only letters that are nucleotide codes too.
func (s *sheet) isProtein(line string, blocks []string) bool {
	if !primer.IsSequence(line, s.wildcard) || isRow(line) {
		return false
	}
	last := len(blocks) - 1
	even := len(blocks[last]) <= len(blocks[0]) &&
		!slices.ContainsFunc(blocks[:last], func(block string) bool { return len(block) != len(blocks[0]) })
	if even && (line == strings.ToUpper(line) || line == strings.ToLower(line)) {
		return true
	}
	return !slices.ContainsFunc(blocks, func(block string) bool {
		return s.isPrimer(block) && (primer.IsDNA(block, s.wildcard) || primer.Degenerate(block, s.wildcard))
	})
}

// refuseRows returns an error for a row of a table that is no sheet. Blanks in a
// sequence are skipped, so its cells could run together into a pattern that is
// never found.
func refuseRows(file *source, wildcard string) error {
	marks := strings.ReplaceAll(",;", wildcard, "")
	if !slices.ContainsFunc([]byte(marks+"\t "), file.strings.holds) {
		return nil
	}
	for i, line := range file.strings.all {
		if isRow(line) || strings.ContainsAny(line, marks) && !strings.Contains(line, "{") {
			return fmt.Errorf("line %d: %.60q is a row of a table, but no column holds primers: "+
				"keep only the column of sequences, or make the list FASTA; --input text searches for whole rows", file.line(i), line)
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
		slices.ContainsFunc(cells, func(cell string) bool { return len(cell) >= longPrimer && !isWord(cell) })
}

// isWord reports whether a cell has a letter that is no nucleotide code.
func isWord(cell string) bool {
	return strings.ContainsFunc(primer.Bare(cell, ""), func(r rune) bool {
		return 'A' <= r && r <= 'Z' && r != primer.Inosine && bases.Of(byte(r)) == ""
	})
}
