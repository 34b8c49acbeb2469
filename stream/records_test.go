package stream

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
)

// A motifs is all that decides the result of a search of sequences.
type motifs struct {
	Patterns   []string // '?' is the wildcard
	Strand     automaton.Strand
	Mismatches int
	Options
}

func (q motifs) String() string {
	return fmt.Sprintf("%q, strand %d, %d mismatches, %+v", q.Patterns, q.Strand, q.Mismatches, q.Options)
}

type record struct{ name, sequence, written string }

func (d dice) motifs() motifs {
	q := motifs{
		Strand:     pick(d, automaton.Forward, automaton.Reverse, automaton.Both),
		Mismatches: pick(d, 0, 0, 1, 2),
		Options:    Options{Circular: d.oneIn(3), Flank: pick(d, 0, 1, d.IntN(40)), blockSize: d.blockSize()},
	}
	if !q.Circular {
		q.Overlap = pick(d, KeepAll, KeepApart, KeepIntersecting)
	}
	cells := []string{"A", "T", "C", "?"}[:1+d.IntN(4)]
	for range 1 + d.IntN(3) {
		solid := d.text([]string{"A", "T"}, q.Mismatches+1)
		q.Patterns = append(q.Patterns, d.text(cells, d.IntN(2))+solid+d.text(cells, d.IntN(pick(d, 2, 5, 30))))
	}
	return q
}

func (q *motifs) scanner(t testing.TB) *Scanner {
	set, err := automaton.Compile(q.Patterns,
		automaton.Options{Kind: automaton.Sequence, Wildcard: "?", Strand: q.Strand, Mismatches: q.Mismatches})
	require.NoError(t, err)
	return NewScanner(set, q.Options)
}

// records returns some records, and the input that they make.
func (d dice) records(format Format, patterns []string) (records []record, text string) {
	pieces := []string{"A", "T", "a", "t", "C", "G"}
	for _, p := range patterns {
		pieces = append(pieces, strings.ReplaceAll(p, "?", "G"))
	}
	lineEnd, width := pick(d, "\n", "\n", "\r\n", "\r"), pick(d, 1, 7, 1000)
	wrap := func(s string) (lines string) {
		for line := range slices.Chunk([]byte(s), width) {
			lines += string(line) + lineEnd
		}
		return lines
	}
	for i := range d.IntN(8) {
		r := record{name: fmt.Sprint("read", i), sequence: d.text(pieces, d.IntN(pick(d, 2, 5, 40)))}
		turn := d.IntN(len(r.sequence) + 1)
		r.sequence = r.sequence[turn:] + r.sequence[:turn]
		r.written = r.name + pick(d, "", " AATT") + lineEnd + wrap(r.sequence)
		if format == FASTA {
			r.written = ">" + r.written
		} else {
			r.written = "@" + r.written + "+" + lineEnd + wrap(d.text([]string{"A", "@", "+"}, len(r.sequence)))
		}
		records, text = append(records, r), text+r.written
	}
	return records, text
}

var complements = strings.NewReplacer("A", "T", "T", "A", "C", "G", "G", "C", "a", "t", "t", "a")

func otherStrand(sequence string) string {
	bases := []byte(complements.Replace(sequence))
	slices.Reverse(bases)
	return string(bases)
}

func (q *motifs) matches(sequence string) (found []automaton.Match) {
	sequence = strings.ToUpper(sequence)
	for start := range len(sequence) {
		for i, p := range q.Patterns {
			if len(p) > len(sequence) || start+len(p) > len(sequence) && !q.Circular {
				continue
			}
			for strand, cells := range []string{automaton.Forward: p, automaton.Reverse: otherStrand(p)} {
				m := automaton.Match{Start: int64(start), End: int64(start + len(p)), Pattern: i, Reverse: strand > 0}
				for j := range len(cells) {
					if cells[j] != '?' && cells[j] != sequence[(start+j)%len(sequence)] {
						m.Mismatches++
					}
				}
				if m.Mismatches <= q.Mismatches && (q.Strand == automaton.Both || int(q.Strand) == strand) {
					found = append(found, m)
				}
			}
		}
	}
	return overlapping(q.Overlap, found)
}

func (q *motifs) hits(records []record) (hits []hit) {
	for _, r := range records {
		s, around := r.sequence, int64(q.Flank)
		for _, m := range q.matches(s) {
			h := hit{
				Position{Offset: m.Start}, m.End, r.name, m.Pattern, m.Mismatches, m.Reverse,
				s[max(m.Start-around, 0):m.Start], (s + s)[m.Start:m.End],
				s[min(m.End, int64(len(s))):min(m.End+around, int64(len(s)))],
			}
			if m.Reverse {
				h.Before, h.Text, h.After = otherStrand(h.After), otherStrand(h.Text), otherStrand(h.Before)
			}
			hits = append(hits, h)
		}
	}
	return hits
}

func (q *motifs) selected(records []record, want selection) (shown []excerpt) {
	for _, r := range records {
		if (q.matches(r.sequence) != nil) != want.Invert && int64(len(shown)) < want.Limit {
			if want.CountOnly {
				r.written = ""
			}
			shown = append(shown, excerpt{Selected: true, Text: r.written})
		}
	}
	return shown
}

func TestSequenceMatches(t *testing.T) {
	trials(t, 500, func(d dice) {
		q := d.motifs()
		s := q.scanner(t)
		for _, format := range []Format{FASTA, FASTQ} {
			records, text := d.records(format, q.Patterns)
			in := d.input(text, nil)
			in.Format = format
			got, err := collectHits(s, in)
			require.NoError(t, err, describe(q, in, text))
			require.Equal(t, q.hits(records), got, describe(q, in, text))
		}
	})
}

func TestRecords(t *testing.T) {
	trials(t, 500, func(d dice) {
		q, want := d.motifs(), d.excerpts()
		want.Spans = false // TestFilterReads checks those
		if q.Any = !want.Invert && d.oneIn(4); q.Any {
			want.Limit, want.CountOnly = 1, true
		}
		s := q.scanner(t)
		for _, format := range []Format{FASTA, FASTQ} {
			records, text := d.records(format, q.Patterns)
			in := d.input(text, nil)
			in.Format = format
			got, err := findRecords.collect(s, in, want)
			require.NoError(t, err, "%+v, %s", want, describe(q, in, text))
			require.Equal(t, q.selected(records, want), got, "%+v, %s", want, describe(q, in, text))
		}
	})
}

func TestFaultInASequenceComesAfterItsMatches(t *testing.T) {
	trials(t, 300, func(d dice) {
		q := d.motifs()
		q.Circular = false
		records, text := d.records(FASTA, q.Patterns)
		cut := record{name: "cut", sequence: d.text([]string{"A", "T"}, d.IntN(30))}
		cut.written = ">cut\n" + cut.sequence
		records, text = append(records, cut), text+cut.written
		s, in := q.scanner(t), d.input(text, errBroken)
		in.Format = FASTA
		hits, err := collectHits(s, in)
		require.ErrorIs(t, err, errBroken)
		require.Equal(t, q.hits(records), hits, describe(q, in, text))

		in, want := d.input(text, errBroken), selection{Limit: math.MaxInt64, Invert: d.oneIn(2)}
		in.Format = FASTA
		shown, err := findRecords.collect(s, in, want)
		require.ErrorIs(t, err, errBroken)
		require.Equal(t, q.selected(records, want), shown, describe(q, in, text))
	})
}

func TestManyAndLongRecords(t *testing.T) {
	q := motifs{Patterns: []string{"AT"}}
	long := ">long\n" + strings.Repeat(strings.Repeat("C", 60)+"\n", 20_000) + "AT\n"
	text := strings.Repeat(">hit\nAT\n>miss\nA\n", 3000) + long + ">last\nT"
	want := append(slices.Repeat([]excerpt{{Selected: true, Text: ">hit\nAT\n"}}, 3000), excerpt{Selected: true, Text: long})
	s := q.scanner(t)
	for _, threads := range []int{1, 3} {
		for _, in := range wholeInputs(text, threads) {
			in.Format = FASTA
			got, err := findRecords.collect(s, in, selection{Limit: math.MaxInt64})
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
	}
}
