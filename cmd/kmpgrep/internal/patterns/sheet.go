package patterns

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/kmpgrep/kmpgrep/internal/primer"
)

const (
	// minPrimer codes make a primer; fewer spell too many names.
	minPrimer = 6
	// From longPrimer codes on, a cell is no word, and none of the blocks of ten
	// in which a protein is printed.
	longPrimer = 12
)

// ForSequences returns the list as it applies to sequences, where a file may be
// a sheet of primers. That is l itself if none is. Otherwise it shares the memory
// of l, and its size, which maxMemory bounds unless zero, counts both.
func (l *List) ForSequences(wildcard string, maxMemory int64) (*List, error) {
	result, changed := &List{size: l.size}, false
	for _, p := range l.parts {
		s, err := findSheet(p.source, wildcard)
		if s != nil {
			ld := loader{source: &source{layout: primers, path: p.path}, size: result.size, maxMemory: maxMemory}
			err = s.load(&ld)
			p.source, result.size, changed = ld.source, ld.size, true
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.path, err)
		}
		result.append(p.source)
	}
	if !changed {
		return l, nil
	}
	return result, nil
}

// A sheet is a table with primers in it.
type sheet struct {
	table    table
	wildcard string
	first    int   // the line of the first row that counts
	held     []int // the columns of primers
	names    int   // the column of names, or -1
}

// findSheet returns the sheet that a file is, or nil if it is a plain list.
func findSheet(file *source, wildcard string) (*sheet, error) {
	if file.layout != lines {
		return nil, nil
	}
	for _, separator := range []byte("\t,; ") {
		s := &sheet{table: table{file, separator}, wildcard: wildcard}
		if string(separator) == wildcard || !s.table.isParted() {
			continue
		}
		if line := s.table.tooWide(); line > 0 && separator == ' ' {
			break // a long sequence in blocks
		} else if line > 0 {
			return nil, fmt.Errorf("row %d has more cells than the limit of %d", line, maxColumns)
		}
		if s.survey(); len(s.held) > 0 && (separator != ' ' || s.hasNames()) {
			return s, nil
		}
	}
	return nil, refuseRows(file, wildcard)
}

func (s *sheet) codes(cell string) int     { return primer.Codes(cell, s.wildcard) }
func (s *sheet) isPrimer(cell string) bool { return s.codes(cell) >= minPrimer }

// survey finds the columns of primers and of names, and the first row.
func (s *sheet) survey() {
	type column struct {
		filled, primers int // from the first primer on
		meant           int // the first line above that with mostly bases, or 0
	}
	var columns []column
	s.first = math.MaxInt
	for line, row := range s.table.rows {
		columns = append(columns, make([]column, max(len(row)-len(columns), 0))...)
		if line < s.first && slices.ContainsFunc(row, s.isPrimer) && !isHeader(row) {
			s.first = line
		}
		for i, cell := range row {
			switch c := &columns[i]; {
			case cell == "":
			case line >= s.first:
				if c.filled++; s.isPrimer(cell) {
					c.primers++
				}
			case c.meant == 0 && primer.MostlyBases(cell):
				c.meant = line
			}
		}
	}
	for i, c := range columns {
		if c.filled > 0 && c.filled <= 2*c.primers {
			s.held, s.first = append(s.held, i), min(s.first, cmp.Or(c.meant, s.first))
		}
	}
	header := s.table.rowAbove(s.first)
	s.names = -1
	for i, c := range columns {
		switch {
		case s.holds(i):
		case headsNames(cellAt(header, i)):
			s.names = i
			return
		case s.names < 0 && c.filled > 0:
			s.names = i
		}
	}
}

// holds reports whether a column is one of primers.
func (s *sheet) holds(column int) bool {
	_, held := slices.BinarySearch(s.held, column)
	return held
}

// isHeader recognises a row whose only primers are headings that happen to be
// spelled in codes, as Strand and Status are.
func isHeader(row []string) bool {
	return !slices.ContainsFunc(row, primer.MostlyBases) && slices.ContainsFunc(row, func(cell string) bool {
		words := strings.Fields(strings.ToLower(cell))
		return !strings.ContainsAny(cell, "0123456789") && (slices.Contains(words, "name") || slices.Contains(words, "sequence"))
	})
}

func headsNames(heading string) bool {
	heading = strings.ToLower(heading)
	return heading == "id" || strings.Contains(heading, "name")
}

// load takes the primers, row by row.
func (s *sheet) load(ld *loader) error {
	for line, row := range s.table.rows {
		if err := s.checkRow(line, row); err != nil {
			return err
		}
		for n, i := range s.held {
			cell, name := cellAt(row, i), cellAt(row, s.names)
			switch {
			case cell == "" || line < s.first:
				continue
			case s.codes(cell) == 0:
				return fmt.Errorf("row %d: %.60q stands among primers, but is not all nucleotide codes: correct it, or empty the cell", line, cell)
			case name != "" && len(s.held) > 1:
				name = fmt.Sprintf("%s/%d", name, n+1)
			}
			if err := cmp.Or(ld.keep([]byte(name)), ld.keep([]byte(cell)), ld.consume(int64(len(name)))); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkRow fails if a primer of the row, or a part of one, would be left out.
func (s *sheet) checkRow(line int, row []string) error {
	taken := func(i int) bool { return line >= s.first && s.holds(i) && cellAt(row, i) != "" }
	empty := !slices.ContainsFunc(s.held, taken)
	for i, cell := range row {
		if _, more, wraps := strings.Cut(cell, "\n"); wraps && strings.IndexByte(more, s.table.separator) >= 0 && s.primerIn(more, minPrimer) != "" {
			return fmt.Errorf("row %d: a quote is not closed, so the rows below are part of its cell", line)
		}
		stray := ""
		switch {
		case taken(i):
		case empty:
			stray = s.primerIn(cell, longPrimer)
		case i == s.names:
		case s.isBases(cell, longPrimer), s.table.separator == ' ' && taken(i-1) && s.isBases(cell, 1):
			stray = cell
		}
		if stray != "" {
			return fmt.Errorf("row %d: the bases %.60q are outside the columns of primers: give each primer one cell there, or make the list FASTA", line, stray)
		}
	}
	return nil
}

// isBases reports whether a cell has so many codes, and is no word.
func (s *sheet) isBases(cell string, least int) bool {
	return len(cell) >= least && s.codes(cell) >= least && primer.MostlyBases(cell)
}

// primerIn returns the first word of a text that is so many bases, or else the
// first such run of its letters, as between tags or colour codes, or "".
func (s *sheet) primerIn(text string, least int) string {
	for _, parts := range []func(rune) bool{
		func(r rune) bool { return strings.ContainsRune("\t,; \"\n", r) },
		func(r rune) bool { return !unicode.IsLetter(r) },
	} {
		for word := range strings.FieldsFuncSeq(text, parts) {
			if s.isBases(word, least) {
				return word
			}
		}
	}
	return ""
}
