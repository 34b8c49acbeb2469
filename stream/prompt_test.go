package stream

import (
	"io"
	"math"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/chars"
)

// patience is how long a test waits before it takes the scan to be stuck.
const patience = 20 * time.Second

// A dialogue is a pipe whose writer says no more until it has had the answers
// that are due for what it has said.
type dialogue struct {
	t     *testing.T
	about string
	dice
	text    string
	said    int
	due     func(said string) int
	threads int

	visited int
	flushed atomic.Int64 // how many were visited before the last call of Progress
}

func newDialogue(t *testing.T, d dice, text string, due func(string) int) (*dialogue, feed) {
	p := &dialogue{t: t, dice: newDice(d.Uint64()), text: text, due: due, threads: pick(d, 1, 1+d.IntN(7))}
	return p, feed{Reader: p, Threads: p.threads, Progress: func(so Progress) bool {
		p.flushed.Store(max(int64(p.visited), so.Selected))
		return true
	}}
}

func (p *dialogue) Read(buf []byte) (int, error) {
	due := int64(p.due(p.text[:p.said]))
	for start := time.Now(); p.threads > 1 && p.flushed.Load() < due && time.Since(start) < patience; {
		runtime.Gosched()
	}
	if !assert.GreaterOrEqual(p.t, p.flushed.Load(), due, "after %q of %s", p.text[:p.said], p.about) {
		return 0, errBroken
	}
	if p.said == len(p.text) {
		return 0, io.EOF
	}
	n := copy(buf, p.text[p.said:min(p.said+1+p.IntN(9), len(p.text))])
	p.said += n
	return n, nil
}

func (p *dialogue) hear() bool {
	p.visited++
	return true
}

// undecided reports whether the text after a match is too short to pass it on.
func (q *query) undecided(after string) bool {
	return q.Unit.length(after) < int64(q.Flank) ||
		q.Boundary != automaton.Anywhere && after == "" || q.Boundary == automaton.WholeLine && after == "\r"
}

// due returns how many hits a text settles, whatever follows it: those before
// the first place at which a pattern may yet match or fail to.
func (q *query) due(said string) int {
	if !q.Bytes {
		said = said[:chars.Whole([]byte(said))]
	}
	text := q.split(said)
	open := q.firstOpen(text)
	var settled []automaton.Match
	for _, m := range q.matches(text) {
		if m.Start < open.Start || m.Start == open.Start && m.Pattern < open.Pattern && q.Overlap != KeepApart {
			settled = append(settled, m)
		}
	}
	return len(overlapping(q.Overlap, settled))
}

func (q *query) firstOpen(text []string) automaton.Match {
	for start := range text {
		for i, pattern := range q.Patterns {
			p, rest := q.split(pattern), text[start:]
			if q.fits(p, rest) && (len(rest) < len(p) || q.undecided(join(rest[len(p):]))) {
				return automaton.Match{Start: int64(start), Pattern: i}
			}
		}
	}
	return automaton.Match{Start: int64(len(text))}
}

func TestMatchesComeAtOnce(t *testing.T) {
	trials(t, 250, func(d dice) {
		q, makeText := d.query(false)
		text := makeText()
		text = text[:min(len(text), 120)]
		p, in := newDialogue(t, d, text, q.due)
		p.about = describe(q, in, text)
		require.NoError(t, scanHits(q.scanner(t), q.place(in), func(*Hit) bool { return p.hear() }))
	})
}

func TestLinesComeAtOnce(t *testing.T) {
	trials(t, 300, func(d dice) {
		q, makeText := d.query(true)
		text, want := makeText(), d.excerpts()
		text = text[:min(len(text), 120)]
		want.Limit = math.MaxInt64
		p, in := newDialogue(t, d, text, func(said string) int {
			if want.CountOnly && !want.Invert && q.due(said[strings.LastIndexByte(said, '\n')+1:]) > 0 {
				return len(q.lines(said, want))
			}
			return len(q.lines(said[:strings.LastIndexByte(said, '\n')+1], want))
		})
		p.about = describe(q, in, text)
		_, err := findLines.scan(q.scanner(t), q.place(in), want, func(*Excerpt) bool { return p.hear() })
		require.NoError(t, err)
	})
}

func TestARecordsEndSettlesIt(t *testing.T) {
	trials(t, 300, func(d dice) {
		q, format := d.motifs(), pick(d, FASTA, FASTQ)
		records, text := d.records(format, q.Patterns)
		want, whole := selection{Limit: math.MaxInt64, Invert: d.oneIn(2)}, d.oneIn(2)
		counts := make([]int, len(records))
		for i := range records {
			if counts[i] = len(q.hits(records[i : i+1])); whole {
				counts[i] = len(q.selected(records[i:i+1], want))
			}
		}
		p, in := newDialogue(t, d, text, func(said string) (due int) {
			for i, r := range records {
				if len(said) <= len(r.written) {
					break
				}
				said, due = said[len(r.written):], due+counts[i]
			}
			return due
		})
		p.about, in.Format = describe(q, in, text), format
		if whole {
			_, err := findRecords.scan(q.scanner(t), in, want, func(*Excerpt) bool { return p.hear() })
			require.NoError(t, err)
		} else {
			require.NoError(t, scanHits(q.scanner(t), in, func(*Hit) bool { return p.hear() }))
		}
	})
}

func TestAnyDoesNotWaitForTheOrder(t *testing.T) {
	q := query{Patterns: []string{"abcd", "bc"}, Options: Options{Any: true}}
	in := feed{Reader: io.MultiReader(strings.NewReader("abc"), forbiddenReader{t})}
	var got []hit
	require.NoError(t, scanHits(q.scanner(t), in, func(h *Hit) bool {
		got = append(got, copyHit(h))
		return false
	}))
	assert.Equal(t, []hit{{Position: Position{Offset: 1}, End: 3, Pattern: 1, Text: "bc"}}, got)
}

func TestARecordIsNotWaitedFor(t *testing.T) {
	q := motifs{Patterns: []string{"ATT"}, Options: Options{Circular: true}}
	for format, said := range map[Format]string{FASTA: ">r\nCA\nTT", FASTQ: "@r\nCATT"} {
		input := func() feed {
			return feed{Reader: io.MultiReader(strings.NewReader(said), forbiddenReader{t}), Format: format}
		}
		var starts []int64
		require.NoError(t, scanHits(q.scanner(t), input(), func(h *Hit) bool {
			starts = append(starts, h.Start)
			return false
		}))
		assert.Equal(t, []int64{1}, starts)
		got, err := findRecords.collect(q.scanner(t), input(), selection{Limit: 1, CountOnly: true})
		require.NoError(t, err)
		assert.Len(t, got, 1)
	}
}

type forbiddenReader struct{ t *testing.T }

func (r forbiddenReader) Read([]byte) (int, error) {
	r.t.Error("a read after the answer was known")
	return 0, io.EOF
}
