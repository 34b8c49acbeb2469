package automaton

import (
	"fmt"
	"slices"
	"unicode/utf8"
)

// maxPatternBytes keeps every index of a table within 32 bits.
const maxPatternBytes = 1 << 28

// parsed is all the patterns of a set, on each strand that is searched.
type parsed struct {
	keywords  []keyword
	templates []template // by rank
	inexact   bool       // the patterns are motifs, and all are in templates
	span      int        // the most bytes in a match
	margin    int        // the most bytes beside a match that its engine looks at
}

// parseAll sorts the patterns, on each strand, into keywords and templates.
func (c *compiler) parseAll(patterns []string) error {
	var total int64
	for _, pattern := range patterns {
		total += int64(len(pattern))
	}
	if total > maxPatternBytes {
		return fmt.Errorf("the patterns take more than %d MiB", maxPatternBytes>>20)
	}
	strands := 1
	if c.Strand == Both {
		strands = 2
	}
	copied := int64(0) // the text that decoding, folding and reversing may add
	if c.Kind == Sequence || c.Kind == Hex || c.IgnoreCase {
		copied = int64(strands) * total
	}
	wild, pieces := c.countWild(patterns)
	exact, wild, pieces := strands*(len(patterns)-wild), strands*wild, strands*pieces
	if err := c.reserve(bytesOf[keyword](exact)+bytesOf[template](wild)+bytesOf[piece](pieces)+copied, 0); err != nil {
		return err
	}
	c.keywords, c.templates = make([]keyword, 0, exact), make([]template, 0, wild)
	c.inexact = c.Mismatches > 0 && len(patterns) > 0
	for i, pattern := range patterns {
		t, err := c.parse(pattern)
		if err != nil {
			return &PatternError{Pattern: i, Err: err}
		}
		c.inexact = c.inexact || c.IUPAC && t.degenerate()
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
			c.templates = append(c.templates, template{[]piece{{text: k.text, length: len(k.text)}}, len(k.text), k.rank})
		}
		slices.SortFunc(c.templates, func(a, b template) int { return int(a.rank) - int(b.rank) })
		c.keywords = nil
	}
	return c.reserve(4*int64(len(c.runes)), 0)
}

func (c *compiler) add(t *template, r rank) {
	span := (t.length - t.solid()) * c.wildcardBytes()
	for _, p := range t.pieces {
		span += len(p.text)
	}
	c.span = max(c.span, span)
	if t.exact() {
		c.keywords = append(c.keywords, keyword{t.pieces[0].text, r})
	} else {
		c.templates = append(c.templates, template{slices.Clone(t.pieces), t.length, r})
	}
}

// wildcardBytes returns the most bytes that a wildcard takes.
func (c *compiler) wildcardBytes() int {
	if c.Kind == Text {
		return utf8.UTFMax
	}
	return 1
}
