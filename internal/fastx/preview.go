package fastx

import "bufio"

// A preview is a cursor over the unread start of an input. It asks for a byte
// only when the cursor needs it, which is what keeps Detect from waiting.
type preview struct {
	src  *bufio.Reader
	head []byte
	at   int
}

// peek returns the byte at the cursor, or false at the end of the preview.
func (p *preview) peek() (byte, bool) {
	if p.at == len(p.head) {
		p.head, _ = p.src.Peek(min(max(p.at+1, p.src.Buffered()), maxDetect))
		if p.at == len(p.head) {
			return 0, false
		}
	}
	return p.head[p.at], true
}

// accept moves past s if that comes next.
func (p *preview) accept(s string) bool {
	for i := range len(s) {
		if c, _ := p.peek(); c != s[i] {
			p.at -= i
			return false
		}
		p.at++
	}
	return true
}

// acceptIf moves past the next byte if it is of a class.
func (p *preview) acceptIf(is func(byte) bool) bool {
	c, _ := p.peek()
	if !is(c) {
		return false
	}
	p.at++
	return true
}

func (p *preview) acceptLineEnd() bool { return p.accept("\r\n") || p.acceptIf(isLineEnd) }

func (p *preview) atLineEnd() bool {
	c, _ := p.peek()
	return isLineEnd(c)
}

// skipLine moves to the end of the line.
func (p *preview) skipLine() {
	for c, ok := p.peek(); ok && !isLineEnd(c); c, ok = p.peek() {
		p.at++
	}
}

// endLine moves past the end of the line, if it has one.
func (p *preview) endLine() bool {
	p.skipLine()
	return p.acceptLineEnd()
}

// findLine moves from the start or the end of a line to the start of the first
// one that is neither blank nor a comment, and returns its first byte.
func (p *preview) findLine() (first byte, ok bool) {
	for start := p.at; ; {
		c, ok := p.peek()
		switch {
		case !ok:
			return 0, false
		case isLineEnd(c):
			p.at++
			start = p.at
		case isBlank(c):
			p.at++
		case c == commentMark && p.at == start:
			p.skipLine()
		default:
			p.at = start
			return p.head[start], true
		}
	}
}

func (p *preview) nextLine() (first byte, ok bool) {
	p.skipLine()
	return p.findLine()
}
