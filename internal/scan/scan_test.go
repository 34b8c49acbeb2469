package scan

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

func TestStoppingUnblocksTheReadAndEndsTheWorkers(t *testing.T) {
	q := query{Patterns: []string{"a"}, WithinLine: true, Options: Options{BlockSize: 3}}
	s := q.scanner(t)
	stops := map[string]func(Input) error{
		"match": func(in Input) error { return s.Matches(in, func(h *Hit) bool { return h.Offset < 8 }) },
		"line": func(in Input) error {
			return s.Lines(in, Excerpts{Limit: 9}, func(e *Excerpt) bool { return e.Offset < 8 })
		},
		"limit": func(in Input) error {
			return s.Lines(in, Excerpts{Limit: 2, After: 1}, func(*Excerpt) bool { return true })
		},
		"progress": func(in Input) error {
			total := 0
			in.Progress = func(read int) bool {
				total += read
				return total < 10
			}
			return s.Matches(in, func(*Hit) bool { return true })
		},
	}
	goroutines := runtime.NumGoroutine()
	for name, stop := range stops {
		for threads := 1; threads <= 7; threads++ {
			silent, writer := io.Pipe()
			watchdog := time.AfterFunc(patience, func() { _ = writer.Close() })
			unblocked := 0
			require.NoError(t, stop(Input{
				Reader:  bufio.NewReader(io.MultiReader(strings.NewReader("b\na\nb\na\na\n"), silent)),
				Threads: threads,
				Unblock: func() {
					unblocked++
					writer.CloseWithError(errBroken)
				},
			}), name)
			require.True(t, watchdog.Stop(), name)
			require.Equal(t, 1, unblocked, name)
		}
	}
	for start := time.Now(); runtime.NumGoroutine() > goroutines && time.Since(start) < patience; {
		runtime.Gosched()
	}
	assert.LessOrEqual(t, runtime.NumGoroutine(), goroutines)
}

// A changingFile shows each read one of its versions, by the read's place.
type changingFile struct {
	versions []string
	seed     uint64
}

func (f changingFile) ReadAt(p []byte, offset int64) (int, error) {
	version := pick(newDice(f.seed+uint64(offset)+uint64(len(p))), f.versions...)
	return strings.NewReader(version).ReadAt(p, offset)
}

func TestFileThatShrinks(t *testing.T) {
	trials(t, 200, func(d dice) {
		q, makeText := d.query(false)
		text := makeText() + makeText() + makeText()
		file := changingFile{[]string{text, text, text, text[:d.IntN(len(text)+1)]}, d.Uint64()}
		read := 0
		in := q.place(Input{At: file, Threads: 2 + d.IntN(6), Progress: func(n int) bool {
			read += n
			return true
		}})
		got, err := collectHits(q.scanner(t), in)
		if err != nil {
			require.ErrorIs(t, err, errShrank)
			require.Subset(t, q.hits(text), got, describe(q, in, text))
		} else if q.Unit == utf8Bytes {
			require.Equal(t, q.hits(text[:read]), got, describe(q, in, text))
		}
	})
}

// A log that is truncated and written again shows different bytes at one offset.
func TestFileThatIsRewritten(t *testing.T) {
	trials(t, 400, func(d dice) {
		q, makeText := d.query(d.oneIn(2))
		file := changingFile{[]string{makeText() + makeText(), makeText() + makeText()}, d.Uint64()}
		in := q.place(Input{At: file, Threads: 2 + d.IntN(6)})
		var err error
		if q.WithinLine {
			var lines []excerpt
			lines, err = collectExcerpts(q.scanner(t).Lines, in, d.excerpts())
			for _, line := range lines {
				for _, span := range line.Spans {
					require.True(t, 0 <= span.Start && span.End <= int64(len(line.Text)), "%v in %q", span, line.Text)
				}
			}
		} else {
			_, err = collectHits(q.scanner(t), in)
		}
		if err != nil {
			require.ErrorIs(t, err, errShrank)
		}
	})
}

func TestALongLineThatCannotBeReadAgain(t *testing.T) {
	q := query{Patterns: []string{"needle"}, WithinLine: true}
	text := strings.Repeat("x", 2<<20) + "needle\nneedle\n"
	in := Input{Reader: bufio.NewReader(strings.NewReader(text)), At: strings.NewReader("")}
	got, err := collectExcerpts(q.scanner(t).Lines, in, Excerpts{Limit: math.MaxInt64})
	require.ErrorContains(t, err, "shrank")
	assert.Len(t, got, 1)
}

func TestAllocationsDoNotFollowTheInput(t *testing.T) {
	const prose, fasta, fastq = "one я two\nthree\n\nя\n", ">r\nAATT\nCAT\n", "@r\nAATTCAT\n+\nIIIIIII\n"
	words := query{Patterns: []string{"я", "t?o"}, WithinLine: true, Unit: utf16Bytes,
		Options: Options{Boundary: WholeWord, CountLines: true, BlockSize: 100}}
	flanked := words
	flanked.Around, flanked.Overlap = 5, KeepApart
	probes := motifs{Patterns: []string{"AAT"}, Strand: automaton.Both, Mismatches: 1,
		Options: Options{Bytes: true, Circular: true, Around: 2, BlockSize: 100}}

	visits, want := 0, Excerpts{Limit: math.MaxInt64, Before: 1, After: 1, Spans: true}
	count := func([]byte) bool {
		visits++
		return true
	}
	show := func(e *Excerpt) bool {
		e.Each(count)
		return true
	}
	matches := func(s *Scanner, in Input) error {
		return s.Matches(in, func(h *Hit) bool {
			_, text, _ := h.Text()
			return count(text) && h.End() > 0
		})
	}
	lines := func(s *Scanner, in Input) error { return s.Lines(in, want, show) }
	records := func(s *Scanner, in Input) error { return s.Records(in, want, show) }

	for _, c := range []struct {
		name, unit string
		format     fastx.Format
		scanner    *Scanner
		scan       func(*Scanner, Input) error
	}{
		{"matches", prose, fastx.None, flanked.scanner(t), matches},
		{"lines", prose, fastx.None, words.scanner(t), lines},
		{"sequences", fasta, fastx.FASTA, probes.scanner(t), matches},
		{"records", fastq, fastx.FASTQ, probes.scanner(t), records},
	} {
		for _, threads := range []int{1, 3} {
			allocations := func(size int) float64 {
				text := bytes.Repeat([]byte(c.unit), size/len(c.unit))
				return testing.AllocsPerRun(1, func() {
					file := bytes.NewReader(text)
					in := words.place(Input{Reader: bufio.NewReader(file), Format: c.format, At: file, Threads: threads})
					require.NoError(t, c.scan(c.scanner, in))
				})
			}
			const slack = 20 // for goroutines and the first use of a worker; 200 more blocks are read
			visits = 0
			few := allocations(20_000)
			assert.LessOrEqual(t, allocations(40_000), few+slack, "%s, %d threads", c.name, threads)
			assert.Greater(t, visits, 2000)
		}
	}
}
