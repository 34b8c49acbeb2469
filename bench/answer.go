package main

import (
	"bufio"
	"bytes"
	"fmt"
	"hash/maphash"
	"io"
	"regexp"
	"strconv"
)

// A form is the shape of a program's output.
type form int

const (
	offsetRows   form = iota // OFFSET:MATCH
	withinLines              // the same, less the matches that hold a line end, which no grep can find
	bedRows                  // BED6
	wholeLines               // lines or records, as in the input
	fastqRecords             // four lines each, of which the third may be cut to its +
	exactBedEnds             // BED6, of which only the ends of exact matches count, as edlib gives only the best
	edlibEnds                // for each pattern, its fewest edits and where the matches with so few end
	oneNumber                // a count; ripgrep prints nothing for zero
)

// An answer sums up an output, so that two of them are equal when they hold
// the same results, in whatever order.
type answer struct {
	count  int64
	digest uint64 // the sum of the rows' hashes
}

var digestSeed = maphash.MakeSeed()

func (a *answer) add(key []byte) {
	a.count++
	a.digest += maphash.Bytes(digestSeed, key)
}

const longestRow = 16 << 20

// A row of edlib's is like "#0: 0  2  [ (?, 22) (?, 95) ]".
var (
	edlibExact    = regexp.MustCompile(`^#\d+: 0 `)
	edlibLocation = regexp.MustCompile(`, (\d+)\)`)
)

func readAnswer(r io.Reader, f form) (answer, error) {
	var a answer
	rows := bufio.NewScanner(r)
	rows.Buffer(nil, longestRow)
	for i := 0; rows.Scan(); i++ {
		switch row := rows.Bytes(); {
		case f == oneNumber:
			n, err := strconv.ParseInt(string(row), 10, 64)
			if err != nil {
				return answer{}, fmt.Errorf("printed %q, not a count", row)
			}
			a.count += n
		case f == edlibEnds:
			if edlibExact.Match(row) {
				for _, location := range edlibLocation.FindAllSubmatch(row, -1) {
					last, _ := strconv.ParseInt(string(location[1]), 10, 64)
					a.add(strconv.AppendInt(nil, last+1, 10))
				}
			}
		case f == fastqRecords && i%4 == 2:
			a.add(row[:min(len(row), 1)])
		default:
			if key, ok := f.key(row); ok {
				a.add(key)
			}
		}
	}
	return a, rows.Err()
}

// key returns the part of a row that all programs print alike, and whether
// the row counts.
func (f form) key(row []byte) ([]byte, bool) {
	switch f {
	case offsetRows, withinLines:
		// Only kmpgrep escapes the match, and ugrep puts + for : after a line's first match.
		match := bytes.TrimLeft(row, "0123456789")
		return row[:len(row)-len(match)], f == offsetRows || !bytes.Contains(match, []byte(`\n`))
	case bedRows:
		// Only kmpgrep puts the number of mismatches in the score column.
		if columns := bytes.Split(row, []byte("\t")); len(columns) == 6 {
			columns[4] = nil
			return bytes.Join(columns, []byte("\t")), true
		}
	case exactBedEnds:
		if columns := bytes.Split(row, []byte("\t")); len(columns) == 6 {
			return columns[2], string(columns[4]) == "0"
		}
	}
	return row, true
}

// disagreement says how an answer in form f differs from kmpgrep's, or
// returns "" if it does not.
func disagreement(theirs answer, f form, ours answer) string {
	switch {
	case theirs.count != ours.count:
		return fmt.Sprintf("has %d results where kmpgrep has %d", theirs.count, ours.count)
	case f != oneNumber && theirs.digest != ours.digest:
		return fmt.Sprintf("has %d results, as kmpgrep has, but not the same ones", theirs.count)
	}
	return ""
}
