package automaton

import (
	"errors"
	"fmt"
	"io"
	"unicode/utf8"
)

const (
	maxMismatches = 16
	maxEdits      = 64
)

// Options say what patterns mean and how they are searched for. The zero value
// finds exact, case-sensitive text.
type Options struct {
	// Kind is the kind of input that the patterns describe.
	Kind Kind

	// IgnoreCase folds case. In Text that is Unicode simple case folding among
	// letters of equal UTF-8 length; in Bytes and Hex, ASCII only. A Sequence
	// always ignores case.
	IgnoreCase bool

	// Wildcard, unless empty, is the one character that stands in a pattern
	// for any character of Text, any byte of Bytes or any position of a
	// Sequence. Hex has its own.
	Wildcard string

	// WithinLine keeps every match inside one line: a wildcard does not stand
	// for '\n', and a pattern that holds one is an error. It is always so in a
	// Sequence, where '\n' parts the records.
	WithinLine bool

	// Boundary says what must lie on both sides of a match. A Sequence has
	// none.
	Boundary Boundary

	// Strand says which strands of a Sequence are searched.
	Strand Strand

	// IUPAC makes the codes R Y S W K M B D H V N in a Sequence pattern stand
	// for their bases, and I, inosine, for any. Such a code in the input then
	// matches only a wildcard.
	IUPAC bool

	// Mismatches is the number of substitutions allowed: at most 16, and fewer
	// than the positions of any pattern that are not wildcards. In Text the
	// unit is a character, and with any allowed, a match holds no '\n', no CR of
	// a CRLF and no BOM.
	Mismatches int

	// Edits is like Mismatches, but allows insertions and deletions too. It is
	// at most 64, for patterns of up to 1,024 positions. The two do not combine.
	//
	// Many stretches of the input are near a pattern at one site. Of two that
	// meet the Boundary, the anchors and the exact ends, the better has fewer
	// edits, then fewer insertions and deletions, then is longer. One is a match
	// unless a better one, of the same pattern and strand, has its start or its
	// end.
	Edits int

	// ExactStart and ExactEnd are how many positions at the start and the end of
	// a Sequence pattern allow no mismatch or edit. An insertion beside them is
	// allowed. Together they are at most the length of any pattern.
	ExactStart, ExactEnd int

	// Algorithm picks the engine. It never changes a result.
	Algorithm Algorithm

	// MaxMemory, unless zero, bounds the bytes taken by the set and one
	// matcher. Compile picks smaller tables to fit, or returns a [MemoryError].
	MaxMemory int64

	// Trace, unless nil, is told in words how the tables are built and each
	// step of a search. A traced set steps through every byte, and its
	// matchers share the writer.
	Trace io.Writer
}

func (o *Options) check() error {
	switch {
	case o.Kind > Sequence || o.Strand > Both || o.Algorithm > AhoCorasick || o.Boundary > WholeLine:
		return errors.New("unknown kind, strand, algorithm or boundary")
	case o.Kind == Sequence && o.Boundary != Anywhere:
		return errors.New("a Sequence has no words or lines")
	case utf8.RuneCountInString(o.Wildcard) > 1:
		return errors.New("the wildcard must be one character")
	case o.Kind == Hex && o.Wildcard != "":
		return errors.New("the wildcard of hex patterns is ??")
	case o.Kind != Sequence && (o.Strand != Forward || o.IUPAC || o.exactEnds() != exactEnds{}):
		return errors.New("strands, IUPAC codes and exact ends need patterns of kind Sequence")
	case o.Mismatches < 0 || o.Mismatches > maxMismatches:
		return fmt.Errorf("the mismatches must be from 0 to %d", maxMismatches)
	case o.Edits < 0 || o.Edits > maxEdits:
		return fmt.Errorf("the edits must be from 0 to %d", maxEdits)
	case o.Edits > 0 && o.Mismatches > 0:
		return errors.New("edits include mismatches, so only one of them may be allowed")
	case o.ExactStart < 0 || o.ExactEnd < 0:
		return errors.New("an exact end cannot be negative")
	}
	return nil
}

type exactEnds struct {
	start, end int
}

func (o *Options) exactEnds() exactEnds { return exactEnds{o.ExactStart, o.ExactEnd} }

// on returns the exact positions at the left and the right of a pattern, as it
// lies on its strand.
func (e exactEnds) on(r rank) (first, last int) {
	if r.reverse() {
		return e.end, e.start
	}
	return e.start, e.end
}

// A Kind is a kind of input.
type Kind uint8

const (
	// Text is UTF-8. A byte that is not UTF-8 counts as one character.
	Text Kind = iota
	// Bytes is binary data.
	Bytes
	// Hex is binary data, with patterns written as pairs of hex digits.
	// Blanks, commas and colons between the pairs are skipped, and so is a 0x
	// or \x before one. "??", or a "?" by itself, stands for any byte.
	Hex
	// Sequence is bases or amino acids, without line breaks inside a record.
	// Case is ignored, U is T, and blanks in a pattern are skipped. So are
	// the marks 5'- and -3', and modifications between slashes, as /5Phos/.
	// [AG] is one position that admits those letters, and A{10} is a position
	// ten times. A first ^ and a last $ tie a match to the start and the end of
	// its record, as read along its strand. The wildcard wins over all of these marks.
	Sequence
)

// A Strand selects the strands of a nucleotide sequence.
type Strand uint8

const (
	// Forward finds the patterns as given.
	Forward Strand = iota
	// Reverse finds their reverse complements.
	Reverse
	// Both finds either. A palindrome matches once on each strand.
	Both
)

// An Algorithm is a way to search. A named one runs as in the textbook and
// reads the input without the vector skip.
type Algorithm uint8

const (
	// Auto picks the fastest engine and skip for the patterns.
	Auto Algorithm = iota
	// KMP is Knuth-Morris-Pratt. It takes one exact pattern.
	KMP
	// BoyerMoore uses the bad-character, good-suffix and Galil rules. It takes
	// one exact pattern.
	BoyerMoore
	// AhoCorasick takes any set.
	AhoCorasick
)
