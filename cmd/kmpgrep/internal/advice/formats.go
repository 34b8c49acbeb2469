package advice

import (
	"bytes"
	"slices"
	"sync"
)

// A foreign is a format that kmpgrep does not read, and so searches as it is.
type foreign struct {
	name      string
	command   string // that it should be piped through
	offset    int    // of the magic
	magics    []string
	firstLine []string // unless nil, one of these must stand in it too

	// notes says that it is text, in which only the bases are hidden.
	notes bool
}

var foreigns = []foreign{
	{name: "a tar archive", command: "tar -xO", offset: 257, magics: []string{"ustar\x00", "ustar  \x00"}},
	{name: "a zip archive", command: "unzip -p FILE, or bsdtar -xO", magics: []string{"PK\x03\x04", "PK\x07\x08PK"}},
	{name: "a 7z archive", command: "7z e -so FILE", magics: []string{"7z\xbc\xaf\x27\x1c"}},
	{name: "a rar archive", command: "unrar p -inul FILE", magics: []string{"Rar!\x1a\x07"}},
	{name: "lzma data", command: "xz -dc", magics: []string{"\x5d\x00\x00"}},
	{name: "lzip data", command: "lzip -dc", magics: []string{"LZIP\x01"}},
	{name: ".Z data", command: "zcat", magics: []string{"\x1f\x9d"}},
	{name: "BAM", command: "samtools fastq", magics: []string{"BAM\x01"}},
	{name: "CRAM", command: "samtools fastq", magics: []string{"CRAM\x01", "CRAM\x02", "CRAM\x03", "CRAM\x04"}},
	{name: "UCSC 2bit", command: "twoBitToFa FILE stdout", magics: []string{"\x43\x27\x41\x1a", "\x1a\x41\x27\x43"}},
	{name: "an SRA archive", command: "fasterq-dump -Z FILE", magics: []string{"NCBI.sra"}},

	// One layer is undone before these are looked for.
	{name: "gzip data, compressed twice", command: "gzip -dc", magics: []string{"\x1f\x8b\x08"}},
	{name: "zstd data, compressed twice", command: "zstd -dc", magics: []string{"\x28\xb5\x2f\xfd"}},
	{name: "xz data, compressed twice", command: "xz -dc", magics: []string{"\xfd7zXZ\x00"}},
	{name: "bzip2 data, compressed twice", command: "bzip2 -dc", offset: 4, magics: []string{"1AY&SY"}},
	{name: "lz4 data, compressed twice", command: "lz4 -dc", magics: []string{"\x04\x22\x4d\x18"}},

	{name: "SAM", command: "samtools fastq", notes: true, magics: []string{"@HD\tVN:", "@HD\tSO:", "@SQ\tSN:", "@RG\tID:", "@PG\tID:"}},
	{name: "GenBank", command: "any2fasta", notes: true, magics: []string{"LOCUS       "}},
	// UniProt's entries, and many a table, begin with the same word.
	{name: "EMBL", command: "any2fasta", notes: true, magics: []string{"ID   "}, firstLine: []string{"; SV ", " BP."}},
}

// mayBegin tells the first bytes of the magics that stand at the very start, so
// that nearly every file is done with at once.
var mayBegin = sync.OnceValue(func() (first *[256]bool) {
	first = new([256]bool)
	for _, f := range foreigns {
		for _, magic := range f.magics {
			first[magic[0]] = first[magic[0]] || f.offset == 0
		}
	}
	return first
})

// foreignTo returns the format whose start a head is, or nil.
func foreignTo(head []byte) *foreign {
	if head = bytes.TrimPrefix(head, []byte("\ufeff")); len(head) == 0 {
		return nil
	}
	likely := mayBegin()[head[0]]
	for i := range foreigns {
		if f := &foreigns[i]; (likely || f.offset > 0) && f.begins(head) {
			return f
		}
	}
	return nil
}

func (f *foreign) begins(head []byte) bool {
	start := head[min(f.offset, len(head)):]
	for _, magic := range f.magics {
		if len(start) >= len(magic) && string(start[:len(magic)]) == magic {
			line, _, _ := bytes.Cut(head, newline)
			return f.firstLine == nil || slices.ContainsFunc(f.firstLine, func(s string) bool { return bytes.Contains(line, []byte(s)) })
		}
	}
	return false
}

// remedy says how to have the format's content searched.
func (f *foreign) remedy() string { return "pipe it through " + f.command }
