package automaton

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/bases"
	"github.com/kmpgrep/kmpgrep/internal/primer"
)

// A byteClass says how much work a byte of a Sequence pattern needs. Most need
// none: they are letters as the engines see them.
type byteClass uint8

const (
	unfolded byteClass = 1 << iota // a letter in lower case, or U
	mark                           // anything that is not a letter as it stands
)

func (p *parser) classOf(b byte) byteClass {
	letter := bases.Normal(b)
	switch {
	case strings.IndexByte(sequenceLetters, letter) < 0 || !p.admits(letter) || strings.IndexByte(p.Wildcard, b) >= 0:
		return mark
	case letter != b:
		return unfolded
	}
	return 0
}

// admits reports whether the options give a letter a meaning.
func (p *parser) admits(letter byte) bool {
	return !p.IUPAC && p.Strand == Forward || letter == '-' || bases.Of(letter) != ""
}

// classesIn returns those of all the bytes of a pattern together.
func (p *parser) classesIn(pattern string) (all byteClass) {
	for ; len(pattern) >= 4; pattern = pattern[4:] {
		all |= p.classes[pattern[0]] | p.classes[pattern[1]] | p.classes[pattern[2]] | p.classes[pattern[3]]
	}
	for i := range len(pattern) {
		all |= p.classes[pattern[i]]
	}
	return all
}

func (p *parser) splitSequence(pattern string) error {
	switch p.classesIn(pattern) {
	case 0:
		p.addLetters(pattern)
	case unfolded:
		p.addLetters(p.folded(pattern))
	default:
		return p.splitPrimer(primer.Bare(pattern, p.Wildcard))
	}
	return nil
}

// splitPrimer reads the positions of a bare primer.
func (p *parser) splitPrimer(bare string) error {
	t := &p.last
	bare, t.atStart, t.atEnd = primer.CutAnchors(bare)
	if p.IUPAC {
		bare = strings.ReplaceAll(bare, string(primer.Inosine), "N")
	}
	run := make([]byte, 0, len(bare))
	for bare != "" {
		letters, rest := primer.Next(bare)
		if letters == "" {
			return notSequence(bare)
		}
		if bare = rest; letters == primer.Wild {
			p.addLetters(string(run))
			run = run[:0]
			t.length++
			continue
		}
		for _, letter := range []byte(letters) {
			if !p.admits(letter) {
				return notNucleotide(letter)
			}
		}
		if len(letters) > 1 {
			letters = string(slices.Compact(slices.Sorted(slices.Values([]byte(letters)))))
		}
		if len(letters) == 1 {
			run = append(run, letters[0])
			continue
		}
		p.addLetters(string(run))
		run = run[:0]
		t.pieces = append(t.pieces, piece{text: letters, at: t.length, length: 1, choice: true})
		t.length++
	}
	p.addLetters(string(run))
	return nil
}

// addLetters appends a position for each letter to the last template.
func (p *parser) addLetters(letters string) {
	if t := &p.last; letters != "" {
		t.pieces = append(t.pieces, piece{text: letters, at: t.length, length: len(letters)})
		t.length += len(letters)
	}
}

func notNucleotide(letter byte) error {
	if letter == primer.Inosine {
		return fmt.Errorf("%q is no nucleotide code, and means inosine only among IUPAC codes", letter)
	}
	return fmt.Errorf("%q is no nucleotide code, so the pattern has no reverse strand and no IUPAC meaning", letter)
}

// notSequence names the first character of rest, and how its mark is written.
func notSequence(rest string) error {
	r, _ := utf8.DecodeRuneInString(rest)
	usage := ""
	switch {
	case r == '[' || r == ']' || r == '(':
		usage = " (a choice of letters is written [AG])"
	case r == '/':
		usage = " (a modification is written /5Phos/, and a choice of letters [AG])"
	case r == '{' || r == '}':
		usage = fmt.Sprintf(" (a repeat is written A{10}, with counts up to %d that add at most %d characters)", primer.MaxCount, primer.MaxGrowth)
	case r == '^' || r == '$':
		usage = " (^ may only begin a pattern, and $ end it)"
	case strings.HasPrefix(rest, "3'") || strings.HasPrefix(rest, "3′") || strings.HasPrefix(rest, "3’"):
		usage = " (a primer is written from 5' to 3')"
	}
	return fmt.Errorf("%q is %w%s", r, ErrNotSequence, usage)
}
