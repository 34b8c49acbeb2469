package primer

import (
	"strings"

	"github.com/kmpgrep/kmpgrep/internal/bases"
)

// Inosine pairs with any base.
const Inosine = 'I'

// CutAnchors returns a bare primer without a first ^ and a last $, and which of
// them it had.
func CutAnchors(bare string) (body string, atStart, atEnd bool) {
	body, atStart = strings.CutPrefix(bare, "^")
	body, atEnd = strings.CutSuffix(body, "$")
	return body, atStart, atEnd
}

// Next returns the letters that the first position of a bare primer admits, or
// Wild, and what follows. If no position stands there, it returns "" and bare.
func Next(bare string) (letters, rest string) {
	switch {
	case bare == "":
	case isLetter(bare[0]) || strings.IndexByte("*-."+Wild, bare[0]) >= 0:
		return bare[:1], bare[1:]
	case bare[0] == '[':
		end := 1
		for end < len(bare) && isLetter(bare[end]) {
			end++
		}
		if end > 1 && end < len(bare) && bare[end] == ']' {
			return bare[1:end], bare[end+1:]
		}
	}
	return "", bare
}

func isLetter(b byte) bool { return 'A' <= b && b <= 'Z' }
func isBase(b byte) bool   { return b == 'A' || b == 'C' || b == 'G' || b == 'T' }
func isCode(b byte) bool   { return b == Inosine || bases.Of(b) != "" }

// Anchored reports whether a pattern is tied to a record's start or end.
func Anchored(written, wildcard string) bool {
	if !strings.ContainsAny(written, "^$") {
		return false
	}
	_, atStart, atEnd := CutAnchors(Bare(written, wildcard))
	return atStart || atEnd
}

// IsSequence reports whether a pattern can be read as bases or amino acids.
func IsSequence(written, wildcard string) bool {
	return positions(written, wildcard, func(byte) bool { return true }) > 0
}

// IsDNA reports whether a pattern has no letters but A, C, G, T and U.
func IsDNA(written, wildcard string) bool {
	return positions(written, wildcard, func(b byte) bool { return isBase(b) || b == Wild[0] }) > 0
}

// Codes returns how many positions a cell has, if all of them are nucleotide
// codes, inosine or the wildcard. Otherwise it returns 0.
func Codes(cell, wildcard string) int {
	return positions(cell, wildcard, func(b byte) bool { return isCode(b) || b == Wild[0] })
}

// positions counts those of a pattern, or returns 0 if it is malformed or has a
// letter that is not allowed.
func positions(written, wildcard string, allowed func(byte) bool) int {
	rest, _, _ := CutAnchors(Bare(written, wildcard))
	count := 0
	for ; rest != ""; count++ {
		var letters string
		if letters, rest = Next(rest); letters == "" {
			return 0
		}
		for i := range len(letters) {
			if !allowed(letters[i]) {
				return 0
			}
		}
	}
	return count
}

// MostlyBases reports whether more than three quarters of a cell are A, C, G, T
// and U: it is meant as a primer, even if it is mistyped.
func MostlyBases(cell string) bool {
	bare := Bare(cell, "")
	return 4*count(bare, isBase) > 3*len(bare)
}

// Degenerate reports whether at least half of a pattern's letters are bases,
// and the rest, one or more, are ambiguity codes or inosine.
func Degenerate(written, wildcard string) bool {
	bare := Bare(written, wildcard)
	letters, plain := count(bare, isLetter), count(bare, isBase)
	return plain < letters && 2*plain >= letters && count(bare, isCode) == letters
}

func count(s string, counts func(byte) bool) (n int) {
	for i := range len(s) {
		if counts(s[i]) {
			n++
		}
	}
	return n
}
