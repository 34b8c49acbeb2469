package run

import (
	"errors"
	"math"
	"math/bits"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/input"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/scan"
)

// A part is what is searched of a file.
type part struct {
	text     *input.Text
	origin   scan.Position
	from, to int64 // a hit counts if it starts in this range
	fault    error // met while its end was sought, so it has the rest of the file
}

// shard returns the part of a file that --shard asks for.
func (c *command) shard(text *input.Text, format fastx.Format, scanner *scan.Scanner) (part, error) {
	file := text.File
	switch {
	case text.Compressed:
		return part{}, errors.New("--shard cannot split a compressed file: decompress it first")
	case file.Section == nil:
		if _, err := text.Peek(1); err != nil && file.Info.Mode().IsRegular() {
			return part{text: text}, nil // every part of an empty file is empty
		}
		return part{}, errors.New("--shard needs a plain file, whose size is known")
	case format == fastx.FASTQ && !text.Encoding.IsUTF8():
		return part{}, errors.New("--shard cannot split FASTQ that is not UTF-8: convert it first")
	}
	size := file.Section.Size()
	from, to := share(size, c.Shard-1, c.Shards), share(size, c.Shard, c.Shards)
	if format == fastx.None && !c.Lines {
		unit := int64(text.Encoding.Unit())
		margin := int64(scanner.Margin()) * unit
		start := max(from-margin, 0) / unit * unit
		end := min((to+margin)/unit*unit, size)
		return part{text.Part(start, end), scan.Position{Offset: start}, from, to, nil}, nil
	}
	start, err := nextStart(text, format, from, 0)
	if err != nil {
		return part{}, err
	}
	end := start
	if start < to {
		end, err = nextStart(text, format, to, start)
	}
	return part{text.Part(start, end), scan.Position{Offset: start}, 0, math.MaxInt64, err}, nil
}

// share returns size*i/n, which may not fit in 64 bits on the way.
func share(size int64, i, n int) int64 {
	high, low := bits.Mul64(uint64(size), uint64(i))
	quotient, _ := bits.Div64(high, low, uint64(n))
	return int64(quotient)
}

// nextStart returns where the first line or record starts that does not start
// before offset, or else the size of the file. One is known to start at known.
func nextStart(text *input.Text, format fastx.Format, offset, known int64) (int64, error) {
	size := text.File.Section.Size()
	switch {
	case offset == 0 || offset == size:
		return offset, nil
	case format == fastx.FASTQ:
		return known + nextRead(text.Part(known, size), offset-known), nil
	}
	marks := []string{"\n"}
	if format == fastx.FASTA {
		marks = []string{"\n>", "\r>", "\n\ufeff>", "\r\ufeff>"}
	}
	set, err := automaton.Compile(marks, automaton.Options{})
	if err != nil {
		return 0, err
	}
	unit, start := int64(text.Encoding.Unit()), size
	lineEnd := (offset - 1) / unit * unit // the first place for the one before the start
	rest := text.Part(lineEnd, size)
	in := scan.Input{Reader: rest.Reader, Measure: rest.Measure(), Origin: scan.Position{Offset: lineEnd}}
	err = scan.New(set, scan.Options{}).Matches(in, func(h *scan.Hit) bool {
		start = h.Offset + unit
		return false
	})
	return start, err
}

// nextRead is nextStart for FASTQ, which must be parsed from a known start, as
// a line of quality can look like a header. A fault ends the file: the part in
// which it lies reports it, and later parts are empty, as the whole output is.
func nextRead(text *input.Text, offset int64) int64 {
	reads := fastx.NewReader(text.Reader, fastx.FASTQ, fastx.Options{})
	var batch fastx.Batch
	discard := make([]byte, text.Size())
	for {
		_, err := reads.Read(discard, &batch)
		for _, record := range batch.Records {
			if record.RawStart >= offset {
				return record.RawStart
			}
		}
		if err != nil {
			return text.File.Section.Size()
		}
	}
}
