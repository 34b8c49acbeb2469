package fastx

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// collect calls read up to its first error, which it returns, and holds every
// call to the promises of Parse. It spoils each Batch after use, as its owner may.
func collect(t *testing.T, input string, read func([]byte, *Batch) (int, error), dstSize func() int) (parsed, string, error) {
	t.Helper()
	var (
		records     []Record
		joined, raw []byte
		batches     [2]Batch
		unfinished  int64
	)
	must := func(ok bool, promise string) {
		if !ok {
			require.Fail(t, promise, "input %.2000q", input)
		}
	}
	for call := 0; ; call++ {
		must(call < 1000+5*len(input), "calls make progress")
		b, dst := &batches[call%2], make([]byte, dstSize())
		n, err := read(dst, b)
		joined = append(joined, dst[:n]...)
		must(len(b.Records) <= batchRecords && len(b.names) <= batchNames+maxName, "a batch is small")
		must(b.RawStart == int64(len(raw)), "Raws are contiguous")
		raw = append(raw, b.Raw...)
		if last := len(records) - 1; last >= 0 && records[last].RawEnd == Open {
			must(len(b.Records) > 0, "the open record is carried over")
			was, is := records[last], b.Records[0]
			must(string(was.Name) == string(is.Name) && was.Start == is.Start && was.RawStart == is.RawStart &&
				(was.End == Open || was.End == is.End), "a carried record stays the same")
			records = records[:last]
		}
		for _, record := range b.Records {
			must(record.RawEnd == Open || record.End < int64(len(joined)), "RawEnd is set after the '\\n'")
			must(record.RawEnd == Open || record.RawEnd >= b.RawStart, "RawEnd is set at once")
			must(record.RawStart >= unfinished, "no record starts before what was called unfinished")
			record.Name = append([]byte{}, record.Name...)
			records = append(records, record)
		}
		must(unfinished <= b.Unfinished && b.Unfinished <= b.RawEnd(), "Unfinished goes forward")
		unfinished = b.Unfinished
		clear(b.names)
		clear(b.Records)
		if err != nil {
			n, again := read(dst, b)
			must(n == 0 && again == err, "an error is final")
			return parsed{string(joined), records, err != io.EOF}, string(raw), err
		}
	}
}

// readAll collects what a Reader makes of src.
func readAll(t *testing.T, src *source, format Format, opt Options, dstSize func() int) (parsed, error) {
	t.Helper()
	input := src.text
	r := NewReader(bufio.NewReaderSize(src, maxDetect), format, opt)
	got, raw, err := collect(t, input, func(dst []byte, b *Batch) (int, error) {
		reads := src.reads
		n, err := r.Read(dst, b)
		if src.reads > reads+1 {
			require.Fail(t, "a call waits at most once")
		}
		return n, err
	}, dstSize)
	require.True(t, raw == input || got.failed && strings.HasPrefix(input, raw), "Raw is the input %.2000q", input)
	return got, err
}

func parse(t *testing.T, input string, format Format, opt Options) (parsed, error) {
	src, _ := newSource(input, always(maxDetect))
	return readAll(t, src, format, opt, always(maxDetect))
}

func TestRead(t *testing.T) {
	for _, test := range []struct {
		name, input string
		format      Format
		opt         Options
		joined      string
		records     []Record
	}{
		{"empty", "", FASTA, Options{}, "", nil},
		{
			"saved on Windows", bom + "\r\n>s\tnote\r\nACgg \r\n\r\nTTAC", FASTA, Options{},
			"ACggTTAC\n", []Record{{[]byte("s"), 0, 8, 5, 27}},
		},
		{
			"two such files joined", bom + ">a\nAC\n" + bom + ">b\nG\n", FASTA, Options{},
			"AC\nG\n", []Record{{[]byte("a"), 0, 2, 3, 9}, {[]byte("b"), 3, 4, 12, 17}},
		},
		{
			"comments and empty records", ";old\n>e\n> s d \rAC\r;more\rGT\r>z", FASTA, Options{WholeHeader: true},
			"\nACGT\n\n", []Record{{[]byte("e"), 0, 0, 5, 8}, {[]byte("s d"), 1, 5, 8, 27}, {[]byte("z"), 6, 6, 27, 29}},
		},
		{
			"marks inside a line", ">s\nA#C;G+\n+T\n", FASTA, Options{},
			"A#C;G++T\n", []Record{{[]byte("s"), 0, 8, 0, 13}},
		},
		{
			"joined without a line end", ">a x->y\nAC>b\nG" + bom + ">c\nT", FASTA, Options{},
			"AC\nG\nT\n", []Record{{[]byte("a"), 0, 2, 0, 10}, {[]byte("b"), 3, 4, 10, 14}, {[]byte("c"), 5, 6, 17, 21}},
		},
		{
			"notes", "# a>b\n!\n>s\nAC\n#>\n", FASTA, Options{},
			"AC\n", []Record{{[]byte("s"), 0, 2, 8, 17}},
		},
		{
			"wrap", ">a\nACGTT\n>b\nCG\n", FASTA, Options{Wrap: 3},
			"ACGTTACG\nCGC\n", []Record{{[]byte("a"), 0, 5, 0, 9}, {[]byte("b"), 9, 11, 9, 15}},
		},
		{
			"wrapped and empty reads", "@a\nAC\nG\n+\n+I\n@\r\n\n@b\n\n+\n\n", FASTQ, Options{},
			"ACG\n\n", []Record{{[]byte("a"), 0, 3, 0, 16}, {[]byte("b"), 4, 4, 17, 24}},
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			got, _ := parse(t, test.input, test.format, test.opt)
			assert.Equal(t, parsed{joined: test.joined, records: test.records}, got)
		})
	}
}

func TestErrors(t *testing.T) {
	for _, test := range []struct {
		input           string
		format          Format
		joined, message string
	}{
		{"\r\n;c\r\rDear Sir", FASTA, "", "not FASTA: line 4 is no header"},
		{">s\nAC\n", FASTQ, "", "not FASTQ: line 1 is no header"},
		{"@r1\nAC\n+\nII\nII\n", FASTQ, "AC\n", "not FASTQ: the line after record r1 is no header"},
		{"#\n@r1\nAC\n+\nII\n##\n", FASTQ, "AC\n", "not FASTQ: the line after record r1 is no header"},
		{"@r1\nAC\n+\nIII\n", FASTQ, "AC\n", "record r1: quality and sequence differ in length"},
		{"@r1\nAC\n+\nI\n@r2\n", FASTQ, "AC\n", "record r1: quality and sequence differ in length"},
		{"@r1\nAC\n+\nII\n@r2\nGG\n+\nI", FASTQ, "AC\nGG\n", "record r2: cut short by the end of the input"},
		{"@r1\nAC", FASTQ, "AC", "record r1: cut short by the end of the input"},
		{"@\x1b[2J", FASTQ, "", `record \x1b[2J: cut short by the end of the input`},
		{"@", FASTQ, "", `record "": cut short by the end of the input`},
		{"@" + strings.Repeat("n", 500), FASTQ, "", "record " + strings.Repeat("n", shownName) + "...: cut short by the end of the input"},
		{">a\nA\n>" + strings.Repeat("n", maxName+1), FASTA, "A\n", "the name of the record at byte 5 is longer than the limit of 64 KiB"},
	} {
		for _, size := range []int{1, maxDetect} {
			src, _ := newSource(test.input, always(size+len(test.input)/100))
			got, err := readAll(t, src, test.format, Options{}, always(size))
			assert.EqualError(t, err, test.message)
			assert.Equal(t, test.joined, got.joined, test.message)
		}
	}
}

func TestSourceError(t *testing.T) {
	errDisk := errors.New("disk fault")
	for input, want := range map[string]struct{ joined, message string }{
		">a":             {"", "disk fault"},
		">a\nAC\n>b\nGT": {"ACA\nGT", "record b: disk fault"},
	} {
		got, err := readAll(t, &source{text: input, size: always(100), err: errDisk}, FASTA, Options{Wrap: 5}, always(100))
		assert.ErrorIs(t, err, errDisk)
		assert.EqualError(t, err, want.message)
		assert.Equal(t, want.joined, got.joined)
	}
}

func TestNothingSettledWaits(t *testing.T) {
	for _, test := range []struct {
		input       string
		format      Format
		joined      string
		end, rawEnd int64
	}{
		{">s ", FASTA, "", Open, Open},
		{">s\nAC", FASTA, "AC", Open, Open},
		{">s\nAC\n>", FASTA, "AC\n", 2, 6},
		{"@r\nAC\n+", FASTQ, "AC\n", 2, Open},
		{"@r\nAC\n+\nII\r", FASTQ, "AC\n", 2, Open},
		{"@r\nAC\n+\nII\n", FASTQ, "AC\n", 2, 11},
	} {
		src, in := newSource(test.input, always(100))
		var b Batch
		dst := make([]byte, 3)
		n, err := NewReader(in, test.format, Options{}).Read(dst, &b)
		require.NoError(t, err)
		assert.False(t, src.asked, test.input)
		assert.Equal(t, test.joined, string(dst[:n]))
		require.Len(t, b.Records, 1)
		assert.Equal(t, []int64{test.end, test.rawEnd}, []int64{b.Records[0].End, b.Records[0].RawEnd}, test.input)
	}
}

func TestLargeInputs(t *testing.T) {
	name := strings.Repeat("n", maxName)
	for _, test := range []struct {
		input  string
		format Format
	}{
		{">s " + strings.Repeat("d", 300_000) + "\nACGT\n", FASTA},
		{strings.Repeat(">"+name+"\nA\n", 3), FASTA},
		{strings.Repeat("@"+name+"\nA\n+\nI\n", 3), FASTQ},
		{strings.Repeat(">\n", 5*batchRecords), FASTA},
		{strings.Repeat("@r\rACGT\r+\rIIII\r", 5*batchRecords), FASTQ},
		{"@r\n" + strings.Repeat("A", 200_000) + "\n+\n" + strings.Repeat("@", 200_000), FASTQ},
	} {
		for _, opt := range []Options{{}, {Wrap: 100_000}, {Field: Header}} {
			got, err := parse(t, test.input, test.format, opt)
			require.Equal(t, io.EOF, err)
			assert.True(t, assert.ObjectsAreEqual(naiveParse(test.input, test.format, opt), got), "%.40q", test.input)
		}
	}
}

func checkReader(t *testing.T, rng *rand.Rand, input string, format Format) parsed {
	opt := Options{Wrap: pick(rng, 0, 0, 0, 0, 1, 5, 1000), Field: pick(rng, Sequence, Sequence, Name, Header)}
	opt.WholeHeader = opt.Field == Sequence && rng.IntN(4) == 0
	src, _ := newSource(input, randomSizes(rng))
	got, _ := readAll(t, src, format, opt, randomSizes(rng))
	require.Equal(t, naiveParse(input, format, opt), got, "%q %+v", input, opt)
	if format == FASTQ {
		require.Equal(t, got, parseSurveyed(t, rng, input, opt), "%q %+v", input, opt)
	}
	return got
}

func TestReaderAgreesWithNaive(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range rounds(2000) {
		format := pick(rng, FASTA, FASTQ)
		file := randomFile(rng, format)
		require.False(t, checkReader(t, rng, file, format).failed, "%q", file)
		checkReader(t, rng, damage(rng, file), format)
	}
}

// parseSurveyed parses FASTQ in blocks whose survey begins at a random place.
func parseSurveyed(t *testing.T, rng *rand.Rand, input string, opt Options) parsed {
	var p Parser
	p.Reset(FASTQ, opt)
	end := 0
	got, _, _ := collect(t, input, func(dst []byte, b *Batch) (int, error) {
		var follows error
		if end = min(end+rng.IntN(2000), len(input)); end == len(input) {
			follows = io.EOF
		}
		b.Survey([]byte(input[max(int(p.Offset())-rng.IntN(100), 0):end]), FASTQ, opt)
		return p.Parse(dst, []byte(input[p.Offset():end]), follows, b)
	}, always(pick(rng, 200, 4000)))
	return got
}

func TestShortcutAgreesWithNaive(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for range rounds(1500) {
		file, opt := randomReads(rng, pick(rng, 2, 2, 8, 8, 8, 8, 8, 8, 200)), Options{Field: pick(rng, Sequence, Name, Header)}
		if rng.IntN(4) > 0 {
			file = damage(rng, file)
		}
		src, _ := newSource(file, always(pick(rng, 500, maxDetect)))
		got, _ := readAll(t, src, FASTQ, opt, always(pick(rng, 200, 4000)))
		want := naiveParse(file, FASTQ, opt)
		require.Equal(t, want, got, "%q %+v", file, opt)
		require.Equal(t, want, parseSurveyed(t, rng, file, opt), "%q %+v", file, opt)
	}
}

func TestResetDoesNotAllocate(t *testing.T) {
	var (
		text strings.Reader
		r    Reader
		b    Batch
	)
	src, dst := bufio.NewReader(&text), make([]byte, 100)
	assert.Zero(t, testing.AllocsPerRun(5, func() {
		text.Reset("@a\nAC\n+\nII\n@b\nG\nG\n+\nII")
		src.Reset(&text)
		r.Reset(src, FASTQ, Options{})
		for err := error(nil); err == nil; {
			_, err = r.Read(dst, &b)
		}
	}))
}

func fuzzReader(f *testing.F, format Format) {
	seeds := rand.New(rand.NewPCG(3, 3))
	for seed := range uint64(8) {
		f.Add(randomFile(seeds, format), seed)
		f.Add(randomReads(seeds, 3), seed)
	}
	f.Fuzz(func(t *testing.T, input string, seed uint64) {
		checkReader(t, rand.New(rand.NewPCG(seed, 0)), input[:min(len(input), maxName)], format)
	})
}

func FuzzFASTA(f *testing.F) { fuzzReader(f, FASTA) }
func FuzzFASTQ(f *testing.F) { fuzzReader(f, FASTQ) }

// An endless repeats its text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

// A sample is a typical input.
type sample struct {
	name    string
	format  Format
	text    string
	records int
}

func samples() []sample {
	rng := rand.New(rand.NewPCG(4, 4))
	var genome, reads, short strings.Builder
	const count = 3000
	for i := range count {
		bases := randomText(rng, "ACGT", 150)
		quality := randomText(rng, "@+#:FI", len(bases))
		fmt.Fprintf(&reads, "@A00123:45:HXXXXDSXX:1:1101:%d:1000 1:N:0:ACGTACGT\n%s\n+\n%s\n", i, bases, quality)
		fmt.Fprintf(&short, "@r%d\n%s\n+\n%s\n", i, bases, quality)
	}
	genome.WriteString(">chr1 a genome\n")
	for line := range slices.Chunk([]byte(randomText(rng, "ACGT", 1<<20)), 80) {
		fmt.Fprintf(&genome, "%s\n", line)
	}
	return []sample{
		{"genome", FASTA, genome.String(), 1},
		{"reads", FASTQ, reads.String(), count},
		{"short names", FASTQ, short.String(), count},
		{"CR", FASTQ, strings.ReplaceAll(short.String(), "\n", "\r"), count},
		{"CRLF", FASTQ, strings.ReplaceAll(short.String(), "\n", "\r\n"), count},
	}
}

// pass returns a function that reads as many bytes as s has, each time it is called.
func (s sample) pass(tb testing.TB, opt Options) func() {
	r := NewReader(bufio.NewReaderSize(&endless{text: s.text}, maxDetect), s.format, opt)
	dst := make([]byte, maxDetect)
	var b Batch
	var goal int64
	return func() {
		for goal += int64(len(s.text)); b.RawStart < goal; {
			if _, err := r.Read(dst, &b); err != nil {
				tb.Fatal(err)
			}
		}
	}
}

func TestReadDoesNotAllocate(t *testing.T) {
	for _, s := range samples() {
		assert.Zero(t, testing.AllocsPerRun(5, s.pass(t, Options{Wrap: 20})), s.name)
	}
}

func BenchmarkRead(b *testing.B) {
	for _, s := range samples() {
		b.Run(s.name, func(b *testing.B) {
			pass := s.pass(b, Options{SkipNames: true})
			b.SetBytes(int64(len(s.text)))
			for b.Loop() {
				pass()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*s.records), "ns/record")
		})
	}
}
