package automaton

import (
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
)

// A Matcher searches one stream. It is not safe for concurrent use.
type Matcher struct {
	set     *Set
	out     output
	engine  engine
	skipper *skipper // nil to step through every byte
	border  *border  // nil to take all that the engine reports

	offset  int64 // of the next byte for the engine
	settled int64
	one     [1]byte

	// cut holds the first bytes of a character whose rest has not come yet.
	cut    [2 * utf8.UTFMax]byte
	cutLen int
}

// NewMatcher returns a matcher at the start of a stream. It calls yield with
// each match, in order, until yield returns false.
func (s *Set) NewMatcher(yield func(Match) bool) *Matcher {
	m := &Matcher{set: s, out: output{yield: yield, trace: s.trace}}
	if s.edge != nil {
		m.border = &border{edge: *s.edge, yield: yield}
		m.out.yield = m.border.take
	}
	m.engine = s.tables.newEngine(&m.out)
	if s.skip != nil {
		m.skipper = &skipper{skipPlan: s.skip, engine: m.engine, out: &m.out}
	}
	return m
}

// Feed reads the next bytes of the stream, and reports the matches that they
// settle. It returns false once yield has.
func (m *Matcher) Feed(chunk []byte) bool {
	if !m.enter(chunk, false) {
		return false
	}
	if m.set.wholeChars {
		chunk = m.finishCut(chunk)
		whole := chars.Whole(chunk)
		m.scan(chunk[:whole])
		m.cutLen += copy(m.cut[m.cutLen:], chunk[whole:])
	} else {
		m.scan(chunk)
	}
	m.settled = m.engine.settle(m.offset)
	if m.border != nil {
		m.settled = m.border.leave(m.settled)
	}
	return !m.out.stopped
}

// FeedByte is [Matcher.Feed] for one byte.
func (m *Matcher) FeedByte(b byte) bool {
	m.one[0] = b
	return m.Feed(m.one[:])
}

// End marks the end of the stream, and reports the matches that were held back
// in case an earlier one should turn up. It returns false once yield has.
func (m *Matcher) End() bool {
	m.enter(nil, true)
	m.scan(m.cut[:m.cutLen])
	m.cutLen = 0
	m.engine.restart(m.offset)
	m.settled = m.offset
	return !m.out.stopped
}

// Reset forgets the stream, and starts another whose first byte has the given
// offset.
func (m *Matcher) Reset(offset int64) {
	m.out.stopped = true
	m.engine.restart(offset)
	m.out.stopped = false
	m.offset, m.settled, m.cutLen = offset, offset, 0
	if m.border != nil {
		m.border.restart(offset)
	}
}

// Settled returns an offset before which every match that starts has been
// reported. It is never more than the set's span and one character behind the
// input.
func (m *Matcher) Settled() int64 { return m.settled }

// enter shows the border the next chunk, and reports whether to search it.
func (m *Matcher) enter(chunk []byte, final bool) bool {
	if m.border != nil && !m.out.stopped {
		m.out.stopped = !m.border.enter(chunk, final)
	}
	return !m.out.stopped
}

// finishCut scans the character that the last chunk cut short, if this one has
// the rest of it, and returns what is left of the chunk.
func (m *Matcher) finishCut(chunk []byte) []byte {
	for m.cutLen > 0 && len(chunk) > 0 {
		m.cut[m.cutLen] = chunk[0]
		m.cutLen++
		chunk = chunk[1:]
		whole := chars.Whole(m.cut[:m.cutLen])
		m.scan(m.cut[:whole])
		m.cutLen = copy(m.cut[:], m.cut[whole:m.cutLen])
	}
	return chunk
}

func (m *Matcher) scan(text []byte) {
	if m.skipper != nil {
		m.skipper.scan(text, m.offset)
	} else {
		m.engine.step(text, m.offset, watchAll)
	}
	m.offset += int64(len(text))
}
