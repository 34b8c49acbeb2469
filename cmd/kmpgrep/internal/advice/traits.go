package advice

import (
	"iter"
	"os"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/primer"
)

// fewPatterns are as many as someone types.
const fewPatterns = 16

// traits are what is true of the patterns. A list may be large, so each is
// worked out only when an input makes it matter.
type traits struct {
	// few says that asking costs less than a look at one input.
	few bool

	// Some pattern is so:
	wideUTF8, notUTF8, degenerate, gapped func() bool
	// Some pattern is not:
	notDNA, notSequence func() bool
	// fileName is a pattern that names a file, or "".
	fileName func() string
}

func newTraits(patterns func(sequences bool) iter.Seq[string], wildcard string) traits {
	some := func(sequences bool, is func(pattern string) bool) func() bool {
		return sync.OnceValue(func() bool {
			for pattern := range patterns(sequences) {
				if is(pattern) {
					return true
				}
			}
			return false
		})
	}
	count := 0
	for range patterns(false) {
		if count++; count > fewPatterns {
			break
		}
	}
	return traits{
		few:         count <= fewPatterns,
		wideUTF8:    some(false, func(p string) bool { return utf8.ValidString(p) && utf8.RuneCountInString(p) < len(p) }),
		notUTF8:     some(false, func(p string) bool { return !utf8.ValidString(p) }),
		degenerate:  some(true, func(p string) bool { return !plainBases(p) && primer.Degenerate(p, wildcard) }),
		gapped:      some(true, func(p string) bool { return strings.ContainsAny(primer.Bare(p, wildcard), gaps) }),
		notDNA:      some(true, func(p string) bool { return !primer.IsDNA(p, wildcard) }),
		notSequence: some(true, func(p string) bool { return !primer.IsSequence(p, wildcard) }),
		fileName:    sync.OnceValue(func() string { return firstFile(patterns(false)) }),
	}
}

// plainBases is a quick test that settles nearly every line of a large list.
func plainBases(pattern string) bool {
	const bases uint32 = 1 | 1<<('C'-'A') | 1<<('G'-'A') | 1<<('T'-'A')
	for _, c := range []byte(pattern) {
		if c-'A' >= 32 || bases>>(c-'A')&1 == 0 {
			return false
		}
	}
	return true
}

func firstFile(patterns iter.Seq[string]) string {
	seen := 0
	for pattern := range patterns {
		if info, err := os.Stat(pattern); err == nil && info.Mode().IsRegular() {
			return pattern
		}
		if seen++; seen == fewPatterns {
			break
		}
	}
	return ""
}

// SuitSequences reports whether every pattern could be searched for in sequences.
func (a *Advisor) SuitSequences() bool { return !a.patterns.notSequence() }
