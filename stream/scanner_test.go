package stream

import (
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
)

func TestStoppingEndsTheWorkersThoughAReadIsWaiting(t *testing.T) {
	q := query{Patterns: []string{"a"}, WithinLine: true, Options: Options{blockSize: 3}}
	lines := func(want selection, visit func(*Excerpt) bool) func(feed) error {
		return func(in feed) error {
			_, err := findLines.scan(q.scanner(t), in, want, visit)
			return err
		}
	}
	stops := map[string]func(feed) error{
		"match": func(in feed) error { return scanHits(q.scanner(t), in, func(h *Hit) bool { return h.Start < 8 }) },
		"line":  lines(selection{Limit: 9}, func(e *Excerpt) bool { return e.Offset < 8 }),
		"limit": lines(selection{Limit: 2, After: 1}, func(*Excerpt) bool { return true }),
		"progress": func(in feed) error {
			in.Progress = func(p Progress) bool { return p.Read < 10 }
			return scanHits(q.scanner(t), in, nil)
		},
	}
	goroutines := runtime.NumGoroutine()
	for name, stop := range stops {
		for threads := 1; threads <= 7; threads++ {
			silent, writer := io.Pipe()
			watchdog := time.AfterFunc(patience, func() { _ = writer.Close() })
			require.NoError(t, stop(feed{Reader: io.MultiReader(strings.NewReader("b\na\nb\na\na\n"), silent), Threads: threads}), name)
			require.True(t, watchdog.Stop(), name)
			require.NoError(t, writer.Close())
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
		in := q.place(feed{At: file, Threads: 2 + d.IntN(6), Progress: func(p Progress) bool {
			read = int(p.Read)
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
		in := q.place(feed{At: file, Threads: 2 + d.IntN(6)})
		var err error
		if q.WithinLine {
			var lines []excerpt
			lines, err = findLines.collect(q.scanner(t), in, d.excerpts())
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

// A readOnce is a file that is empty to any read that goes back.
type readOnce struct {
	text    string
	reached int64
}

func (f *readOnce) ReadAt(p []byte, offset int64) (int, error) {
	if offset < f.reached {
		return 0, io.EOF
	}
	n, err := strings.NewReader(f.text).ReadAt(p, offset)
	f.reached = offset + int64(n)
	return n, err
}

func TestALongLineThatCannotBeReadAgain(t *testing.T) {
	q := query{Patterns: []string{"needle"}, WithinLine: true}
	text := strings.Repeat("x", 2<<20) + "needle\nneedle\n"
	in := feed{At: &readOnce{text: text}}
	got, err := findLines.collect(q.scanner(t), in, selection{Limit: math.MaxInt64})
	require.ErrorContains(t, err, "shrank")
	assert.Len(t, got, 1)
}

func TestAllocationsDoNotFollowTheInput(t *testing.T) {
	const prose, fasta, fastq = "one я two\nthree\n\nя\n", ">r\nAATT\nCAT\n", "@r\nAATTCAT\n+\nIIIIIII\n"
	words := query{Patterns: []string{"я", "t?o"}, WithinLine: true, Unit: utf16Bytes,
		Boundary: automaton.WholeWord, Options: Options{LineNumbers: true, blockSize: 100}}
	flanked := words
	flanked.Flank, flanked.Overlap = 5, KeepApart
	probes := motifs{Patterns: []string{"AAT"}, Strand: automaton.Both, Mismatches: 1,
		Options: Options{Circular: true, Flank: 2, blockSize: 100}}

	visits, want := 0, selection{Limit: math.MaxInt64, Before: 1, After: 1, Spans: true}
	count := func([]byte) bool {
		visits++
		return true
	}
	show := func(e *Excerpt) bool {
		e.Each(count)
		return true
	}
	matches := func(s *Scanner, in feed) error {
		return scanHits(s, in, func(h *Hit) bool { return count(h.Text) })
	}
	excerpts := func(find finder) func(*Scanner, feed) error {
		return func(s *Scanner, in feed) error {
			_, err := find.scan(s, in, want, show)
			return err
		}
	}
	lines, records := excerpts(findLines), excerpts(findRecords)

	for _, c := range []struct {
		name, unit string
		format     Format
		scanner    *Scanner
		scan       func(*Scanner, feed) error
	}{
		{"matches", prose, Auto, flanked.scanner(t), matches},
		{"lines", prose, Auto, words.scanner(t), lines},
		{"sequences", fasta, FASTA, probes.scanner(t), matches},
		{"records", fastq, FASTQ, probes.scanner(t), records},
	} {
		for _, threads := range []int{1, 3} {
			allocations := func(size int) float64 {
				text := bytes.Repeat([]byte(c.unit), size/len(c.unit))
				return testing.AllocsPerRun(1, func() {
					file := bytes.NewReader(text)
					in := words.place(feed{Format: c.format, At: file, Threads: threads})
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
