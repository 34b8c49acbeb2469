package stream

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/encode"
)

// A read is a record, in the parts that a search can look at.
type read struct{ name, header, bases, written string }

// A layout is a way to write reads.
type layout struct {
	format  Format
	lineEnd string
	width   int
}

func (d dice) layout() layout {
	return layout{pick(d, FASTA, FASTQ, FASTQ), pick(d, "\n", "\n", "\r\n"), pick(d, 5, 1000, 1000)}
}

func (d dice) read(l layout, name string) read {
	wrap := func(s string) (lines string) {
		for line := range slices.Chunk([]byte(s), l.width) {
			lines += string(line) + l.lineEnd
		}
		return cmp.Or(lines, l.lineEnd)
	}
	r := read{name: name, header: name + pick(d, "", " x>y", "\tr1 AC"), bases: d.text([]string{"A", "C", "G"}, d.IntN(pick(d, 3, 12, 50)))}
	if l.format == FASTA {
		r.written = ">" + r.header + l.lineEnd + wrap(r.bases)
	} else {
		quality := d.text([]string{"A", "C", "@", "+"}, len(r.bases))
		r.written = "@" + r.header + l.lineEnd + wrap(r.bases) + "+" + l.lineEnd + wrap(quality)
	}
	return r
}

// groups returns reads in groups of one or two, and the files that hold them.
func (d dice) groups(l layout, count, size, files int) (groups [][]read, texts []string) {
	texts = make([]string, files)
	suffixes := pick(d, []string{"", ""}, []string{"/1", "/2"}, []string{".1", ".2"})
	for i := range count {
		var group []read
		for mate := range size {
			group = append(group, d.read(l, fmt.Sprint("r", i, suffixes[mate])))
			texts[mate%files] += group[mate].written
		}
		groups = append(groups, group)
	}
	return groups, texts
}

// A filter is a search for reads.
type filter struct {
	patterns []string
	Options
}

func (d dice) filter() filter {
	f := filter{Options: Options{
		In: pick(d, InSequence, InSequence, InName, InHeader), Invert: d.oneIn(3), Spans: d.oneIn(2),
		Threads: pick(d, 1, 1+d.IntN(5)), blockSize: d.blockSize(),
	}}
	f.patterns = [][]string{
		InSequence: {"AC", "CAG", "GGGG"}, InName: {"r1", "r2/2", "r3", "r"}, InHeader: {"r1", "AC", "2 x"},
	}[f.In]
	return f
}

func (f *filter) scanner(t testing.TB) *Scanner {
	set, err := automaton.Compile(f.patterns, []automaton.Options{
		InSequence: {Kind: automaton.Sequence},
		InName:     {WithinLine: true, Boundary: automaton.WholeLine},
		InHeader:   {WithinLine: true},
	}[f.In])
	require.NoError(t, err)
	return NewScanner(set, f.Options)
}

// find returns which patterns a read holds, and the text that they cover.
func (f *filter) find(r read) (held []int, covered string) {
	field := []string{InSequence: r.bases, InName: r.name, InHeader: r.header}[f.In]
	marks := make([]bool, len(field))
	for i, p := range f.patterns {
		for at := range len(field) {
			rest, found := strings.CutPrefix(field[at:], p)
			if found && (f.In != InName || at == 0 && slices.Contains([]string{"", "/1", "/2"}, rest)) {
				held = append(held, i)
				copy(marks[at:], slices.Repeat([]bool{true}, len(p)))
			}
		}
	}
	for i, marked := range marks {
		if marked {
			covered += field[i : i+1]
		}
	}
	return held, covered
}

// A filtered is all that a search for reads gives.
type filtered struct {
	groups, covered []string
	tally           [4]int
}

func (f *filter) want(groups [][]read) (want filtered) {
	for _, group := range groups {
		var held []int
		var written, covered string
		for _, r := range group {
			some, text := f.find(r)
			held, written, covered = append(held, some...), written+r.written, covered+text+"|"
		}
		if (held != nil) == f.Invert {
			continue
		}
		if want.groups = append(want.groups, written); f.Spans {
			want.covered = append(want.covered, covered)
		}
		slices.Sort(held)
		for _, pattern := range slices.Compact(held) {
			want.tally[pattern]++
		}
	}
	return want
}

// search adds to got what f selects in one or two inputs.
func (f filter) search(t testing.TB, got *filtered, format Format, paired bool, sources ...io.Reader) error {
	var inputs [2]*Input
	for i, r := range sources {
		inputs[i] = new(Input)
		require.NoError(t, inputs[i].Reset(t.Context(), r, InputOptions{Format: format}))
		defer inputs[i].Close()
	}
	visit := func(group ...*Excerpt) bool {
		var written, covered string
		for _, e := range group {
			var text string
			e.Each(func(piece []byte) bool { text += string(piece); return true })
			for _, span := range e.Spans {
				covered += text[span.Start:span.End]
			}
			written, covered = written+text, covered+"|"
		}
		if got.groups = append(got.groups, written); f.Spans {
			got.covered = append(got.covered, covered)
		}
		return true
	}
	f.EachPattern = func(pattern int) { got.tally[pattern]++ }
	before := len(got.groups)
	var selected int64
	var err error
	if paired {
		selected, err = f.scanner(t).Pairs(inputs[0], inputs[1], func(first, second *Excerpt) bool { return visit(first, second) })
	} else {
		selected, err = f.scanner(t).Records(inputs[0], func(e *Excerpt) bool { return visit(e) })
	}
	require.EqualValues(t, len(got.groups)-before, selected)
	return err
}

// source returns a text as a file or as a stream.
func (d dice) source(text string) io.Reader {
	if d.oneIn(2) {
		return strings.NewReader(text)
	}
	return &choppyReader{newDice(d.Uint64()), text, pick(d, 2, 7, 100, 1<<20), io.EOF}
}

func TestFilterReads(t *testing.T) {
	trials(t, 600, func(d dice) {
		f, l, size := d.filter(), d.layout(), 1+d.IntN(2)
		groups, texts := d.groups(l, d.IntN(12), size, 1+d.IntN(size))
		var sources []io.Reader
		for _, text := range texts {
			sources = append(sources, d.source(text))
		}
		var got filtered
		require.NoError(t, f.search(t, &got, l.format, size == 2, sources...), "%+v %q", f, texts)
		require.Equal(t, f.want(groups), got, "%+v %q", f, texts)
	})
}

func TestFaultNeverSplitsAPair(t *testing.T) {
	trials(t, 12, func(d dice) {
		f, l := d.filter(), d.layout()
		groups, texts := d.groups(l, 3, 2, 1+d.IntN(2))
		whole := f.want(groups).groups
		for broken, text := range texts {
			for at := range len(text) + 1 {
				sources := []io.Reader{d.source(texts[0]), d.source(texts[len(texts)-1])}[:len(texts)]
				sources[broken] = io.MultiReader(strings.NewReader(text[:at]), iotest.ErrReader(errBroken))
				var got filtered
				err := f.search(t, &got, l.format, true, sources...)
				require.ErrorIs(t, err, errBroken, "%q at %d", texts, at)
				_, inSecond := err.(*MateError)
				require.Equal(t, broken == 1, inSecond)
				require.True(t, slices.Equal(whole[:len(got.groups)], got.groups), "%q at %d: %q", texts, at, got.groups)
			}
		}
	})
}

func TestTruncatedMatesGiveWholePairs(t *testing.T) {
	unended := strings.NewReplacer("\r", "", "\n", "")
	trials(t, 6, func(d dice) {
		f, l := d.filter(), d.layout()
		l.format = FASTQ // FASTA that is cut is still FASTA
		groups, texts := d.groups(l, 3, 2, 2)
		whole := f.want(groups).groups
		for broken, text := range texts {
			for at := range len(strings.TrimRight(text, "+ \r\n")) {
				sources := []io.Reader{d.source(texts[0]), d.source(texts[1])}
				sources[broken] = d.source(text[:at])
				var got filtered
				require.Error(t, f.search(t, &got, FASTQ, true, sources...), "%q at %d", texts, at)
				for i, pair := range got.groups { // the last may lack only line ends
					require.Equal(t, unended.Replace(whole[i]), unended.Replace(pair), "%q at %d", texts, at)
				}
			}
		}
	})
}

func TestPairsOutOfStep(t *testing.T) {
	const a, b, c = "@a\nAC\n+\nII\n", "@b\nAC\n+\nII\n", "@c\nAC\n+\nII\n"
	for _, test := range []struct {
		texts   []string
		message string
	}{
		{[]string{a + b, a + c}, "records b and c are not mates"},
		{[]string{a + b, a}, "record b has no mate"},
		{[]string{a, a + c}, "second input: record c has no mate"},
		{[]string{a + a + b}, "record b has no mate"},
		{[]string{a + b, a + b[:9]}, "second input: record b: cut short by the end of the input"},
		{[]string{a + b[:9], a + b}, "record b: cut short by the end of the input"},
	} {
		var sources []io.Reader
		for _, text := range test.texts {
			sources = append(sources, strings.NewReader(text))
		}
		var got filtered
		assert.EqualError(t, filter{patterns: []string{"AC"}}.search(t, &got, Auto, true, sources...), test.message)
		assert.Equal(t, []string{a + a}, got.groups, test.message)
	}
}

func TestLongPairsFromOneWriter(t *testing.T) {
	long := "@long\n" + strings.Repeat("A", 700_000) + "C\n+\n" + strings.Repeat("I", 700_001) + "\n"
	const short = "@short\nGG\n+\nII\n"
	var inputs [2]Input
	var pipes [2]*io.PipeWriter
	for i := range inputs {
		var r io.Reader
		r, pipes[i] = io.Pipe()
		require.NoError(t, inputs[i].Reset(t.Context(), r, InputOptions{ReadAhead: true}))
		defer inputs[i].Close()
	}
	go func() { // the second runs ahead by nearly all that is allowed
		for _, i := range []int{1, 0} {
			_, _ = io.WriteString(pipes[i], strings.Repeat(short, 60_000))
		}
		for _, pipe := range pipes {
			_, _ = io.WriteString(pipe, long)
			_ = pipe.Close()
		}
	}()
	var got strings.Builder
	write := func(piece []byte) bool { got.Write(piece); return true }
	_, err := (&filter{patterns: []string{"AC"}}).scanner(t).Pairs(&inputs[0], &inputs[1], func(first, second *Excerpt) bool {
		first.Each(write)
		second.Each(write)
		return true
	})
	require.NoError(t, err)
	assert.True(t, got.String() == long+long)
}

func TestSpansOfACircle(t *testing.T) {
	f := filter{[]string{"ACG", "CGT"}, Options{Circular: true, Spans: true}}
	var got filtered
	require.NoError(t, f.search(t, &got, FASTA, false, strings.NewReader(">p\nGT\nCCA\nC\n")))
	assert.Equal(t, []string{"GTAC|"}, got.covered)
}

// bgzf returns a text in blocks of random sizes.
func (d dice) bgzf(t *testing.T, text string) string {
	var stored bytes.Buffer
	w := encode.NewWriter(&stored, "reads.gz", 1)
	for block := range slices.Chunk([]byte(text), 1+len(text)/(1+d.IntN(8))) {
		_, err := w.Write(block)
		require.NoError(t, cmp.Or(err, w.Flush()))
	}
	require.NoError(t, w.Close())
	return stored.String()
}

// searchShards returns what the parts give together, and their first error.
func (f filter) searchShards(t *testing.T, shards int, format Format, paired bool, texts ...string) (got filtered, err error) {
	for f.Shard, f.Shards = 1, shards; f.Shard <= shards; f.Shard++ {
		var sources []io.Reader
		for _, text := range texts {
			sources = append(sources, strings.NewReader(text))
		}
		err = cmp.Or(err, f.search(t, &got, format, paired, sources...))
	}
	return got, err
}

func TestShardsOfReadsAddUp(t *testing.T) {
	trials(t, 150, func(d dice) {
		f, l, size := d.filter(), d.layout(), pick(d, 1, 1, 2)
		groups, texts := d.groups(l, 1+d.IntN(12), size, 1+d.IntN(size))
		stored := slices.Clone(texts)
		for i := range stored {
			if d.oneIn(2) {
				stored[i] = d.bgzf(t, texts[i])
			}
		}
		got, err := f.searchShards(t, 1+d.IntN(7), l.format, size == 2, stored...)
		require.NoError(t, err, "%+v %q", f, texts)
		require.Equal(t, f.want(groups), got, "%+v %q", f, texts)
	})
}

func TestShardsLookBackAlongALine(t *testing.T) {
	d := newDice(1)
	long := d.text([]string{"A", "C", "G", "T"}, 12*firstLookBack)
	records := []string{">a " + long[:3*firstLookBack] + " x>y\nAC\n", ">b\n" + long, ">c\nAC\n"}
	text := strings.Join(records, "")
	for _, stored := range []string{text, d.bgzf(t, text)} {
		got, err := filter{patterns: []string{"AC"}}.searchShards(t, 6, FASTA, false, stored)
		require.NoError(t, err)
		assert.True(t, slices.Equal(records, got.groups))
	}
}

func TestShardThatIsMisledFails(t *testing.T) {
	start := strings.Repeat("@r\nGG\n+\nII\n", 7000)
	wrapped := "@w\n" + strings.Repeat("G", len(start)/2) + "\n+\n" + strings.Repeat("I", len(start)/2-6) + "\n@I\nI\n+I\nI\n"
	_, err := filter{patterns: []string{"AC"}}.searchShards(t, 2, FASTQ, false, start+wrapped)
	assert.ErrorIs(t, err, errSeam)
}
