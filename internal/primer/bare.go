// Package primer reads sequence patterns as papers and vendors write them.
package primer

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/bases"
)

const (
	// Wild stands for the wildcard in a bare primer.
	Wild = "\x00"
	// MaxCount is the greatest count of a repeat.
	MaxCount = 9999
	// MaxGrowth is the most bytes that its repeats may add to a primer.
	MaxGrowth = 1 << 16

	// Typesetting turns an apostrophe and a hyphen into any of these.
	primes = "'′’‘´ʹ"
	dashes = "-‐‑–—−"
)

// Bare returns a primer without its blanks, the marks of its ends and its
// modifications, with its repeats spelled out, in upper case and with U as T.
// Each wildcard, if there is one, becomes Wild before any mark is read.
// Brackets and anchors stay, and so does whatever makes no sense.
//
//	5'-/5Phos/ac[ag] u{3}-3'  ->  AC[AG]TTT
func Bare(written, wildcard string) string {
	s := written
	if wildcard != Wild {
		s = strings.ReplaceAll(s, Wild, "␀")
	}
	if wildcard != "" {
		s = strings.ReplaceAll(s, wildcard, Wild)
	}
	return normal(spellRepeats(dropModifications(dropEnds(strings.Map(dropBlank, s)))))
}

func dropBlank(r rune) rune {
	if r == ' ' || r == '\t' || r >= utf8.RuneSelf && unicode.Is(unicode.Zs, r) {
		return -1
	}
	return r
}

// dropEnds removes 5'- and -3', on either side of an anchor.
func dropEnds(s string) string {
	if before, rest, found := strings.Cut(s, "5"); found && (before == "" || before == "^") {
		if rest, found = cutFirst(rest, primes); found {
			rest, _ = cutFirst(rest, dashes)
			s = before + rest
		}
	}
	body := strings.TrimSuffix(s, "$")
	if rest, found := cutLast(body, primes); found {
		if rest, found = strings.CutSuffix(rest, "3"); found {
			rest, _ = cutLast(rest, dashes)
			s = rest + s[len(body):]
		}
	}
	return s
}

// cutFirst removes the first character of s if it is one of some.
func cutFirst(s, some string) (rest string, found bool) {
	if r, size := utf8.DecodeRuneInString(s); strings.ContainsRune(some, r) {
		return s[size:], true
	}
	return s, false
}

// cutLast removes the last character of s if it is one of some.
func cutLast(s, some string) (rest string, found bool) {
	if r, size := utf8.DecodeLastRuneInString(s); strings.ContainsRune(some, r) {
		return s[:len(s)-size], true
	}
	return s, false
}

func dropModifications(s string) string {
	var kept []byte
	for {
		before, rest, _ := strings.Cut(s, "/")
		name, rest, closed := strings.Cut(rest, "/")
		if !closed || !isModification(name) {
			break
		}
		kept, s = append(kept, before...), rest
	}
	if kept == nil {
		return s
	}
	return string(kept) + s
}

// isModification reports whether a name between slashes is a vendor's. Plain
// bases are not: AC/TG/CA offers choices, and to drop them would misread it.
func isModification(name string) bool {
	return strings.Trim(name, "ACGTUacgtu") != "" && !strings.ContainsFunc(name, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '-'
	})
}

// spellRepeats stops at the first repeat that is malformed or past a limit.
func spellRepeats(s string) string {
	var spelled []byte
	for growth := 0; ; {
		before, rest, _ := strings.Cut(s, "{")
		digits, rest, closed := strings.Cut(rest, "}")
		if !closed {
			break
		}
		position := lastPosition(before)
		count, err := strconv.ParseUint(digits, 10, 16)
		if err != nil || count > MaxCount || position == "" || int64(count)*int64(len(position)) > int64(MaxGrowth-growth) {
			break
		}
		growth += int(count) * len(position)
		spelled = append(spelled, before[:len(before)-len(position)]...)
		spelled, s = append(spelled, strings.Repeat(position, int(count))...), rest
	}
	if spelled == nil {
		return s
	}
	return string(spelled) + s
}

// lastPosition returns the letter, wildcard or brackets that s ends with.
func lastPosition(s string) string {
	start := max(len(s)-1, 0)
	if strings.HasSuffix(s, "]") {
		start = max(strings.LastIndexByte(s, '['), 0)
	}
	if position, rest := Next(normal(s[start:])); position == "" || rest != "" {
		return ""
	}
	return s[start:]
}

// normal copies only if it changes something.
func normal(s string) string {
	for i := range len(s) {
		if bases.Normal(s[i]) == s[i] {
			continue
		}
		changed := []byte(s)
		for ; i < len(s); i++ {
			changed[i] = bases.Normal(s[i])
		}
		return string(changed)
	}
	return s
}
