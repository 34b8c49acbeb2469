package report

import (
	"bytes"

	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/scan"
)

// WantsSpans reports whether Line shows where the matches are.
func (p *Printer) WantsSpans() bool { return p.color }

// TakesRuns reports whether Line can print several lines as one.
func (p *Printer) TakesRuns() bool { return !p.named && !p.opt.LineNumber && !p.opt.ByteOffset }

// Line prints a line as grep does.
func (p *Printer) Line(e *scan.Excerpt) bool {
	if p.opt.Context && !e.Adjacent && p.out.grouped.Swap(true) {
		p.buf = append(p.paint(append(p.paint(p.buf, colorSeparator), "--"...), colorEnd), '\n')
	}
	separator := byte('-')
	if e.Selected > 0 {
		separator = ':'
	}
	p.buf = p.appendPrefix(p.buf, separator)
	if p.opt.LineNumber {
		p.buf = p.appendNumber(p.buf, e.Line+1, separator)
	}
	if p.opt.ByteOffset {
		p.buf = p.appendNumber(p.buf, e.Offset, separator)
	}
	return p.excerpt.print(e, false)
}

// Record prints a record as it is written in the input.
func (p *Printer) Record(e *scan.Excerpt) bool {
	return p.excerpt.print(e, !p.out.terminal) // which shows a lone CR escaped
}

// An excerptWriter prints a line or a record that comes in pieces.
type excerptWriter struct {
	*Printer
	visit func([]byte) bool // piece, bound once

	spans   []scan.Span // those that have not ended
	painted bool        // the first of them has begun
	at      int64       // bytes taken so far
	last    byte
	pending []byte // on a terminal, what cannot be shown until more has come
	locked  bool   // a part is out, so other printers must wait for the rest
	ok      bool
}

func (w *excerptWriter) init(p *Printer) { w.Printer, w.visit = p, w.piece }

func (w *excerptWriter) print(e *scan.Excerpt, crEndsLine bool) bool {
	w.spans, w.at, w.last, w.ok = e.Spans, 0, 0, true
	e.Each(w.visit)
	w.showPending()
	if w.last != '\n' && (w.last != '\r' || !crEndsLine) {
		w.buf = append(w.buf, '\n')
	}
	if !w.locked {
		return w.spill()
	}
	defer w.out.mu.Unlock()
	w.locked = false
	return w.writeBuffer()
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
		if len(w.buf) >= 2*bufferSize {
			if !w.locked {
				w.out.mu.Lock()
				w.locked = true
			}
			w.ok = w.writeBuffer()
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
	w.showPending()
	if w.painted = !w.painted; w.painted {
		w.buf = append(w.buf, colorMatch...)
	} else {
		w.buf, w.spans = append(w.buf, colorEnd...), w.spans[1:]
	}
}

// show appends text. On a terminal it is escaped, but for tabs and line ends.
func (w *excerptWriter) show(text []byte) {
	if !w.out.terminal {
		w.buf = append(w.buf, text...)
		return
	}
	w.pending = append(w.pending, text...)
	rest := bytes.TrimSuffix(w.pending[:chars.Whole(w.pending)], []byte("\r"))
	shown := len(rest)
	for i := bytes.IndexAny(rest, "\t\n"); i >= 0; i = bytes.IndexAny(rest, "\t\n") {
		plain := rest[:i]
		if rest[i] == '\n' {
			plain = bytes.TrimSuffix(plain, []byte("\r"))
		}
		w.buf, rest = append(appendEscaped(w.buf, plain), rest[i]), rest[i+1:]
	}
	w.buf = appendEscaped(w.buf, rest)
	w.pending = w.pending[:copy(w.pending, w.pending[shown:])]
}

func (w *excerptWriter) showPending() {
	if len(w.pending) > 0 {
		w.buf, w.pending = appendEscaped(w.buf, w.pending), w.pending[:0]
	}
}
