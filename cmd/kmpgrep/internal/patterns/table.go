package patterns

import (
	"encoding/csv"
	"io"
	"strings"
)

// maxColumns is as many as a spreadsheet has.
const maxColumns = 1 << 14

// A table is the lines of a file, read as cells. It is parsed anew for each
// pass, so that its cells are never held together.
type table struct {
	file      *source
	separator byte // ' ' stands for any run of blanks, and knows no quotes
}

// isParted reports whether the separator parts any line. A single column in
// quotes counts as parted by commas.
func (t table) isParted() bool {
	if t.separator == ',' && t.file.len() > 0 && strings.HasPrefix(t.file.strings.at(t.file.len()-1), `"`) &&
		!t.file.strings.holds(';') && !t.file.strings.holds('\t') {
		return true
	}
	if !t.file.strings.holds(t.separator) {
		return false
	}
	for _, line := range t.file.strings.all {
		if strings.IndexByte(strings.Trim(line, " \t"), t.separator) >= 0 {
			return true
		}
	}
	return false
}

// tooWide returns the first line with more than maxColumns cells, or 0.
func (t table) tooWide() int {
	for i, line := range t.file.strings.all {
		if strings.Count(line, string(t.separator)) >= maxColumns {
			return t.file.line(i)
		}
	}
	return 0
}

// rows yields those that are not empty, each with the line on which it starts.
// The cells have no blanks at their ends. The slice is reused.
func (t table) rows(yield func(line int, row []string) bool) {
	if t.separator == ' ' {
		for i, line := range t.file.strings.all {
			if row := strings.Fields(line); len(row) > 0 && !yield(t.file.line(i), row) {
				break
			}
		}
		return
	}
	r := csv.NewReader(&lineReader{lines: &t.file.strings})
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.ReuseRecord = rune(t.separator), -1, true, true
	r.TrimLeadingSpace = t.separator != '\t'
	// With lazy quotes and rows of any width, the only error is the end.
	for row, err := r.Read(); err == nil; row, err = r.Read() {
		filled := false
		for i, cell := range row {
			row[i] = strings.TrimSpace(cell)
			filled = filled || row[i] != ""
		}
		if line, _ := r.FieldPos(0); filled && !yield(t.file.line(line-1), row) {
			return
		}
	}
}

// rowAbove returns the last row that starts before a line, or nil.
func (t table) rowAbove(limit int) (above []string) {
	for line, row := range t.rows {
		if line >= limit {
			break
		}
		above = append(above[:0], row...)
	}
	return above
}

// cellAt returns a cell of a row, or "" if it has none there.
func cellAt(row []string, i int) string {
	if i < 0 || i >= len(row) {
		return ""
	}
	return row[i]
}

// A lineReader gives the strings of a store, each with a line end.
type lineReader struct {
	lines *store
	next  int
	rest  string // of the line before next
}

func (r *lineReader) Read(p []byte) (int, error) {
	if r.rest == "" {
		if r.next == r.lines.count {
			return 0, io.EOF
		}
		r.rest = r.lines.at(r.next) + "\n"
		r.next++
	}
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}
