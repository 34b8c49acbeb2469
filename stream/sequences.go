package stream

import (
	"errors"
	"io"
	"iter"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/scan"
)

// maxFlank bounds the bases that are kept behind the read position.
const maxFlank = 1 << 20

// SequenceOptions adjust [Sequences]. Strands, ambiguity codes and mismatches
// belong to the set.
type SequenceOptions struct {
	// Circular lets a match run over the end of a record into its start. Its
	// End is then past the record's length.
	Circular bool

	// Flank is how many bases a [Hit] has on each side, where the record has so
	// many. It is 1<<20 at most.
	Flank int
}

// A Hit is a match in a sequence. Its slices are valid only until the loop goes
// on, and must not be changed.
type Hit struct {
	// Start and End count from the start of the record, on the forward strand.
	automaton.Match

	// Record is the header up to its first blank.
	Record []byte

	// Text is what matched, between its flanks. All three read along the strand
	// of the match.
	Before, Text, After []byte
}

// Sequences returns the matches in the FASTA or FASTQ of r, which may be
// compressed with gzip, zstd, bzip2 or xz. It searches across line breaks and
// never across records. The set must be of kind [automaton.Sequence].
func Sequences(r io.Reader, set *automaton.Set, opt SequenceOptions) iter.Seq2[Hit, error] {
	return func(yield func(Hit, error) bool) {
		err := sequences(r, set, opt, func(h *scan.Hit) bool {
			hit := Hit{Match: matchOf(h), Record: h.Record}
			hit.Before, hit.Text, hit.After = h.Text()
			return yield(hit, nil)
		})
		if err != nil {
			yield(Hit{}, err)
		}
	}
}

func sequences(r io.Reader, set *automaton.Set, opt SequenceOptions, visit func(*scan.Hit) bool) error {
	if set.Kind() != automaton.Sequence {
		return errors.New("the set is not of kind Sequence")
	}
	if opt.Flank < 0 || opt.Flank > maxFlank {
		return errors.New("the flank must be from 0 to 1<<20")
	}
	text := decode.NewReader(r, bufferSize)
	content, err := decode.Decompress(text, decode.Options{})
	if err != nil {
		return err
	}
	if content != nil {
		defer content.Close() //nolint:errcheck // its faults come from Read
		text = decode.NewReader(content, bufferSize)
	}
	if encoding := decode.DetectEncoding(text, decode.Encoding{}); !encoding.IsUTF8() {
		text = decode.NewReader(encoding.Reader(text), bufferSize)
	}
	in := scan.Input{Reader: text, Format: fastx.Detect(text, true)}
	if in.Format == fastx.None {
		in.Format = fastx.FASTA // whose reader accepts empty input, and explains any other
	}
	return scan.New(set, scan.Options{Bytes: true, Circular: opt.Circular, Around: opt.Flank}).Matches(in, visit)
}
