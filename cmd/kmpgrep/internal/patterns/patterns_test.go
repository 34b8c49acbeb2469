package patterns

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/kmpgrep/kmpgrep/stream"
)

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// An entry is all that a List tells of a pattern.
type entry struct {
	text, name, origin string
	named              bool
}

func entries(l *List) (all []entry) {
	for i := range l.Len() {
		all = append(all, entry{l.Text(i), l.Name(i), l.Origin(i), l.Named(i)})
	}
	return all
}

func encode(t *testing.T, e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return encoded
}

func compress(t *testing.T, text string) string {
	var archive bytes.Buffer
	w := gzip.NewWriter(&archive)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return archive.String()
}

func withEncoding(label string) Options { return Options{Encoding: label} }

func read(t testing.TB, l *List, r io.Reader, path string, opt Options) error {
	var in stream.Input
	defer in.Close()
	require.NoError(t, in.Reset(t.Context(), r, stream.InputOptions{Format: stream.Text, MaxMemory: opt.MaxMemory, Threads: 1}))
	return l.Read(&in, path, opt)
}

// A choppy gives its text in reads of random sizes.
type choppy struct {
	text  string
	rng   *rand.Rand
	limit int
}

func chop(rng *rand.Rand, text string) io.Reader {
	return &choppy{text, rng, 1 << rng.IntN(18)}
}

func (c *choppy) Read(p []byte) (int, error) {
	if c.text == "" {
		return 0, io.EOF
	}
	n := copy(p[:min(len(p), 1+c.rng.IntN(c.limit))], c.text)
	c.text = c.text[n:]
	return n, nil
}

// An endless repeats its text for ever.
type endless struct {
	text string
	at   int
}

func repeat(text string) io.Reader {
	return &endless{text: strings.Repeat(text, 1+bufferSize/len(text))}
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestSourcesInOrder(t *testing.T) {
	var l List
	require.NoError(t, l.Add("two\nlines"))
	require.NoError(t, read(t, &l, strings.NewReader("a\r\n \t\r\n b \rc"), "list.txt", Options{}))
	require.NoError(t, read(t, &l, strings.NewReader(""), "empty", Options{}))
	require.NoError(t, l.Add("x"))
	require.NoError(t, read(t, &l, strings.NewReader("> fwd one \nAC\nG g\n>\nTT"), "primers", Options{}))
	require.NoError(t, l.Add("y"))
	assert.Equal(t, []entry{
		{"two\nlines", "two\nlines", "", false},
		{"a", "a", "list.txt: line 1", false},
		{" b ", " b ", "list.txt: line 3", false},
		{"c", "c", "list.txt: line 4", false},
		{"x", "x", "", false},
		{"ACGg", "fwd one", "primers: record fwd one", true},
		{"TT", "TT", `primers: record ""`, true},
		{"y", "y", "", false},
	}, entries(&l))
}

func TestWhatIsFASTA(t *testing.T) {
	for _, test := range []struct {
		list, path string
		sequences  bool
		want       []string
	}{
		{">p\nmklv\n", "list", false, []string{">p", "mklv"}},
		{">p\nmklv\n", "list.faa", false, []string{"mklv"}},
		{">p\nmklv\n", "list", true, []string{"mklv"}},
		{"ACGT\n", "list.fa", true, []string{"ACGT"}},
		{"@r\nACGT\n", "list", true, []string{"@r", "ACGT"}},
	} {
		var l List
		require.NoError(t, read(t, &l, strings.NewReader(test.list), test.path, Options{Sequences: test.sequences}))
		assert.Equal(t, test.want, slices.Collect(l.All), "%+v", test)
	}
}

func TestForms(t *testing.T) {
	const list = ">a one\r\nACGTACGT\n\n @b/1\ttwo\n> c\n@@d\n"
	for form, want := range map[Form][]string{
		Names: {"a", "ACGTACGT", "b/1", "c", "@d"},
		Lines: {">a one", "ACGTACGT", " @b/1\ttwo", "> c", "@@d"},
	} {
		var l List
		require.NoError(t, read(t, &l, strings.NewReader(list), "list.fa", Options{Form: form, Sequences: true}))
		assert.Equal(t, want, slices.Collect(l.All))
		assert.Equal(t, "list.fa: line 4", l.Origin(2))
	}
}

func TestMagicNumbersCanBePatterns(t *testing.T) {
	var l List
	require.NoError(t, read(t, &l, strings.NewReader(zipMagic+"\n%PDF\n"), "list", Options{}))
	assert.Equal(t, []string{zipMagic, "%PDF"}, slices.Collect(l.All))
}

func TestEncodings(t *testing.T) {
	const russian, chinese = "кот\r\nдом\r\n", "中文\n汉语\n"
	long := strings.Repeat("aкот\n", bufferSize/3)
	ascii := strings.Repeat("cat\n", bufferSize)
	rng := rand.New(rand.NewPCG(1, 1))
	for name, test := range map[string]struct{ list, label, want string }{
		"BOM":                    {bom + russian, "utf-8", russian},
		"UTF-16 with a BOM":      {encode(t, utf16BE, bom+russian), "koi8-r", russian},
		"UTF-16 as named":        {encode(t, utf16LE, russian), "utf-16le", russian},
		"ASCII in UTF-16":        {encode(t, utf16BE, "ab"), "utf-16be", "ab"},
		"ideographs in UTF-16":   {encode(t, utf16LE, chinese), "utf-16le", chinese},
		"compressed UTF-16":      {compress(t, encode(t, utf16LE, bom+">s\r\nACGT")), "utf-8", "ACGT"},
		"UTF-8 despite UTF-16":   {long, "utf-16le", long},
		"UTF-8 despite a page":   {long, "windows-1251", long},
		"code page":              {encode(t, charmap.KOI8R, russian), "koi8-r", russian},
		"code page, shown late":  {ascii + encode(t, charmap.KOI8R, russian), "koi8-r", ascii + russian},
		"code page, all or none": {"é\n\xe9\n", "latin1", "Ã©\né\n"},
		"EBCDIC":                 {encode(t, charmap.CodePage037, "cat\ndog\n"), "cp37", "cat\ndog\n"},
		"bytes":                  {"caf\xe9\na\x00b\xff\n", "utf-8", "caf\xe9\na\x00b\xff"},
	} {
		var l List
		require.NoError(t, read(t, &l, chop(rng, test.list), "list", withEncoding(test.label)), name)
		assert.True(t, assert.ObjectsAreEqual(strings.Fields(test.want), slices.Collect(l.All)), name)
	}
}

func TestRefusals(t *testing.T) {
	text := func(s string) io.Reader { return strings.NewReader(s) }
	archive := compress(t, "one\ntwo\n")
	for _, test := range []struct {
		list io.Reader
		opt  Options
		want string
	}{
		{text(encode(t, utf16LE, "cat\n")), Options{}, "--encoding utf-16le"},
		{text(encode(t, utf16LE, "cat\n")), withEncoding("utf-16be"), "byte order"},
		{text(encode(t, utf16LE, "cat\n")), withEncoding("latin1"), "--encoding utf-16le"},
		{text("caf\xe9\n"), withEncoding("utf-16le"), "--encoding"},
		{text(archive[:len(archive)-3]), Options{}, "gzip"},
		{text("\xff\xfe\x00\x00a\x00\x00\x00"), Options{}, "UTF-32"},
		{text("\x00\x00\xfe\xff\x00\x00\x00a"), Options{}, "UTF-32"},
		{text(archive[:5]), Options{}, "gzip"},
		{text(">a\nACGT\n>b c\n>d\nAC\n"), Options{}, "record b c: empty pattern"},
		{text("PK\x03\x04\x14\x00\x06\x00"), Options{}, "save it as CSV"},
		{text("PK\x03\x04\n\x00\x00\x00"), Options{}, "save it as CSV"},
		{text(oleMagic + "\x00"), Options{}, "save it as CSV"},
		{text("@a\n\n@\n"), Options{Form: Names}, "line 3: empty pattern"},
		{text(">a\nACGT\n>b"), Options{}, "record b: empty pattern"},
		{io.MultiReader(text("a\n\n"), repeat("\x00")), Options{}, "line 3: a pattern is longer than the limit of 16 MiB"},
		{io.MultiReader(text(">a\n"), repeat("ACGT\n")), Options{Sequences: true}, "record a: a pattern is longer than the limit of 16 MiB"},
		{text(strings.Repeat("abcdefg\n", 1<<20)), Options{MaxMemory: 1 << 20}, "at least 8.1 MiB: raise --max-memory"},
		{repeat("word\n"), Options{MaxMemory: 1 << 20}, "--max-memory"},
		{repeat("x"), Options{MaxMemory: 1 << 20}, "--max-memory"},
		{repeat(">a\nACGT\n"), Options{MaxMemory: 1 << 20}, "--max-memory"},
		{repeat("word\n"), Options{MaxMemory: 1 << 20, Encoding: "latin1"}, "--max-memory"},
	} {
		var l List
		assert.ErrorContains(t, read(t, &l, test.list, "list", test.opt), test.want)
		assert.Equal(t, List{}, l, "a failed Read changes nothing")
	}
}

func TestPatternLimit(t *testing.T) {
	longest := strings.Repeat("x", maxPattern)
	var l List
	assert.NoError(t, l.Add(longest))
	assert.NoError(t, read(t, &l, strings.NewReader(longest+"\r\n"), "list", Options{}))
	assert.Equal(t, errMaxPattern, l.Add(longest+"x"))
	assert.ErrorIs(t, read(t, &l, strings.NewReader(longest+"x\n"), "list", Options{}), errMaxPattern)
	assert.Equal(t, errEmpty, l.Add(""))
	assert.Len(t, slices.Collect(l.All), 2)
}

func TestFilesShareOneLimit(t *testing.T) {
	for _, list := range []string{"ACGT\n\n\n\n", ">a\nACGT\n"} {
		l := List{consumed: maxFiles - 2*int64(len(list))}
		require.NoError(t, read(t, &l, strings.NewReader(list), "1", Options{}))
		require.NoError(t, read(t, &l, strings.NewReader(list), "2", Options{}))
		assert.ErrorContains(t, read(t, &l, strings.NewReader(list), "3", Options{}), "256 MiB")
	}
	for _, filler := range []string{"\n", bom, ">a\nACGT\n;comment\n"} {
		for _, label := range []string{"utf-8", "latin1"} {
			l := List{consumed: maxFiles - 1<<20}
			assert.Equal(t, errMaxFiles, read(t, &l, repeat(filler), "endless", withEncoding(label)), "%q", filler)
		}
	}
}

func numbered(format string, count int) string {
	var list strings.Builder
	for i := range count {
		fmt.Fprintf(&list, format, i)
	}
	return list.String()
}

func TestLittleGarbage(t *testing.T) {
	for _, test := range []struct {
		list  string
		slack int64
	}{
		{"one\ntwo\n", 5 * bufferSize},
		{numbered("word%06d\n", 100_000), 7 * bufferSize},
		{numbered(">p%d\nACGTACGTACGTACGTACGTACGT\n", 100_000), 9 * bufferSize},
		{numbered(">p%d\n"+strings.Repeat("A", 70_000)+"\n", 50), 19 * bufferSize},
	} {
		var l List
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		require.NoError(t, read(t, &l, strings.NewReader(test.list), "list", Options{}))
		runtime.ReadMemStats(&after)
		allocated := int64(after.TotalAlloc - before.TotalAlloc)
		assert.LessOrEqual(t, l.Size(), allocated)
		assert.Less(t, allocated, l.Size()+test.slack, "%.20q", test.list)
	}
}

var lineEnd = regexp.MustCompile(`\r\n|\r|\n`)

// naiveRead is List.Read for plain text that is in memory.
func naiveRead(list string, fasta bool) (all []entry) {
	for i, line := range lineEnd.Split(strings.TrimLeft(list, bom), -1) {
		switch header, isHeader := strings.CutPrefix(line, ">"); {
		case strings.Trim(line, " \t") == "":
		case !fasta:
			all = append(all, entry{line, line, fmt.Sprintf("list: line %d", i+1), false})
		case isHeader:
			name := strings.TrimSpace(header)
			all = append(all, entry{"", name, "list: record " + name, true})
		default:
			all[len(all)-1].text += strings.ReplaceAll(line, " ", "")
		}
	}
	return all
}

func TestReadAgreesWithNaive(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	rounds := 400
	if testing.Short() {
		rounds = 40
	}
	for round := range rounds {
		fasta := round%2 == 0
		list := pick("", bom)
		for i := range rng.IntN(30) {
			if fasta && (i == 0 || rng.IntN(2) == 0) {
				list += fmt.Sprintf(">%sp%d%s%s", pick("", " "), i, pick("", " é "), pick("\n", "\r\n", "\r"))
			}
			list += pick("", " ") + strings.Repeat(pick("A", "cg", "T N"), 1+rng.IntN(1<<rng.IntN(14)))
			list += pick("\n", "\r\n", "\r", "\r\r\n", "\n \t\n")
		}
		list += pick("", " ")
		var l List
		require.NoError(t, read(t, &l, chop(rng, list), "list", Options{Sequences: true}))
		require.Equal(t, naiveRead(list, fasta), entries(&l))
	}
}

func FuzzRead(f *testing.F) {
	f.Add(bom+"a\r\n \n b\rc", uint64(1))
	f.Add(">a x\nAC\nGT\n>b\nTT", uint64(2))
	f.Add("\xff\xfea\x00\n\x00", uint64(3))
	f.Fuzz(func(t *testing.T, list string, seed uint64) {
		rng := rand.New(rand.NewPCG(seed, 0))
		opt := withEncoding([]string{"utf-8", "utf-8", "latin1", "utf-16le"}[rng.IntN(4)])
		opt.MaxMemory = 16 << 20
		var whole, chopped List
		err := read(t, &whole, strings.NewReader(list), "list", opt)
		require.Equal(t, err == nil, read(t, &chopped, chop(rng, list), "list", opt) == nil)
		require.Equal(t, entries(&whole), entries(&chopped))
		require.NotContains(t, slices.Collect(whole.All), "")

		// No magic number or byte order mark begins with a digit.
		var plain List
		if err := read(t, &plain, chop(rng, "0"+list), "list", Options{}); err != errUTF16 {
			require.NoError(t, err)
			require.Equal(t, naiveRead("0"+list, false), entries(&plain))
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, bench := range []struct{ name, list string }{
		{"2 words", "one\ntwo\n"},
		{"100000 words", numbered("word%06d\n", 100_000)},
		{"1000000 words", numbered("word%06d\n", 1_000_000)},
		{"100000 primers", numbered(">p%d\nACGTACGTACGTACGTACGTACGT\n", 100_000)},
	} {
		b.Run(bench.name, func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(int64(len(bench.list)))
			for b.Loop() {
				var l List
				require.NoError(b, read(b, &l, strings.NewReader(bench.list), "list", Options{}))
			}
		})
	}
}
