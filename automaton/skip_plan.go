package automaton

import (
	"slices"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/skip"
)

// maxAnchorOffset bounds how far into a template its longest piece is sought,
// as the engine must back up that far from every mark.
const maxAnchorOffset = 32

// A skipPlan says how to find the places where a match may start.
type skipPlan struct {
	filter *skip.Filter
	// wide, if not nil, marks the matches that filter misses because a wildcard
	// took several bytes. It is needed only within span of such a character.
	wide *skip.Filter
	// lexicon, if not nil, takes the engine's place at the marks.
	lexicon *lexicon
	span    int
	// lead is the most bytes by which a match can start before its mark.
	lead       int
	wholeChars bool
}

// A driver takes a matcher through the marks of each chunk.
type driver interface {
	// scan reads text, whose first byte is at offset at. If it is final, partial
	// matches at its end may be left out.
	scan(text []byte, at int64, final bool)
}

func (p *skipPlan) newDriver(engine engine, out *output) driver {
	if p.lexicon != nil {
		return newSpotter(p, engine, out)
	}
	return newSkipper(p, engine, out)
}

func (p *skipPlan) reach() int {
	if p.wide == nil {
		return p.filter.Reach
	}
	return max(p.filter.Reach, p.wide.Reach)
}

// planSkip returns the skip for exact and wildcard patterns, or nil for none.
//
// A filter can look for a template in two ways. It can test all the solid bytes
// at their distances from the start, which holds only if each wildcard takes one
// byte. Or it can look for one piece, the anchor, and have the engine back up.
func (c *compiler) planSkip(keywords []keyword, templates []template) *skipPlan {
	count := len(keywords) + len(templates)
	if c.textbook() || count == 0 || len(c.runes) > 0 && !validUTF8(keywords, templates) {
		return nil
	}
	s := c.newShaper()
	filter := func(cells func(*template, []skip.Cell) []skip.Cell) *skip.Filter {
		f := skip.New(skip.Shapes{Count: count, Cells: func(i int, into []skip.Cell) []skip.Cell {
			if i < len(keywords) {
				return s.solid(keywords[i].text, into)
			}
			return cells(&templates[i-len(keywords)], into)
		}}, int(c.room()))
		if f != nil {
			c.stats.TableBytes += int64(f.Size)
		}
		return f
	}

	plan := &skipPlan{filter: filter(s.anchor), span: c.span, wholeChars: c.wholeChars()}
	if plan.filter == nil {
		return nil
	}
	if len(templates) == 0 {
		return plan
	}
	for i := range templates {
		plan.lead = max(plan.lead, c.lead(&templates[i]))
	}
	if whole := filter(s.whole); whole != nil && whole.Cost < plan.filter.Cost {
		if c.Kind == Text {
			plan.filter, plan.wide = whole, plan.filter
		} else {
			plan.filter, plan.lead = whole, 0
		}
	}
	return plan
}

// validUTF8 reports whether no pattern can match part of a character. Such a
// part changes when the character is folded, which no filter foresees.
func validUTF8(keywords []keyword, templates []template) bool {
	return !slices.ContainsFunc(keywords, func(k keyword) bool { return !utf8.ValidString(k.text) }) &&
		!slices.ContainsFunc(templates, func(t template) bool {
			return slices.ContainsFunc(t.pieces, func(p piece) bool { return !utf8.ValidString(p.text) })
		})
}

// anchor returns the index of the piece that a filter looks for.
func (t *template) anchor() int {
	best := 0
	for i, p := range t.pieces {
		if p.at <= maxAnchorOffset && p.length > t.pieces[best].length {
			best = i
		}
	}
	return best
}

// lead returns the most bytes that a match can have before its anchor.
func (c *compiler) lead(t *template) int {
	anchor := t.anchor()
	lead := t.pieces[anchor].at * c.wildcardBytes()
	for _, p := range t.pieces[:anchor] {
		lead += len(p.text) - p.length*c.wildcardBytes()
	}
	return lead
}
