package automaton

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxPatternBytes keeps every index of a table within 32 bits.
const maxPatternBytes = 1 << 28

var errTooMuchText = errors.New("the patterns take more than 256 MiB")

// parsed is all the patterns of a set, on each strand that is searched.
type parsed struct {
	keywords  []keyword
	templates []template // by rank
	inexact   bool       // the patterns are motifs, and all are in templates
	span      int        // the most bytes in a match
	margin    int        // the most bytes beside a match that its engine looks at
}

// parseAll sorts the patterns, on each strand, into keywords and templates.
func (c *compiler) parseAll(patterns roster) error {
	total, wild, pieces := c.census(patterns)
	if total > maxPatternBytes {
		return errTooMuchText
	}
	strands := c.strands()
	copied := int64(0) // the text that decoding, folding and reversing may add
	if c.Kind == Sequence || c.Kind == Hex || c.IgnoreCase {
		copied = int64(strands) * total
	}
	exact, wild, pieces := strands*(patterns.count-wild), strands*wild, strands*pieces
	if err := c.reserve(bytesOf[keyword](exact)+bytesOf[template](wild)+bytesOf[piece](pieces)+copied, 0); err != nil {
		return err
	}
	c.keywords, c.templates = make([]keyword, 0, exact), make([]template, 0, wild)
	c.inexact = c.Mismatches+c.Edits > 0 && patterns.count > 0
	for i, pattern := range patterns.all {
		t, err := c.parse(pattern)
		if err != nil {
			return &PatternError{Pattern: i, Err: err}
		}
		c.inexact = c.inexact || t.marked() || c.IUPAC && t.degenerate()
		if c.Strand != Reverse {
			c.add(t, rankOf(i, false))
		}
		if c.Strand != Forward {
			t.reverse()
			c.add(t, rankOf(i, true))
		}
	}
	if c.inexact {
		if err := c.reserve(bytesOf[template](exact+wild)+bytesOf[piece](exact), 0); err != nil {
			return err
		}
		c.templates = slices.Grow(c.templates, exact)
		for _, k := range c.keywords {
			c.templates = append(c.templates, c.templateOf(k))
		}
		slices.SortFunc(c.templates, func(a, b template) int { return int(a.rank) - int(b.rank) })
		c.keywords = nil
	}
	return c.reserve(4*int64(len(c.runes)), 0)
}

// census returns the bytes of the patterns with their repeats spelled out, how
// many of the valid ones are no keywords, and the pieces of those. It stops
// counting past maxPatternBytes.
func (p *parser) census(patterns roster) (total int64, wild, pieces int) {
	for _, pattern := range patterns.all {
		if total += int64(len(pattern)); total > maxPatternBytes {
			break
		}
		if p.Kind != Hex && (p.Wildcard == "" || !strings.Contains(pattern, p.Wildcard)) &&
			(p.Kind != Sequence || p.classesIn(pattern)&mark == 0) {
			continue
		}
		t, err := p.parse(pattern)
		if err != nil {
			continue
		}
		total += int64(max(t.length-len(pattern), 0))
		if !t.exact() {
			wild, pieces = wild+1, pieces+len(t.pieces)
		}
	}
	return total, wild, pieces
}

func (c *compiler) add(t *template, r rank) {
	span := t.length
	if c.Kind == Text {
		span = (t.length - t.solid()) * utf8.UTFMax
		for _, p := range t.pieces {
			span += len(p.text)
		}
	}
	if c.span = max(c.span, span); t.atStart || t.atEnd {
		c.margin = 1
	}
	if t.exact() {
		c.keywords = append(c.keywords, keyword{t.pieces[0].text, r})
	} else {
		kept := *t
		kept.pieces, kept.rank = slices.Clone(t.pieces), r
		c.templates = append(c.templates, kept)
	}
}

func (c *compiler) templateOf(k keyword) template {
	length := c.positions(k.text)
	return template{pieces: []piece{{text: k.text, length: length}}, length: length, rank: k.rank}
}

// wildcardBytes returns the most bytes that a wildcard takes.
func (c *compiler) wildcardBytes() int {
	if c.Kind == Text {
		return utf8.UTFMax
	}
	return 1
}
