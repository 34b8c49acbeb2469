// Package advice is all that a person is told beside the results: warnings that
// an input may be misread, hints why nothing was found, and the remedies of
// errors. It looks only at the patterns and at the first 64 KiB of each input.
package advice

import (
	"iter"
	"sync"

	"github.com/kmpgrep/kmpgrep/stream"
)

// Options are what advice depends on, of a command line.
type Options struct {
	// Patterns yields them as they are read for text, or for sequences.
	Patterns func(sequences bool) iter.Seq[string]
	Wildcard string

	Format        stream.Format // as --input gives it
	EncodingGiven bool
	IUPAC         bool
	ForwardOnly   bool // no --strand was given
	InHeaders     bool // names or headers are searched, not sequences

	// SequenceOption is the first option that only sequences take, and
	// LineOption the first that they refuse: as typed, or empty.
	SequenceOption, LineOption string

	// Terminal says that a person reads the messages, and so can judge a guess.
	Terminal bool
}

// An Input is what is known of one.
type Input struct {
	Name    string
	Content stream.Content
	Head    []byte
	Whole   bool // the head will not grow

	// Sequences says that it is searched as such.
	Sequences bool
}

// An Advisor gives the advice of one run. It is safe for concurrent use.
type Advisor struct {
	opt      Options
	patterns traits

	mu      sync.Mutex
	warned  map[cause]bool
	hint    string
	guesses []string
}

// A cause is what a warning is about. Each is told of once in a run.
type cause string

// New returns an Advisor.
func New(opt Options) *Advisor {
	return &Advisor{opt: opt, patterns: newTraits(opt.Patterns, opt.Wildcard), warned: make(map[cause]bool)}
}

// Name returns a path as it appears in rows and messages.
func Name(path string) string {
	if path == "-" {
		return "(standard input)"
	}
	return path
}
