package stream

import "github.com/kmpgrep/kmpgrep/internal/simd"

// A Position is a place in the input.
type Position struct {
	Offset int64 // in the input's own bytes, once it is decompressed
	Line   int64 // the line ends before it, if they are counted
}

// countLines returns how many lines end in text.
func countLines(text []byte) int64 { return int64(simd.Count(text, '\n')) }

// A cursor gives the position of each offset in the text. Matches come in
// order, so it only moves forward, and looks at each byte once.
type cursor struct {
	Position
	at         int64
	countLines bool
	measure    func([]byte) int
}

func newCursor(opt *Options, p *part) cursor {
	return cursor{Position: p.origin.Position, at: p.lead, countLines: opt.LineNumbers, measure: p.measure}
}

// advance moves the cursor to an offset. The window must hold the way there.
func (c *cursor) advance(w *window, to int64) {
	if c.countLines || c.measure != nil {
		c.pass(w.slice(c.at, to))
	} else {
		c.Offset += to - c.at
	}
	c.at = to
}

func (c *cursor) pass(text []byte) {
	if c.countLines {
		c.Line += countLines(text)
	}
	c.Offset += c.length(text)
}

// length returns how far text advances an offset.
func (c *cursor) length(text []byte) int64 {
	if c.measure == nil {
		return int64(len(text))
	}
	return int64(c.measure(text))
}

// lineStep returns how far a line advances the number of lines.
func (c *cursor) lineStep() int64 {
	if c.countLines {
		return 1
	}
	return 0
}
