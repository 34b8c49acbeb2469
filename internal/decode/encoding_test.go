package decode

import (
	"encoding/binary"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	little = Encoding{form: utf16LE}
	big    = Encoding{form: utf16BE}
)

func byteOrder(e Encoding) interface {
	binary.ByteOrder
	binary.AppendByteOrder
} {
	if e == big {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

func fromUnits(e Encoding, units []uint16) string {
	var data []byte
	for _, u := range units {
		data = byteOrder(e).AppendUint16(data, u)
	}
	return string(data)
}

func inUTF16(e Encoding, text string) string { return fromUnits(e, utf16.Encode([]rune(text))) }

// naiveDecode returns the characters of data, and the size of each in it.
func naiveDecode(e Encoding, data string) (text []rune, sizes []int) {
	if e.page != nil {
		for _, c := range []byte(data) {
			text, sizes = append(text, e.decodeByte(c)), append(sizes, 1)
		}
		return text, sizes
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = byteOrder(e).Uint16([]byte(data[2*i : 2*i+2]))
	}
	text = utf16.Decode(units)
	for _, c := range text {
		sizes = append(sizes, 2*utf16.RuneLen(c))
	}
	return text, sizes
}

func checkTranscoding(t *testing.T, rng *rand.Rand, e Encoding, data string) {
	want, sizes := naiveDecode(e, data)
	r := e.Reader(chopped(rng, data))
	got, err := drain(t, r, 1<<rng.IntN(12))
	require.NoError(t, r.Close())
	require.Equal(t, string(want), got, "%q", data)
	if len(data)%e.Unit() == 0 {
		require.NoError(t, err)
	} else {
		require.EqualError(t, err, "truncated UTF-16 text: its length is odd")
	}
	text, total := []byte(got), len(data)-len(data)%e.Unit()
	require.Equal(t, total, e.SourceLen(text))

	count, offset := rng.IntN(len(want)+1), 0
	for _, size := range sizes[:count] {
		offset += size
	}
	require.Equal(t, offset, e.SourceLen([]byte(string(want[:count]))), "%q", data)
	cut := rng.IntN(len(text) + 1)
	require.Equal(t, total, e.SourceLen(text[:cut])+e.SourceLen(text[cut:]), "%q at %d", data, cut)
}

func TestUTF16CutAnywhere(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	edges := []uint16{0, 0x7f, 0x80, 0xff, 0x100, 0x7ff, 0x800, 0x6100, 0xd7ff, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xe000, 0xfeff, 0xfffd, 0xffff}
	for round := 0; round < 40; round += stride() {
		var units []uint16
		for range 12 {
			units = append(units, utf16.Encode([]rune("plain text"[:rng.IntN(2)*rng.IntN(11)]))...)
			units = append(units, edges[rng.IntN(len(edges))], 0xd800+uint16(rng.IntN(0xa00)))
		}
		for _, e := range []Encoding{little, big} {
			data := fromUnits(e, units)
			for cut := range len(data) + 1 {
				checkTranscoding(t, rng, e, data[:cut])
			}
		}
	}
}

func TestLoneSurrogates(t *testing.T) {
	data := fromUnits(big, []uint16{0xfeff, 0xdc00, 0xdc00, 0xd83d, 'a', 0xd83d, 0xd83d, 0xde00, 0xd83d})
	text, err := drain(t, big.Reader(whole(data)), 100)
	assert.NoError(t, err)
	assert.Equal(t, "\uFEFF\uFFFD\uFFFD\uFFFDa\uFFFD😀\uFFFD", text)
}

func TestTranscodingFault(t *testing.T) {
	data := inUTF16(little, "a😀b")
	for cut, want := range []string{"", "", "a", "a", "a", "a", "a😀", "a😀", "a😀b"} {
		text, err := drain(t, little.Reader(whole(data[:cut]).then(errDisk)), 100)
		assert.Equal(t, errDisk, err)
		assert.Equal(t, want, text)
	}
}

func TestFullBuffers(t *testing.T) {
	windows1252, err := LookupEncoding("windows-1252")
	require.NoError(t, err)
	for _, test := range []struct {
		e    Encoding
		data string
	}{
		{windows1252, strings.Repeat("\x80", 2*transcodeSize+1)}, // grows the most
		{little, inUTF16(little, "a"+strings.Repeat("😀", transcodeSize))},
		{big, inUTF16(big, strings.Repeat("a", transcodeSize+3))},
	} {
		want, _ := naiveDecode(test.e, test.data)
		got, err := drain(t, test.e.Reader(whole(test.data)), 1<<20)
		assert.NoError(t, err)
		assert.True(t, string(want) == got)
	}
}

func TestEveryByteOfEveryEncoding(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	var data [256]byte
	for c := range data {
		data[c] = byte(c)
	}
	for _, known := range encodings {
		if !known.encoding.IsUTF8() {
			checkTranscoding(t, rng, known.encoding, string(data[:]))
		}
	}
}

func TestUTF8IsLeftAlone(t *testing.T) {
	var e Encoding
	text, err := drain(t, e.Reader(strings.NewReader("é\xff")), 100)
	assert.NoError(t, err)
	assert.Equal(t, "é\xff", text)
	assert.Equal(t, 3, e.SourceLen([]byte("é\xff")))
}

func TestLookupEncoding(t *testing.T) {
	for label, want := range map[string]member{
		"UTF-8": {"кот", "кот"}, "utf-16": {"a\x00", "a"}, "UTF_16BE": {"\x00a", "a"},
		"Windows-1251": {"\xea\xee\xf2", "кот"}, "1251": {"\xea", "к"}, "KOI8-R": {"\xcb\xcf\xd4", "кот"},
		"latin1": {"\x80\xe9", "\u0080é"}, "cp1252": {"\x80\x81", "€\uFFFD"}, "ISO-8859-15": {"\xa4", "€"},
		"IBM037": {"\x81", "a"}, "ibm866": {"\xaa", "к"},
		"KOI8-U": {"\xae\xbe\xa4\xbd", "╝╬єҐ"}, "latin2": {"\x80\x85\x9f\xa1", "\u0080\u0085\u009fĄ"},
		"ISO-8859-11": {"\x80\x85\xa1", "\u0080\u0085ก"}, "windows-874": {"\x80\x85\xa1", "€…ก"},
	} {
		e, err := LookupEncoding(label)
		require.NoError(t, err)
		text, err := io.ReadAll(e.Reader(whole(want.data)))
		assert.NoError(t, err)
		assert.Equal(t, want.text, string(text), label)
	}
	for _, known := range encodings {
		for label := range strings.FieldsSeq(known.labels) {
			e, err := LookupEncoding(label)
			assert.NoError(t, err)
			assert.True(t, e == known.encoding, label)
		}
	}
	for _, label := range append(strings.Fields(multiByteLabels), "Shift_JIS", "UTF-32") {
		_, err := LookupEncoding(label)
		assert.ErrorContains(t, err, "iconv", label)
	}
	for _, label := range []string{"", "cp", "0", "utf", "latin1 l1", "iso-8859-12"} {
		_, err := LookupEncoding(label)
		assert.ErrorContains(t, err, "unknown encoding", label)
	}
}

func TestEveryISO8859HasTheC1Controls(t *testing.T) {
	for _, known := range encodings {
		for c := byte(0x80); strings.HasPrefix(known.labels, "iso8859") && c <= 0x9f; c++ {
			assert.Equal(t, rune(c), known.encoding.decodeByte(c), known.labels)
		}
	}
}

func TestDetectEncoding(t *testing.T) {
	given, err := LookupEncoding("koi8-r")
	require.NoError(t, err)
	for data, test := range map[string]struct {
		want  Encoding
		waits bool
	}{
		"\xef\xbb\xbf": {Encoding{}, false}, "\xff\xfe": {little, false}, "\xfe\xff": {big, false},
		"a": {given, false}, "\xff\xff": {given, false}, "\xef\xbbx": {given, false},
		"": {given, true}, "\xff": {given, true}, "\xef\xbb": {given, true},
	} {
		src := whole(data)
		in := NewReader(src, 16)
		assert.True(t, test.want == DetectEncoding(in, given), "%q", data)
		assert.Equal(t, test.waits, src.ended, "%q", data)
		unread, err := io.ReadAll(in)
		assert.NoError(t, err)
		assert.Equal(t, data, string(unread))
	}
}

func TestLooksLikeUTF16(t *testing.T) {
	for _, text := range []string{"ab", lines, "кот и дом\r\n", "γάτα και σπίτι", "\x1b[31mred\x1b[0m\n", "done 😀 at last", lines + "\x00"} {
		for _, e := range []Encoding{little, big} {
			assert.True(t, LooksLikeUTF16([]byte(inUTF16(e, text))), "%.30q", text)
			assert.True(t, LooksLikeUTF16([]byte(inUTF16(e, text)+"x")), "%.30q", text)
		}
		assert.False(t, LooksLikeUTF16([]byte(text)), "%.30q", text)
	}
	for _, other := range []string{
		"", "a", "a\nb\nc\n", "1\t2\t3\n", "one\x00two\x00three\x00", "中文和汉语\n", strings.Repeat("\x00", 100),
		strings.Repeat("a\x00\x00\x00", 50), stored(t, "lines.gz"), stored(t, "blocks.xz"),
	} {
		assert.False(t, LooksLikeUTF16([]byte(other)), "%.30q", other)
	}
}

func FuzzTranscode(f *testing.F) {
	f.Add(inUTF16(little, "\uFEFFplain text, é, 中 and 😀"), uint64(0))
	f.Add("\xd8\x00\xd8\x00\xdc\x00\xdc\x00\x00", uint64(1))
	f.Fuzz(func(t *testing.T, data string, seed uint64) {
		rng := rand.New(rand.NewPCG(seed, 0))
		checkTranscoding(t, rng, little, data)
		checkTranscoding(t, rng, big, data)
		if e := encodings[rng.IntN(len(encodings))].encoding; !e.IsUTF8() {
			checkTranscoding(t, rng, e, data)
		}
	})
}
