// Package fastx recognises FASTA and FASTQ, and reads them as one stream of
// sequence in bounded memory, however long a record or a line is.
package fastx

import (
	"path/filepath"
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

// stopMark returns the byte that begins the first line after a sequence.
func (f Format) stopMark() byte {
	if f == FASTQ {
		return '+'
	}
	return '>'
}

// HasExtension reports whether path has a usual FASTA or FASTQ extension, with
// or without a compressor's after it.
func HasExtension(path string) bool {
	path = strings.ToLower(path)
	switch ext := filepath.Ext(path); ext {
	case ".gz", ".bgz", ".zst", ".bz2", ".xz":
		path = strings.TrimSuffix(path, ext)
	}
	switch filepath.Ext(path) {
	case ".fa", ".fasta", ".fna", ".faa", ".fq", ".fastq":
		return true
	}
	return false
}

const (
	bom         = "\uFEFF"
	commentMark = ';'
)

func isBlank(c byte) bool   { return c == ' ' || c == '\t' }
func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }
