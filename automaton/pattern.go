package automaton

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/bases"
)

// A keyword is an exact pattern, folded as the engines fold the input.
type keyword struct {
	text string
	rank rank
}

// A template is a pattern as the solid pieces between its wildcards. Lengths and
// positions count what a wildcard stands for: characters in Text, else bytes.
type template struct {
	pieces []piece
	length int
	rank   rank
}

type piece struct {
	text       string
	at, length int
}

// solid returns how many positions are not wildcards.
func (t *template) solid() int {
	n := 0
	for _, p := range t.pieces {
		n += p.length
	}
	return n
}

func (t *template) exact() bool {
	return len(t.pieces) == 1 && t.pieces[0].length == t.length
}

// degenerate reports whether the template holds an ambiguity code.
func (t *template) degenerate() bool {
	return slices.ContainsFunc(t.pieces, func(p piece) bool { return strings.Trim(p.text, "ACGT-") != "" })
}

// reverse turns a sequence into its reverse complement, in place.
func (t *template) reverse() {
	slices.Reverse(t.pieces)
	for i, p := range t.pieces {
		text := []byte(p.text)
		bases.ReverseComplement(text)
		t.pieces[i] = piece{text: string(text), at: t.length - p.at - p.length, length: p.length}
	}
}

// A parser reads patterns as the options say.
type parser struct {
	Options
	fold  byteMap
	runes runeMap
	// last is the pattern parsed last. Its pieces are reused for the next.
	last template
}

func newParser(opt Options) parser {
	p := parser{Options: opt, fold: identity()}
	for b := byte('a'); b <= 'z'; b++ {
		if opt.IgnoreCase {
			p.fold[b-'a'+'A'] = b
		}
	}
	if opt.Kind == Sequence {
		p.WithinLine = true
		for b := range p.fold {
			p.fold[b] = bases.Normal(byte(b))
		}
	}
	return p
}

// parse returns the pattern's template, which is good until the next call.
func (p *parser) parse(pattern string) (*template, error) {
	t := &p.last
	t.pieces, t.length = t.pieces[:0], 0
	split := p.splitText
	if p.Kind == Hex {
		split = p.splitHex
	}
	if err := split(pattern); err != nil {
		return nil, err
	}
	switch solid := t.solid(); {
	case t.length == 0:
		return nil, errors.New("empty pattern")
	case solid == 0:
		return nil, errors.New("a pattern of only wildcards would match everywhere")
	case solid <= p.Mismatches:
		return nil, fmt.Errorf("%d mismatches in %d positions would match everywhere", p.Mismatches, solid)
	}
	return t, nil
}

// countWild returns how many valid patterns have wildcards, and their pieces.
func (p *parser) countWild(patterns []string) (wild, pieces int) {
	if p.Wildcard == "" && p.Kind != Hex {
		return 0, 0
	}
	for _, pattern := range patterns {
		if t, err := p.parse(pattern); err == nil && !t.exact() {
			wild, pieces = wild+1, pieces+len(t.pieces)
		}
	}
	return wild, pieces
}

func (p *parser) splitText(pattern string) error {
	for p.Wildcard != "" {
		solid, rest, found := strings.Cut(pattern, p.Wildcard)
		if !found {
			break
		}
		if err := p.addPiece(solid); err != nil {
			return err
		}
		p.last.length++
		pattern = rest
	}
	return p.addPiece(pattern)
}

func (p *parser) splitHex(pattern string) error {
	var solid []byte
	for field := range strings.FieldsSeq(pattern) {
		for ; field != ""; field = field[2:] {
			if len(field) == 1 {
				return fmt.Errorf("%q is half a byte: hex digits come in pairs", field)
			}
			var err error
			if field[:2] == "??" {
				err = p.addPiece(string(solid))
				solid = solid[:0]
				p.last.length++
			} else if solid, err = hex.AppendDecode(solid, []byte(field[:2])); err != nil {
				err = fmt.Errorf("%q is not a pair of hex digits or ??", field[:2])
			}
			if err != nil {
				return err
			}
		}
	}
	return p.addPiece(string(solid))
}

// addPiece appends solid text to the last template.
func (p *parser) addPiece(text string) error {
	if p.Kind == Sequence {
		text = strings.ReplaceAll(strings.ReplaceAll(text, " ", ""), "\t", "")
		if err := p.checkSequence(text); err != nil {
			return err
		}
	}
	if p.WithinLine && strings.Contains(text, "\n") {
		return errors.New("a pattern with a newline cannot lie within one line")
	}
	if text == "" {
		return nil
	}
	length := len(text)
	if p.Kind == Text {
		length = utf8.RuneCountInString(text)
	}
	p.last.pieces = append(p.last.pieces, piece{text: p.folded(text), at: p.last.length, length: length})
	p.last.length += length
	return nil
}

func (p *parser) checkSequence(text string) error {
	nucleotides := p.IUPAC || p.Strand != Forward
	for _, r := range text {
		if r >= utf8.RuneSelf || strings.IndexByte(sequenceLetters, p.fold[r]) < 0 {
			return fmt.Errorf("%q is %w", r, ErrNotSequence)
		}
		if nucleotides && r != '-' && bases.Of(byte(r)) == "" {
			return fmt.Errorf("%q is no nucleotide code, so the pattern has no reverse strand and no IUPAC meaning", r)
		}
	}
	return nil
}

// folded returns text as the engines see it. It copies only what it changes.
func (p *parser) folded(text string) string {
	foldRunes := p.IgnoreCase && p.Kind == Text
	if !slices.ContainsFunc([]byte(text), func(b byte) bool { return p.fold[b] != b || foldRunes && b >= utf8.RuneSelf }) {
		return text
	}
	folded := []byte(text)
	for i, b := range folded {
		folded[i] = p.fold[b]
	}
	if foldRunes {
		for _, r := range text {
			if r >= utf8.RuneSelf {
				p.runes.learn(r)
			}
		}
		p.runes.apply(folded)
	}
	return string(folded)
}
