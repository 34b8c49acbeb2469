package stream

import (
	"errors"
	"io"
	"iter"

	"github.com/kmpgrep/kmpgrep/automaton"
)

var errNotSequenceSet = errors.New("the set is not of kind Sequence")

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

// Sequences returns the matches in the FASTA or FASTQ of r, which may be
// compressed. It searches across line breaks and never across records. The set
// must be of kind [automaton.Sequence]. The loop body runs on the caller's
// goroutine, and leaving it stops the reading.
func Sequences(r io.Reader, set *automaton.Set, opt SequenceOptions) iter.Seq2[Hit, error] {
	return func(yield func(Hit, error) bool) {
		err := errNotSequenceSet
		if set.Kind() == automaton.Sequence {
			err = eachHit(r, InputOptions{ExpectSequences: true}, set, Options{Circular: opt.Circular, Flank: opt.Flank},
				func(h *Hit) bool { return yield(*h, nil) })
		}
		if err != nil {
			yield(Hit{}, err)
		}
	}
}
