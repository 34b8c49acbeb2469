package decode

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
)

// The labels are listed here because x/text's own indexes link in the large
// tables of the multi-byte encodings. They are in the form that plainLabel gives.
var encodings = []struct {
	labels   string
	encoding Encoding
}{
	{"utf8 utf8sig utf8bom ascii usascii cp65001", Encoding{form: utf8Form}},
	{"utf16le utf16 ucs2 ucs2le cp1200", Encoding{form: utf16LE}},
	{"utf16be ucs2be cp1201", Encoding{form: utf16BE}},
	{"iso88591 latin1 l1 cp819", Encoding{iso8859, charmap.ISO8859_1}},
	{"iso88592 latin2 l2", Encoding{iso8859, charmap.ISO8859_2}},
	{"iso88593 latin3 l3", Encoding{iso8859, charmap.ISO8859_3}},
	{"iso88594 latin4 l4", Encoding{iso8859, charmap.ISO8859_4}},
	{"iso88595 cyrillic", Encoding{iso8859, charmap.ISO8859_5}},
	{"iso88596 iso88596e iso88596i arabic", Encoding{iso8859, charmap.ISO8859_6}},
	{"iso88597 greek", Encoding{iso8859, charmap.ISO8859_7}},
	{"iso88598 iso88598e iso88598i hebrew", Encoding{iso8859, charmap.ISO8859_8}},
	{"iso88599 latin5 l5", Encoding{iso8859, charmap.ISO8859_9}},
	{"iso885910 latin6 l6", Encoding{iso8859, charmap.ISO8859_10}},
	{"iso885911", Encoding{iso8859, charmap.Windows874}}, // which adds only to the C1 range
	{"iso885913 latin7 l7", Encoding{iso8859, charmap.ISO8859_13}},
	{"iso885914 latin8 l8", Encoding{iso8859, charmap.ISO8859_14}},
	{"iso885915 latin9 l9", Encoding{iso8859, charmap.ISO8859_15}},
	{"iso885916 latin10 l10", Encoding{iso8859, charmap.ISO8859_16}},
	{"koi8r koi8", Encoding{singleByte, charmap.KOI8R}},
	{"koi8u", Encoding{singleByte, charmap.KOI8U}},
	{"macintosh mac macroman xmacroman", Encoding{singleByte, charmap.Macintosh}},
	{"maccyrillic xmaccyrillic macintoshcyrillic", Encoding{singleByte, charmap.MacintoshCyrillic}},
	{"cp874 tis620", Encoding{singleByte, charmap.Windows874}},
	{"cp1250", Encoding{singleByte, charmap.Windows1250}},
	{"cp1251", Encoding{singleByte, charmap.Windows1251}},
	{"cp1252", Encoding{singleByte, charmap.Windows1252}},
	{"cp1253", Encoding{singleByte, charmap.Windows1253}},
	{"cp1254", Encoding{singleByte, charmap.Windows1254}},
	{"cp1255", Encoding{singleByte, charmap.Windows1255}},
	{"cp1256", Encoding{singleByte, charmap.Windows1256}},
	{"cp1257", Encoding{singleByte, charmap.Windows1257}},
	{"cp1258", Encoding{singleByte, charmap.Windows1258}},
	{"cp37", Encoding{singleByte, charmap.CodePage037}},
	{"cp437", Encoding{singleByte, charmap.CodePage437}},
	{"cp850", Encoding{singleByte, charmap.CodePage850}},
	{"cp852", Encoding{singleByte, charmap.CodePage852}},
	{"cp855", Encoding{singleByte, charmap.CodePage855}},
	{"cp858", Encoding{singleByte, charmap.CodePage858}},
	{"cp860", Encoding{singleByte, charmap.CodePage860}},
	{"cp862", Encoding{singleByte, charmap.CodePage862}},
	{"cp863", Encoding{singleByte, charmap.CodePage863}},
	{"cp865", Encoding{singleByte, charmap.CodePage865}},
	{"cp866", Encoding{singleByte, charmap.CodePage866}},
	{"cp1047", Encoding{singleByte, charmap.CodePage1047}},
	{"cp1140", Encoding{singleByte, charmap.CodePage1140}},
}

// multiByteLabels are known, and refused: the length of a character in the
// input could not be told from its UTF-8.
const multiByteLabels = "shiftjis sjis cp932 windows31j eucjp iso2022jp euckr cp949 iso2022kr " +
	"gbk gb2312 gb18030 cp936 euccn big5 big5hkscs cp950 euctw utf7 utf32 utf32le utf32be ucs4"

// LookupEncoding returns the encoding with the given label, such as "utf-16le",
// "windows-1251" or "latin1". Case and punctuation do not matter. "utf-16" is
// little-endian, as Windows writes it.
func LookupEncoding(label string) (Encoding, error) {
	plain := plainLabel(label)
	isIn := func(labels string) bool { return slices.Contains(strings.Fields(labels), plain) }
	for _, e := range encodings {
		if isIn(e.labels) {
			return e.encoding, nil
		}
	}
	if isIn(multiByteLabels) {
		return Encoding{}, fmt.Errorf("encoding %q is not supported: convert the input to UTF-8 with iconv", label)
	}
	return Encoding{}, fmt.Errorf("unknown encoding %q: use utf-8, utf-16le, utf-16be or a code page such as windows-1251 or latin1", label)
}

// plainLabel drops case and punctuation, and spells all numbered code pages
// alike: "Windows-1251" becomes "cp1251" and "IBM037" becomes "cp37".
func plainLabel(label string) string {
	plain := strings.Map(func(c rune) rune {
		if strings.ContainsRune("-_ .:", c) {
			return -1
		}
		return c
	}, strings.ToLower(label))
	vendor := strings.TrimRight(plain, "0123456789")
	switch vendor {
	case "", "cp", "xcp", "windows", "win", "ibm", "dos":
		return "cp" + strings.TrimLeft(plain[len(vendor):], "0")
	}
	return plain
}
