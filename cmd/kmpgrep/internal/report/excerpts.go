package report

import "github.com/kmpgrep/kmpgrep/stream"

// WantsSpans reports whether Line shows where the matches are.
func (p *Printer) WantsSpans() bool { return p.color }

// TakesRuns reports whether Line can print several lines as one.
func (p *Printer) TakesRuns() bool { return !p.opt.Named && !p.opt.LineNumbers && !p.opt.ByteOffsets }

// Line prints a line as grep does.
func (p *Printer) Line(e *stream.Excerpt) bool {
	if p.opt.Context && !e.Adjacent && p.AwaitTurn() && p.out.grouped.Swap(true) {
		p.buf = append(p.paint(append(p.paint(p.buf, colorSeparator), "--"...), colorEnd), '\n')
	}
	separator := byte('-')
	if e.Selected > 0 {
		separator = ':'
	}
	p.beginLine(e.Position, separator)
	p.excerpt.screen.keepsColors = true
	return p.excerpt.print(e, false)
}

// LineMatch prints a match as grep -o does.
func (p *Printer) LineMatch(h *stream.Hit) bool {
	p.beginLine(stream.Position{Offset: h.Start, Line: h.Line}, ':')
	p.buf = p.paint(p.buf, colorMatch)
	if p.out.terminal {
		p.buf = appendEscaped(p.buf, h.Text)
	} else {
		p.buf = append(p.buf, h.Text...)
	}
	p.buf = append(p.paint(p.buf, colorEnd), '\n')
	return p.spill()
}

func (p *Printer) beginLine(at stream.Position, separator byte) {
	p.buf = p.appendPrefix(p.buf, separator)
	if p.opt.LineNumbers {
		p.buf = p.appendNumber(p.buf, at.Line+1, separator)
	}
	if p.opt.ByteOffsets {
		p.buf = p.appendNumber(p.buf, at.Offset, separator)
	}
}

// Record prints a record as it is written in the input.
func (p *Printer) Record(e *stream.Excerpt) bool {
	return p.excerpt.print(e, !p.out.terminal) // which shows a lone CR escaped
}

// An excerptWriter prints a line or a record that comes in pieces.
type excerptWriter struct {
	p     *Printer
	visit func([]byte) bool // piece, bound once

	spans   []stream.Span // those that have not ended
	painted bool          // the first of them has begun
	at      int64         // bytes taken so far
	last    byte
	screen  screen // used on a terminal
	locked  bool   // a part is out, so other printers must wait for the rest
	ok      bool
}

func (w *excerptWriter) init(p *Printer) { w.p, w.visit = p, w.piece }

func (w *excerptWriter) print(e *stream.Excerpt, crEndsLine bool) bool {
	w.spans, w.at, w.last, w.ok = e.Spans, 0, 0, true
	e.Each(w.visit)
	w.p.buf = w.screen.endColor(w.screen.showPending(w.p.buf))
	if w.last != '\n' && (w.last != '\r' || !crEndsLine) {
		w.p.buf = append(w.p.buf, '\n')
	}
	if !w.locked {
		return w.p.spill()
	}
	defer w.p.out.mu.Unlock()
	w.locked = false
	return w.p.writeBuffer()
}

func (w *excerptWriter) piece(text []byte) bool {
	w.last = text[len(text)-1]
	for len(text) > 0 && w.ok {
		n := min(int64(len(text)), bufferSize)
		if len(w.spans) > 0 {
			n = min(n, w.edge()-w.at)
		}
		w.show(text[:n])
		text, w.at = text[n:], w.at+n
		if len(w.spans) > 0 && w.at == w.edge() {
			w.crossEdge()
		}
		if len(w.p.buf) >= 2*bufferSize {
			if !w.locked {
				if w.ok = w.p.AwaitTurn(); !w.ok {
					break
				}
				w.p.out.mu.Lock()
				w.locked = true
			}
			w.ok = w.p.writeBuffer()
		}
	}
	return w.ok
}

// edge returns where the colour changes next.
func (w *excerptWriter) edge() int64 {
	if w.painted {
		return w.spans[0].End
	}
	return w.spans[0].Start
}

func (w *excerptWriter) crossEdge() {
	w.p.buf = w.screen.showPending(w.p.buf)
	if w.painted = !w.painted; w.painted {
		w.p.buf = append(w.p.buf, colorMatch...)
	} else {
		w.p.buf, w.spans = append(w.p.buf, colorEnd...), w.spans[1:]
	}
}

func (w *excerptWriter) show(text []byte) {
	if w.p.out.terminal {
		w.p.buf = w.screen.show(w.p.buf, text)
	} else {
		w.p.buf = append(w.p.buf, text...)
	}
}
