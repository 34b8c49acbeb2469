package automaton

import (
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/chars"
)

// A Matcher searches one stream. It is not safe for concurrent use.
type Matcher struct {
	set    *Set
	out    output
	engine engine
	driver driver // nil to step through every byte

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
	m := &Matcher{set: s, out: newOutput(yield, s.trace)}
	if s.edge != nil {
		m.out.border = newBorder(*s.edge)
	}
	m.engine = s.tables.newEngine(&m.out)
	if s.skip != nil {
		m.driver = s.skip.newDriver(m.engine, &m.out)
	}
	return m
}

// Feed reads the next bytes of the stream, and reports the matches that they
// settle. It returns false once yield has.
func (m *Matcher) Feed(chunk []byte) bool { return m.feed(chunk, false) }

// feed reads a chunk, with which the stream may end.
func (m *Matcher) feed(chunk []byte, final bool) bool {
	if m.out.border != nil {
		m.out.border.enter(chunk, final, &m.out)
	}
	if !m.out.stopped {
		m.read(chunk, final)
	}
	if final {
		m.engine.restart(m.offset)
		m.settled = m.offset
	} else if !m.out.stopped {
		m.settled = m.engine.settle(m.offset)
	}
	if m.out.border != nil {
		m.settled = m.out.border.leave(m.settled, m.out.stopped)
	}
	return !m.out.stopped
}

// read gives a chunk to the engine, in whole characters if it needs them.
func (m *Matcher) read(chunk []byte, final bool) {
	if m.set.wholeChars {
		if chunk = m.finishCut(chunk); !final {
			whole := chars.Whole(chunk)
			m.cutLen += copy(m.cut[m.cutLen:], chunk[whole:])
			chunk = chunk[:whole]
		} else if m.cutLen > 0 {
			chunk, m.cutLen = m.cut[:m.cutLen], 0
		}
	}
	m.scan(chunk, final)
}

// FeedByte is [Matcher.Feed] for one byte.
func (m *Matcher) FeedByte(b byte) bool {
	m.one[0] = b
	return m.Feed(m.one[:])
}

// End marks the end of the stream, and reports the matches that were held back
// in case an earlier one should turn up. It returns false once yield has.
func (m *Matcher) End() bool { return m.feed(nil, true) }

// SkipTo drops the matches still to come that start before an offset, and saves
// the time of finding them where it can. Yield may call it, as to pass over the
// rest of a line. The input must still be fed.
func (m *Matcher) SkipTo(offset int64) { m.out.floor = max(m.out.floor, offset) }

// Reset forgets the stream, and starts another whose first byte has the given
// offset.
func (m *Matcher) Reset(offset int64) {
	m.out.stopped = true
	m.engine.restart(offset)
	m.out.stopped, m.out.floor, m.out.tally.inLine = false, offset, false
	m.offset, m.settled, m.cutLen = offset, offset, 0
	if m.out.border != nil {
		m.out.border.restart(offset)
	}
}

// Settled returns an offset before which every match that starts has been
// reported. It is never more than the set's span and one character behind the
// input.
func (m *Matcher) Settled() int64 { return m.settled }

// finishCut scans the character that the last chunk cut short, if this one has
// the rest of it, and returns what is left of the chunk.
func (m *Matcher) finishCut(chunk []byte) []byte {
	for m.cutLen > 0 && len(chunk) > 0 {
		m.cut[m.cutLen] = chunk[0]
		m.cutLen++
		chunk = chunk[1:]
		whole := chars.Whole(m.cut[:m.cutLen])
		m.scan(m.cut[:whole], false)
		m.cutLen = copy(m.cut[:], m.cut[whole:m.cutLen])
	}
	return chunk
}

func (m *Matcher) scan(text []byte, final bool) {
	if m.driver != nil {
		m.driver.scan(text, m.offset, final)
	} else {
		m.engine.step(text, m.offset, watchAll)
	}
	m.offset += int64(len(text))
}
