package automaton

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

// A search is patterns, with a text to find them in.
type search struct {
	patterns []string
	opt      Options
	text     string
}

func (s search) String() string {
	return fmt.Sprintf("%d patterns %.60q, options %+v, text of %d bytes %.400q",
		len(s.patterns), s.patterns[:min(len(s.patterns), 12)], s.opt, len(s.text), s.text)
}

func mustCompile(t testing.TB, patterns []string, opt Options) *Set {
	t.Helper()
	set, err := Compile(patterns, opt)
	require.NoError(t, err)
	return set
}

// leastMemory returns the least MaxMemory with which the patterns compile.
func leastMemory(t testing.TB, patterns []string, opt Options) int64 {
	t.Helper()
	opt.MaxMemory = 1
	for refusals := 0; ; refusals++ {
		require.Less(t, refusals, 10, "the need creeps up")
		_, err := Compile(patterns, opt)
		tooSmall, ok := errors.AsType[*MemoryError](err)
		if !ok {
			require.NoError(t, err)
			return opt.MaxMemory
		}
		require.Greater(t, tooSmall.Need, opt.MaxMemory)
		opt.MaxMemory = tooSmall.Need
	}
}

// rigs returns a rig for every engine that takes the patterns, and for tables
// that are dense, partly dense and sparse.
func rigs(t testing.TB, s search) []*rig {
	t.Helper()
	least := leastMemory(t, s.patterns, s.opt)
	var all []*rig
	for _, v := range []struct {
		algorithm Algorithm
		memory    int64
	}{{Auto, 0}, {Auto, least}, {Auto, least + least/4 + 12<<10}, {AhoCorasick, 0}, {KMP, 0}, {BoyerMoore, 0}} {
		s.opt.Algorithm, s.opt.MaxMemory = v.algorithm, v.memory
		set, err := Compile(s.patterns, s.opt)
		if err != nil && (v.algorithm == KMP || v.algorithm == BoyerMoore) {
			require.ErrorContains(t, err, "takes one exact pattern")
			continue
		}
		require.NoError(t, err, "%v", s)
		if stats := set.Stats(); v.memory > 0 {
			require.LessOrEqual(t, stats.TableBytes+stats.MatcherBytes, v.memory, "%v", s)
		}
		all = append(all, newRig(t, s, set))
	}
	return all
}

// A rig runs streams through one matcher, and holds it to its contract.
type rig struct {
	search
	t       testing.TB
	set     *Set
	matcher *Matcher
	used    bool

	base   int64 // the offset of the stream's first byte
	want   []expectation
	got    int // matches yielded
	stopAt int // yield returns false for this match, counted from 1
	fed    int
	buffer []byte
}

func newRig(t testing.TB, s search, set *Set) *rig {
	r := &rig{search: s, t: t, set: set}
	r.matcher = set.NewMatcher(r.yield)
	return r
}

func (r *rig) fail(format string, args ...any) {
	r.t.Helper()
	require.FailNow(r.t, fmt.Sprintf(format, args...), "%s, after %d bytes from offset %d: %v",
		r.set.Stats().Algorithm, r.fed, r.base, r.search)
}

func (r *rig) stopped() bool { return r.stopAt > 0 && r.got == r.stopAt }

func (r *rig) yield(m Match) bool {
	m.Start, m.End = m.Start-r.base, m.End-r.base
	switch {
	case r.stopped() || r.got == len(r.want):
		r.fail("yielded %+v, want no more", m)
	case m != r.want[r.got].Match:
		r.fail("yielded %+v, want %+v", m, r.want[r.got].Match)
	case m.End-m.Start > int64(r.set.Span()):
		r.fail("%+v is longer than the span, %d", m, r.set.Span())
	}
	r.got++
	return !r.stopped()
}

// begin starts a stream. The first one at offset 0 gets the matcher as new.
func (r *rig) begin(text string, want []expectation, base int64) {
	r.want = nil // Reset must yield nothing
	r.got, r.stopAt, r.fed = 0, 0, 0
	if r.used || base != 0 {
		r.matcher.Reset(base)
	}
	r.text, r.want, r.base, r.used = text, want, base, true
	if settled := r.matcher.Settled(); settled != base {
		r.fail("Settled is %d at the start", settled)
	}
}

// feed gives the matcher the next bytes, in a buffer that is then overwritten.
func (r *rig) feed(size int) {
	text := r.text[r.fed:min(r.fed+size, len(r.text))]
	r.buffer = append(r.buffer[:0], text...)
	r.fed += len(text)
	before := r.matcher.Settled()
	var more bool
	if size == 1 && len(text) == 1 {
		more = r.matcher.FeedByte(text[0])
	} else {
		more = r.matcher.Feed(slices.Clip(r.buffer))
	}
	if string(r.buffer) != text {
		r.fail("Feed wrote to its chunk")
	}
	clear(r.buffer)
	if more == r.stopped() {
		r.fail("Feed returned %t", more)
	}
	if more {
		r.checkProgress(before)
	}
}

func (r *rig) checkProgress(before int64) {
	settled, read := r.matcher.Settled()-r.base, r.fed
	if settled < before-r.base || settled > int64(read) || settled < int64(read-r.set.Span()-utf8.UTFMax) {
		r.fail("Settled went from %d to %d; the span is %d", before-r.base, settled, r.set.Span())
	}
	if r.got == len(r.want) {
		return
	}
	if r.opt.Kind == Text && (r.opt.IgnoreCase || r.opt.Wildcard != "") {
		read = naiveWhole(r.text[:read])
	}
	if next := r.want[r.got]; next.due <= read {
		r.fail("%+v is late", next)
	} else if next.Start < settled {
		r.fail("Settled is %d, with %+v to come", settled, next)
	}
}

// finish feeds the rest of the stream in chunks of the given sizes, and ends it.
func (r *rig) finish(size func() int) {
	for r.fed < len(r.text) {
		r.feed(size())
	}
	more := r.matcher.End()
	switch {
	case more == r.stopped():
		r.fail("End returned %t", more)
	case more && r.got < len(r.want):
		r.fail("missed %+v", r.want[r.got])
	case more && r.matcher.Settled() != r.base+int64(len(r.text)):
		r.fail("Settled is %d after End", r.matcher.Settled())
	}
}

func always(size int) func() int { return func() int { return size } }

// randomSizes mixes chunks of every scale up to limit, empty ones too.
func randomSizes(random *rand.Rand, limit int) func() int {
	return func() int { return random.IntN(2 + limit>>random.IntN(8)) }
}

// verify holds every engine to the oracle. Each matcher takes the text whole, is
// then stopped or abandoned part of the way, and takes it again in pieces.
func verify(t testing.TB, s search, random *rand.Rand) (matches int) {
	t.Helper()
	want := oracle(s.patterns, s.opt, s.text)
	for _, r := range rigs(t, s) {
		r.begin(s.text, want, 0)
		r.finish(always(len(s.text)))

		r.begin(s.text, want, random.Int64N(1<<40))
		r.stopAt = random.IntN(len(want) + 1)
		if r.feed(random.IntN(len(s.text) + 1)); random.IntN(2) == 0 {
			r.finish(randomSizes(random, len(s.text)))
		}

		r.begin(s.text, want, random.Int64N(4))
		r.finish(randomSizes(random, len(s.text)))

		r.begin(s.text, want, 0)
		r.finish(randomSizes(random, max(len(s.text)/64, 4)))

		r.whole(s.text, want)
		r.counting(s.text, want, random)
		r.skipping(s.text, want, random)
	}
	return len(want)
}

// whole holds the calls for bytes in memory to the oracle.
func (r *rig) whole(text string, want []expectation) {
	b, got := slices.Clip([]byte(text)), 0
	for m := range r.set.All(b) {
		if got == len(want) || m != want[got].Match {
			r.fail("All gave %+v as match %d", m, got)
		}
		got++
	}
	if got != len(want) || r.set.Contains(b) != (got > 0) || r.set.Count(b) != got {
		r.fail("of %d matches All gave %d, Count %d and Contains %t", len(want), got, r.set.Count(b), r.set.Contains(b))
	}
}

// counting counts the matches, and their lines, in chunks of random sizes.
func (r *rig) counting(text string, want []expectation, random *rand.Rand) {
	var late []Match
	matcher, size := r.set.NewMatcher(func(m Match) bool { late = append(late, m); return true }), randomSizes(random, len(text))
	feed := func(count func([]byte) int) (n int) {
		late = nil
		matcher.Reset(7)
		for rest := []byte(text); len(rest) > 0; {
			chunk := rest[:min(size(), len(rest))]
			n, rest = n+count(chunk), rest[len(chunk):]
		}
		matcher.End()
		return n
	}
	if n := feed(matcher.Count); n+len(late) != len(want) {
		r.fail("counted %d matches and left %d, want %d", n, len(late), len(want))
	}
	if !r.set.WithinLine() {
		return
	}
	text = text[:strings.LastIndexByte(text, '\n')+1]
	lines, lineEnd := 0, int64(0)
	for _, m := range want {
		if m.Start >= lineEnd && m.Start < int64(len(text)) {
			lines, lineEnd = lines+1, m.Start+int64(strings.IndexByte(text[m.Start:], '\n'))+1
		}
	}
	if n := feed(matcher.CountLines); n != lines || late != nil {
		r.fail("counted %d lines and left %d matches, want %d", n, len(late), lines)
	}
}

// skipping skips ahead from each match, by a distance that its start decides.
func (r *rig) skipping(text string, want []expectation, random *rand.Rand) {
	scale := 1 + random.Int64N(int64(len(text))/4+1)>>random.IntN(8)
	var got, kept []Match
	var matcher *Matcher
	matcher = r.set.NewMatcher(func(m Match) bool {
		got = append(got, m)
		matcher.SkipTo(m.Start + m.Start%3*scale)
		return true
	})
	for chunk := range slices.Chunk([]byte(text), 1+random.IntN(len(text)+1)) {
		matcher.Feed(chunk)
	}
	matcher.End()
	floor := int64(0)
	for _, m := range want {
		if m.Start >= floor {
			kept, floor = append(kept, m.Match), m.Start+m.Start%3*scale
		}
	}
	if !slices.Equal(got, kept) {
		r.fail("skipping by %d left %d matches, want %d", scale, len(got), len(kept))
	}
}

// scaled returns a number of rounds, or a share of it in a short run.
func scaled(rounds int) int {
	if testing.Short() {
		return max(rounds/10, 1)
	}
	return rounds
}
