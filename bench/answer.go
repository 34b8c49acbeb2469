package main

import (
	"bufio"
	"bytes"
	"fmt"
	"hash/maphash"
	"io"
	"strconv"
)

// A form is the shape of a program's output.
type form int

const (
	offsetRows  form = iota // OFFSET:MATCH
	withinLines             // the same, less the matches that hold a line end, which no grep can find
	bedRows                 // BED6
	wholeLines              // lines or records, as in the input
	oneNumber               // a count; ripgrep prints nothing for zero
)

// An answer sums up an output, so that two of them are equal when they hold
// the same results, in whatever order.
type answer struct {
	count  int64
	digest uint64 // the sum of the rows' hashes
}

var digestSeed = maphash.MakeSeed()

func readAnswer(r io.Reader, f form) (answer, error) {
	var a answer
	rows := bufio.NewScanner(r)
	for rows.Scan() {
		if f == oneNumber {
			n, err := strconv.ParseInt(rows.Text(), 10, 64)
			if err != nil {
				return answer{}, fmt.Errorf("printed %q, not a count", rows.Text())
			}
			a.count += n
		} else if key, ok := f.key(rows.Bytes()); ok {
			a.count++
			a.digest += maphash.Bytes(digestSeed, key)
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
