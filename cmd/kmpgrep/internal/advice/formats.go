package advice

import (
	"bytes"
	"slices"
)

// A foreign is a format that kmpgrep does not read, and so searches as it is.
type foreign struct {
	name    string
	command string // that it should be piped through
	offset  int    // of the magic
	magics  []string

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
	embl,
}

// embl shares its first word with UniProt's entries and others, so its first
// line must also give a length in base pairs.
var embl = foreign{name: "EMBL", command: "any2fasta", notes: true, magics: []string{"ID   "}}

// foreignTo returns the format whose start a head is, or nil.
func foreignTo(head []byte) *foreign {
	text := bytes.TrimPrefix(head, []byte("\ufeff"))
	for i := range foreigns {
		f, start := &foreigns[i], head
		if f.notes {
			start = text
		}
		start = start[min(f.offset, len(start)):]
		if !slices.ContainsFunc(f.magics, func(magic string) bool { return len(start) >= len(magic) && string(start[:len(magic)]) == magic }) {
			continue
		}
		if line, _, _ := bytes.Cut(text, newline); f.name != embl.name || bytes.Contains(line, []byte("; SV ")) || bytes.Contains(line, []byte(" BP.")) {
			return f
		}
	}
	return nil
}

// remedy says how to have the format's content searched.
func (f *foreign) remedy() string { return "pipe it through " + f.command }
