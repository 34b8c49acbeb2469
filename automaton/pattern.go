package automaton

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/bases"
	"github.com/kmpgrep/kmpgrep/internal/edits"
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
	// A Sequence pattern may be tied to the start or the end of a record.
	atStart, atEnd bool
}

// A piece is solid text. In a Sequence it may instead be a choice: one position,
// with all the letters that it admits.
type piece struct {
	text       string
	at, length int
	choice     bool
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
	return len(t.pieces) == 1 && t.pieces[0].length == t.length && !t.marked()
}

// marked reports whether the template has an anchor or a choice.
func (t *template) marked() bool {
	return t.atStart || t.atEnd || slices.ContainsFunc(t.pieces, func(p piece) bool { return p.choice })
}

// degenerate reports whether the template holds an ambiguity code.
func (t *template) degenerate() bool {
	return slices.ContainsFunc(t.pieces, func(p piece) bool { return strings.Trim(p.text, "ACGT-") != "" })
}

// reverse turns a sequence into its reverse complement, in place.
func (t *template) reverse() {
	t.atStart, t.atEnd = t.atEnd, t.atStart
	slices.Reverse(t.pieces)
	for i, p := range t.pieces {
		text := []byte(p.text)
		bases.ReverseComplement(text)
		t.pieces[i].text, t.pieces[i].at = string(text), t.length-p.at-p.length
	}
}

// A parser reads patterns as the options say.
type parser struct {
	Options
	fold  byteMap
	runes runeMap
	// classes says what each byte is in a Sequence pattern.
	classes [256]byteClass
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
	if opt.Kind == Text && opt.Mismatches+opt.Edits > 0 {
		p.WithinLine = true
	}
	if opt.Kind == Sequence {
		p.WithinLine = true
		for b := range p.fold {
			p.fold[b] = bases.Normal(byte(b))
			p.classes[b] = p.classOf(byte(b))
		}
	}
	return p
}

// parse returns the pattern's template, which is good until the next call.
func (p *parser) parse(pattern string) (*template, error) {
	t := &p.last
	*t = template{pieces: t.pieces[:0]}
	var err error
	switch p.Kind {
	case Sequence:
		err = p.splitSequence(pattern)
	case Hex:
		err = p.splitHex(pattern)
	default:
		err = p.splitText(pattern)
	}
	if err != nil {
		return nil, err
	}
	switch solid := t.solid(); {
	case t.length == 0:
		return nil, errors.New("empty pattern")
	case solid == 0:
		return nil, errors.New("a pattern of only wildcards would match everywhere")
	case solid <= p.Mismatches:
		return nil, fmt.Errorf("%d mismatches in %d positions would match everywhere", p.Mismatches, solid)
	case solid <= p.Edits:
		return nil, fmt.Errorf("%d edits in %d positions would match everywhere", p.Edits, solid)
	case p.Edits > 0 && t.length > edits.MaxLength:
		return nil, fmt.Errorf("with edits a pattern may have %d positions, not %d", edits.MaxLength, t.length)
	case p.ExactStart > t.length-p.ExactEnd:
		return nil, fmt.Errorf("the exact ends are longer than the pattern's %d positions", t.length)
	}
	return t, nil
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

// addPiece appends solid text to the last template.
func (p *parser) addPiece(text string) error {
	if p.WithinLine && strings.Contains(text, "\n") {
		return errors.New("a pattern with a newline cannot lie within one line")
	}
	if text == "" {
		return nil
	}
	length := p.positions(text)
	p.last.pieces = append(p.last.pieces, piece{text: p.folded(text), at: p.last.length, length: length})
	p.last.length += length
	return nil
}

// positions returns how many a solid text has.
func (p *parser) positions(text string) int {
	if p.Kind == Text {
		return utf8.RuneCountInString(text)
	}
	return len(text)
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
