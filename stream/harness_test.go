package stream

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/decode"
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
	q := query{WithinLine: withinLine, Bytes: d.oneIn(4), Boundary: pick(d, automaton.Anywhere, automaton.Anywhere, automaton.WholeWord, automaton.WholeLine), Options: Options{
		LineNumbers: d.oneIn(2),
		blockSize:   d.blockSize(),
	}}
	if d.oneIn(2) {
		q.Origin = Position{d.Int64N(1 << 40), d.Int64N(1000)}
	}
	if !q.Bytes {
		q.Unit = pick(d, utf8Bytes, utf8Bytes, utf16Bytes, pageBytes)
	}
	if !withinLine {
		q.Overlap = pick(d, KeepAll, KeepApart, KeepIntersecting)
		q.Flank = pick(d, 0, 0, 1, d.IntN(8), d.IntN(60))
		if !q.Bytes && q.Flank == 0 && d.oneIn(4) {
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

// A selection is the options for lines and records, and whether they are only
// counted.
type selection struct {
	Invert, CountOnly, Spans, Runs bool
	Limit, Before, After           int64
}

func (d dice) excerpts() selection {
	return selection{
		Invert: d.oneIn(3), CountOnly: d.oneIn(4), Spans: d.oneIn(2),
		Limit:  pick(d, math.MaxInt64, 1+d.Int64N(5)),
		Before: pick[int64](d, 0, 0, 1, 2, 9), After: pick[int64](d, 0, 0, 1, 2, 9),
	}
}

func (q *query) scanner(t testing.TB) *Scanner {
	opt := automaton.Options{Wildcard: "?", WithinLine: q.WithinLine, Boundary: q.Boundary}
	if q.Bytes {
		opt.Kind = automaton.Bytes
	}
	set, err := automaton.Compile(q.Patterns, opt)
	require.NoError(t, err)
	return NewScanner(set, q.Options)
}

// A feed is one way to give a text to a scanner.
type feed struct {
	Reader   io.Reader
	At       io.ReaderAt // unless nil, read in its place
	Buffer   int         // unless zero, the size of the input's buffer
	Format   Format
	Threads  int
	Origin   Position
	Unit     offsetUnit
	Progress func(Progress) bool
}

// open returns the feed's input, and sets s up for it. A text whose unit is not
// UTF-8's passes for one that has been transcoded.
func (f feed) open(s *Scanner) *Input {
	in, r := new(Input), f.Reader
	if f.At != nil {
		r = io.NewSectionReader(f.At, 0, math.MaxInt64)
	}
	_ = in.Reset(context.Background(), r, InputOptions{Format: cmp.Or(f.Format, Raw)}) // fails only for a file
	if f.Buffer > 0 {
		in.stored.buffer = bufio.NewReaderSize(nil, f.Buffer)
	}
	in.bookmark.Position = f.Origin
	if label := map[offsetUnit]string{utf16Bytes: "utf-16le", pageBytes: "latin1"}[f.Unit]; label != "" && f.Format == Auto {
		in.encoding, _ = decode.LookupEncoding(label)
		in.transcoder = io.NopCloser(nil)
	}
	s.opt.Threads, s.opt.Progress, s.opt.Characters = max(f.Threads, 1), f.Progress, f.Unit == characters
	return in
}

func scanHits(s *Scanner, f feed, visit func(*Hit) bool) error {
	in := f.open(s)
	defer in.Close()
	_, err := s.Matches(in, visit)
	return err
}

// A finder is Scanner.Lines or Scanner.Records.
type finder func(*Scanner, *Input, func(*Excerpt) bool) (int64, error)

var findLines, findRecords finder = (*Scanner).Lines, (*Scanner).Records

func (find finder) scan(s *Scanner, f feed, want selection, visit func(*Excerpt) bool) (int64, error) {
	in, opt := f.open(s), &s.opt
	defer in.Close()
	opt.Invert, opt.Spans, opt.Runs, opt.Limit, opt.Before, opt.After = want.Invert, want.Spans, want.Runs, want.Limit, want.Before, want.After
	if want.CountOnly {
		visit = nil
	}
	return find(s, in, visit)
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
func (d dice) input(text string, fault error) feed {
	r := &choppyReader{newDice(d.Uint64()), text, pick(d, 2, 7, 100, 1<<20), io.EOF}
	var file io.ReaderAt = strings.NewReader(text)
	if fault != nil {
		r.end, file = fault, brokenFile{strings.NewReader(text)}
	}
	in := feed{Reader: r, Buffer: pick(d, 0, 16, 4096), Threads: pick(d, 1, 1+d.IntN(7))}
	if d.oneIn(2) {
		in.At = file
	}
	return in
}

func (d dice) fault() error { return pick(d, nil, nil, nil, errBroken) }

func (q *query) place(in feed) feed {
	in.Origin, in.Unit = q.Origin, q.Unit
	return in
}

// describe says what a failed trial was given.
func describe(q fmt.Stringer, in feed, text string) string {
	return fmt.Sprintf("%v, %d threads, file %t, text %.2000q", q, in.Threads, in.At != nil, text)
}

func (q query) String() string {
	return fmt.Sprintf("%q, %+v, unit %d", q.Patterns, q.Options, q.Unit)
}

func collectHits(s *Scanner, in feed) (hits []hit, err error) {
	err = scanHits(s, in, func(h *Hit) bool {
		hits = append(hits, copyHit(h))
		return true
	})
	return hits, err
}

// collect returns what is visited, or an empty excerpt for each that is counted.
func (find finder) collect(s *Scanner, in feed, want selection) (got []excerpt, err error) {
	visited := int64(0)
	selected, err := find.scan(s, in, want, func(e *Excerpt) bool {
		got, visited = append(got, copyExcerpt(e)), visited+e.Selected
		return true
	})
	for ; visited < selected; visited++ {
		got = append(got, excerpt{Selected: true})
	}
	return got, err
}

// wholeInputs returns a text as a stream and as a file, to be read in full blocks.
func wholeInputs(text string, threads int) []feed {
	return []feed{
		{Reader: io.MultiReader(strings.NewReader(text)), Buffer: stageSize, Threads: threads},
		{At: strings.NewReader(text), Threads: threads},
	}
}
