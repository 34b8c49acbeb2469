package advice

import (
	"bytes"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/stream"
)

const (
	gaps = "-."
	// sampleSize is enough of a head to tell UTF-16 from other bytes.
	sampleSize = 4 << 10

	utf32Remedy = "this looks like UTF-32: convert it with iconv -f utf-32 -t utf-8"
)

// NoteMiss remembers the likely reasons why nothing was found in an input.
func (a *Advisor) NoteMiss(in *Input) {
	hint := a.hintFor(in)
	var guesses []string
	if a.opt.Terminal {
		guesses = a.guessesFor(in)
	}
	if hint == "" && guesses == nil {
		return
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.hint == "" {
		a.hint = hint
	}
	for _, guess := range guesses {
		if !slices.Contains(a.guesses, guess) {
			a.guesses = append(a.guesses, guess)
		}
	}
}

// Hints returns what to say after a run that found nothing.
func (a *Advisor) Hints() (hints []string) {
	if a.opt.Terminal && a.patterns.fileName() != "" {
		return []string{fmt.Sprintf("no match, and the pattern is the name of a file: to search for the patterns in it, write -f %s", a.patterns.fileName())}
	}
	if len(a.warned) > 0 { // which is the likelier reason, and may be the same
		return nil
	}
	if a.hint != "" {
		return []string{a.hint}
	}
	return a.guesses
}

// hintFor returns a reason that is likely enough to tell even a script.
func (a *Advisor) hintFor(in *Input) string {
	switch {
	case in.Sequences || in.Content.Format == stream.Raw:
	case isUTF32(in):
		return in.Name + ": no match, and " + utf32Remedy
	case in.Content.Transcoded:
	case looksLikeUTF16(in.Head):
		return in.Name + ": no match, and this looks like UTF-16: try --encoding utf-16le or utf-16be"
	case a.patterns.wideUTF8() && !isUTF8(in.Head):
		return in.Name + ": no match, and this is not UTF-8: name its code page, as in --encoding windows-1252"
	case a.patterns.notUTF8() && isUTF8(in.Head):
		return "no match, and a pattern is not UTF-8: save the list as UTF-8, or use --hex for bytes"
	}
	return ""
}

// isUTF32 knows that the little-endian mark has been taken for that of UTF-16.
func isUTF32(in *Input) bool {
	return decode.IsUTF32(in.Head) || in.Content.Transcoded && bytes.HasPrefix(in.Head, []byte("\ufeff\x00"))
}

func looksLikeUTF16(head []byte) bool {
	head = head[:min(len(head), sampleSize)]
	return hasNUL(head) && decode.LooksLikeUTF16(head)
}

// guessesFor returns the reasons that only a person can judge.
func (a *Advisor) guessesFor(in *Input) (guesses []string) {
	guess := func(holds bool, message string) {
		if holds {
			guesses = append(guesses, "no match"+message)
		}
	}
	if !in.Sequences {
		guess(in.Content.Transcoded && !a.opt.EncodingGiven && looksBinary(in.Head),
			", and input that begins as UTF-16 does may be binary: --input raw searches its bytes")
	} else if !a.opt.InHeaders {
		residues := firstResidues(in.Head)
		guess(a.opt.ForwardOnly && looksLikeDNA(residues) && !a.patterns.notDNA(), " on the forward strand: --strand both searches the other too")
		guess(looksLikeDNA(residues) && a.patterns.notDNA() && !a.opt.IUPAC || a.inHeader(in.Head), " in the sequences: --in header searches the headers")
		guess(a.patterns.gapped() || bytes.ContainsAny(residues, gaps),
			", and gaps (- or .) count as letters: remove them from the pattern and the sequences, or use -W")
	}
	return guesses
}

// inHeader reports whether the first pattern stands in the first header.
func (a *Advisor) inHeader(head []byte) bool {
	header, _, _ := bytes.Cut(bytes.TrimLeft(head, blanks), newline)
	for pattern := range a.opt.Patterns(true) {
		return bytes.Contains(bytes.ToLower(header), bytes.ToLower([]byte(pattern)))
	}
	return false
}

// looksBinary reports whether decoded text holds what no writer would put there.
func looksBinary(head []byte) bool {
	return bytes.ContainsFunc(head[:min(len(head), sampleSize)], func(r rune) bool {
		return r == utf8.RuneError || unicode.Is(unicode.Co, r) || unicode.IsControl(r) && !unicode.IsSpace(r) && r != '\x1b'
	})
}
