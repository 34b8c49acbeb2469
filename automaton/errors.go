package automaton

import (
	"errors"
	"fmt"
)

// ErrNotSequence is in the [PatternError] for a [Sequence] pattern with a
// character other than letters, '*', '-', '.', blanks and the wildcard.
var ErrNotSequence = errors.New("not a letter of a sequence")

// A PatternError says why a pattern cannot be compiled.
type PatternError struct {
	Pattern int // an index of the slice given to Compile
	Err     error
}

func (e *PatternError) Error() string {
	return fmt.Sprintf("pattern %d: %v", e.Pattern, e.Err)
}

func (e *PatternError) Unwrap() error { return e.Err }

// A MemoryError says that a set does not fit in [Options.MaxMemory].
type MemoryError struct {
	Need int64 // the set needs at least this many bytes
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the patterns need at least %d bytes of memory", e.Need)
}
