package scan

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
)

var errBroken = errors.New("the input broke")

// A dice makes the random choices of one trial.
type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 1))} }

// trials runs a property with n seeds, or with fewer in a short test.
func trials(t *testing.T, n int, property func(d dice)) {
	if testing.Short() {
		n = (n + 9) / 10
	}
	seed := 0
	defer func() {
		if seed < n {
			t.Logf("the seed was %d", seed)
		}
	}()
	for ; seed < n; seed++ {
		property(newDice(uint64(seed)))
	}
}

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d dice) text(alphabet []string, n int) string {
	var text strings.Builder
	for range n {
		text.WriteString(pick(d, alphabet...))
	}
	return text.String()
}

func (d dice) blockSize() int { return pick(d, 1, 2, 3, 1+d.IntN(16), 1+d.IntN(200), 4096) }

// query returns a query, and a maker of texts in which it often matches.
func (d dice) query(withinLine bool) (query, func() string) {
	q := query{WithinLine: withinLine, Options: Options{
		Bytes:      d.oneIn(4),
		Boundary:   pick(d, Anywhere, Anywhere, WholeWord, WholeLine),
		CountLines: d.oneIn(2),
		BlockSize:  d.blockSize(),
	}}
	if d.oneIn(2) {
		q.Origin = Position{d.Int64N(1 << 40), d.Int64N(1000)}
	}
	if !q.Bytes {
		q.Unit = pick(d, utf8Bytes, utf8Bytes, utf16Bytes, pageBytes)
	}
	if !withinLine {
		q.Overlap = pick(d, KeepAll, KeepApart, KeepIntersecting)
		q.Around = pick(d, 0, 0, 1, d.IntN(8), d.IntN(60))
		if !q.Bytes && q.Around == 0 && d.oneIn(4) {
			q.Unit = characters
		}
	}
	wide := []string{"я", "語", "€", "\u0301", "😀", "𐐀"}
	if q.Unit == pageBytes {
		wide = wide[:4]
	}
	letters := []string{"a", pick(d, "a", "b", " ", "_"), pick(d, wide...)}[:1+d.IntN(3)]
	others := append([]string{" ", "\n", "\n", "\r\n", "\r", "\ufeff", pick(d, wide...)}, letters...)
	if q.Unit == utf8Bytes || q.Unit == characters {
		others = append(others, "\xff", "\x80", "\xd1", "\xe8\xaa", "\xf0\x9f\x98")
	}
	if !withinLine && d.oneIn(4) {
		letters = append(letters, "\n")
	}
	cells := letters
	if d.oneIn(3) {
		cells = append([]string{"?"}, letters...)
	}
	for range 1 + d.IntN(4) {
		n := pick(d, 2, 2, 4, 30)
		q.Patterns = append(q.Patterns, d.text(cells, d.IntN(n))+pick(d, letters...)+d.text(cells, d.IntN(2)))
	}
	return q, func() string {
		var text strings.Builder
		for range d.IntN(pick(d, 4, 30, 100)) {
			switch d.IntN(5) {
			case 0, 1:
				text.WriteString(strings.ReplaceAll(pick(d, q.Patterns...), "?", pick(d, others...)))
			case 2:
				text.WriteString(strings.Repeat(pick(d, others...), d.IntN(pick(d, 3, 3, 40))))
			default:
				text.WriteString(pick(d, others...))
			}
		}
		return text.String()
	}
}

func (d dice) excerpts() Excerpts {
	return Excerpts{
		Invert: d.oneIn(3), CountOnly: d.oneIn(4), Spans: d.oneIn(2),
		Limit:  pick(d, math.MaxInt64, 1+d.Int64N(5)),
		Before: pick[int64](d, 0, 0, 1, 2, 9), After: pick[int64](d, 0, 0, 1, 2, 9),
	}
}

func (q *query) scanner(t testing.TB) *Scanner {
	opt := automaton.Options{Wildcard: "?", WithinLine: q.WithinLine}
	if q.Bytes {
		opt.Kind = automaton.Bytes
	}
	set, err := automaton.Compile(q.Patterns, opt)
	require.NoError(t, err)
	return New(set, q.Options)
}

// A choppyReader gives a text in reads of random sizes, some empty, and then an error.
type choppyReader struct {
	dice
	rest    string
	longest int
	end     error
}

func (r *choppyReader) Read(p []byte) (int, error) {
	n := copy(p, r.rest[:min(r.IntN(r.longest+1), len(r.rest))])
	if r.rest = r.rest[n:]; r.rest == "" && r.oneIn(2) {
		return n, r.end
	}
	return n, nil
}

// A brokenFile has an error in place of its end.
type brokenFile struct {
	*strings.Reader
}

func (f brokenFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.Reader.ReadAt(p, offset)
	if err == io.EOF {
		err = errBroken
	}
	return n, err
}

// input returns one of the ways to read a text that ends in a fault, or in none.
func (d dice) input(text string, fault error) Input {
	r := &choppyReader{newDice(d.Uint64()), text, pick(d, 2, 7, 100, 1<<20), io.EOF}
	var file io.ReaderAt = strings.NewReader(text)
	if fault != nil {
		r.end, file = fault, brokenFile{strings.NewReader(text)}
	}
	in := Input{Reader: bufio.NewReaderSize(r, pick(d, 16, 4096)), Threads: pick(d, 1, 1+d.IntN(7))}
	if d.oneIn(2) {
		in.At = file
	}
	return in
}

func (d dice) fault() error { return pick(d, nil, nil, nil, errBroken) }

func (q *query) place(in Input) Input {
	in.Origin, in.Measure = q.Origin, q.Unit.measure()
	return in
}

// describe says what a failed trial was given.
func describe(q fmt.Stringer, in Input, text string) string {
	return fmt.Sprintf("%v, %d threads, file %t, text %.2000q", q, in.Threads, in.At != nil, text)
}

func (q query) String() string {
	return fmt.Sprintf("%q, %+v, unit %d", q.Patterns, q.Options, q.Unit)
}

func collectHits(s *Scanner, in Input) (hits []hit, err error) {
	err = s.Matches(in, func(h *Hit) bool {
		hits = append(hits, copyHit(h))
		return true
	})
	return hits, err
}

func collectExcerpts(find func(Input, Excerpts, func(*Excerpt) bool) error, in Input, want Excerpts) (got []excerpt, err error) {
	err = find(in, want, func(e *Excerpt) bool {
		got = append(got, copyExcerpt(e, want))
		return true
	})
	return got, err
}

// wholeInputs returns a text as a stream and as a file, to be read in full blocks.
func wholeInputs(text string, threads int) []Input {
	return []Input{
		{Reader: bufio.NewReader(strings.NewReader(text)), Threads: threads},
		{Reader: bufio.NewReader(strings.NewReader(text)), Threads: threads, At: strings.NewReader(text)},
	}
}
