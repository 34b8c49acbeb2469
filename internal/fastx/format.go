// Package fastx recognises FASTA and FASTQ, and reads them as one stream of
// sequence in bounded memory, however long a record or a line is.
package fastx

import (
	"path/filepath"
	"slices"
	"strings"
)

// A Format is a way to write sequences.
type Format uint8

const (
	// None is any input that is not sequences.
	None Format = iota
	// FASTA is records of a '>' header and a sequence.
	FASTA
	// FASTQ is records of an '@' header, a sequence, a '+' line and a quality.
	FASTQ
)

func (f Format) String() string {
	switch f {
	case FASTA:
		return "FASTA"
	case FASTQ:
		return "FASTQ"
	}
	return "none"
}

// headerMark returns the byte that begins a header line.
func (f Format) headerMark() byte {
	if f == FASTQ {
		return '@'
	}
	return '>'
}

// HasExtension reports whether path has a usual FASTA or FASTQ extension, with
// or without a compressor's after it.
func HasExtension(path string) bool {
	const lowerCase = 0x20 // which the digits have too
	if path == "" || strings.IndexByte("aqzt24", path[len(path)-1]|lowerCase) < 0 {
		return false // by the last letter, as for nearly every file of a tree
	}
	if ext := filepath.Ext(path); isAmong(ext, ".gz", ".bgz", ".zst", ".bz2", ".xz", ".lz4") {
		path = strings.TrimSuffix(path, ext)
	}
	return isAmong(filepath.Ext(path), ".fa", ".fasta", ".fna", ".faa", ".fq", ".fastq")
}

func isAmong(ext string, known ...string) bool {
	return slices.ContainsFunc(known, func(k string) bool { return strings.EqualFold(ext, k) })
}

const (
	bom         = "\uFEFF"
	commentMark = ';'
)

// isNoteMark reports whether c begins the comments that some tools write above
// their records. Unlike ';', it is common in other text and in qualities.
func isNoteMark(c byte) bool { return c == '#' || c == '!' }

func isBlank(c byte) bool   { return c == ' ' || c == '\t' }
func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }
