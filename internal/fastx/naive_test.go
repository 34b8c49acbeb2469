package fastx

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A parsed is all that a Reader tells of an input.
type parsed struct {
	joined  string
	records []Record
	failed  bool
}

var (
	linePattern    = regexp.MustCompile(`[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+`)
	residuePattern = regexp.MustCompile(`^[A-Za-z*.-]+$`)
	blocksPattern  = regexp.MustCompile(`^[ACGTUNacgtun]{20,}$`)
	samPattern     = regexp.MustCompile(`^@((HD|SQ)\t[A-Z]{2}|(RG|PG)\tID):`)
	tagPattern     = regexp.MustCompile(`\t[A-Za-z][A-Za-z0-9]:[AifZHB]:`)
	withoutBlanks  = strings.NewReplacer(" ", "", "\t", "")
)

// naiveParse is the Reader for an input that is in memory, a line at a time.
func naiveParse(input string, format Format, opt Options) (p parsed) {
	lines, offset := linePattern.FindAllString(input, -1), 0
	line := func() string { return strings.TrimRight(lines[0], "\r\n") }
	next := func() { offset, lines = offset+len(lines[0]), lines[1:] }
	isComment := func(s string) bool {
		return s != "" && (s[0] == ';' || strings.Contains("#!", s[:1]) && (format == FASTA || p.records == nil))
	}
	endsSequence := func() bool {
		if format == FASTQ {
			return strings.HasPrefix(line(), "+")
		}
		if before, _, found := strings.Cut(line(), ">"); found && !isComment(line()) {
			if before = strings.TrimSuffix(before, bom); before == "" {
				return true
			}
			lines = slices.Concat([]string{before, lines[0][len(before):]}, lines[1:])
		}
		return false
	}
	for len(lines) > 0 {
		header := strings.TrimLeft(line(), bom)
		if strings.Trim(header, " \t"+bom) == "" || isComment(header) {
			next()
			continue
		}
		if header[0] != format.headerMark() {
			p.failed = true
			return p
		}
		label := strings.Trim(header[1:], " \t")
		name := label
		if i := strings.IndexAny(name, " \t"); i >= 0 && !opt.WholeHeader {
			name = name[:i]
		}
		p.records = append(p.records, Record{
			Name: []byte(name), Start: int64(len(p.joined)), End: Open,
			RawStart: int64(offset + len(line()) - len(header)), RawEnd: Open,
		})
		record := &p.records[len(p.records)-1]

		if opt.Field == Name {
			if label = name; strings.HasSuffix(name, "/1") || strings.HasSuffix(name, "/2") {
				label += "\n" + name[:len(name)-2]
			}
		}
		if opt.Field != Sequence {
			record.End = record.Start + int64(len(label))
			p.joined += label + "\n"
		}

		sequence := ""
		for next(); len(lines) > 0 && !endsSequence(); next() {
			if !isComment(line()) {
				sequence += withoutBlanks.Replace(line())
			}
		}
		p.failed = format == FASTQ && len(lines) == 0
		if opt.Field == Sequence {
			if p.joined += sequence; !p.failed {
				record.End = int64(len(p.joined))
				p.joined += sequence[:max(0, min(opt.Wrap, len(sequence)-1))] + "\n"
			}
		}
		if p.failed {
			return p
		}

		if format == FASTQ {
			quality := 0
			for next(); len(lines) > 0 && (quality < len(sequence) || sequence == "" && line() == ""); next() {
				quality += len(strings.TrimRight(line(), " \t"))
			}
			if p.failed = quality != len(sequence); p.failed {
				return p
			}
		}
		record.RawEnd = int64(offset)
	}
	return p
}

// naiveDetect is Detect for an input that is in memory.
func naiveDetect(input string, expected bool) Format {
	head := input[:min(len(input), 64<<10)]
	all := linePattern.FindAllString(strings.TrimPrefix(head, bom), -1)
	var lines []string
	annotated := false
	for i, line := range all {
		switch line = strings.TrimRight(line, "\r\n"); {
		case strings.Trim(line, " \t") == "" || line[0] == ';':
		case expected && lines == nil && strings.Contains("#!", line[:1]):
			annotated = true
		default:
			if lines = append(lines, line); len(lines) == 1 {
				all = all[i:]
			}
		}
	}
	looks := func(i int) bool {
		if i >= len(lines) {
			return false
		}
		s := strings.TrimRight(lines[i][:min(len(lines[i]), 60)], " \t")
		return blocksPattern.MatchString(withoutBlanks.Replace(s)) || residuePattern.MatchString(s) &&
			(len(s) >= 20 || s == strings.ToUpper(s) || strings.Trim(strings.ToLower(s), "acgtun") == "")
	}
	headers, quoted := 0, false
	for ; headers < len(lines) && lines[headers][0] == '>'; headers++ {
		quoted = quoted || headers > 0 && strings.HasPrefix(lines[headers-1], "> ") && strings.HasPrefix(lines[headers], "> ")
	}
	long := len(head) == 64<<10 && len(lines) == 1 && tagPattern.MatchString(lines[0])
	switch {
	case headers > 0 && (expected || long || !quoted && looks(headers)):
		return FASTA
	case len(lines) == 0 || lines[0][0] != '@' || samPattern.MatchString(lines[0]):
		return None
	case expected && !annotated || long || looks(1) && (len(lines) == 2 || lines[2][0] == '+' || looks(2)),
		len(all) >= 4 && isLineEnd(all[1][0]) && all[2][0] == '+' && isLineEnd(all[3][0]):
		return FASTQ
	}
	return None
}

// A source gives text in reads of the sizes that size picks, and then err.
type source struct {
	text  string
	size  func() int
	err   error
	reads int
	asked bool // for more than text
}

func (s *source) Read(p []byte) (int, error) {
	s.reads++
	if s.text == "" {
		s.asked = true
		return 0, s.err
	}
	n := copy(p[:min(len(p), s.size())], s.text)
	s.text = s.text[n:]
	return n, nil
}

func newSource(text string, size func() int) (*source, *bufio.Reader) {
	s := &source{text: text, size: size, err: io.EOF}
	return s, bufio.NewReaderSize(s, maxDetect)
}

func always(n int) func() int { return func() int { return n } }

// randomSizes picks sizes under a limit that is itself tiny, middling or large.
func randomSizes(rng *rand.Rand) func() int {
	limit := pick(rng, 1, 3, 40, 300, 5000)
	return func() int { return 1 + rng.IntN(limit) }
}

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

func randomText(rng *rand.Rand, alphabet string, n int) string {
	text := make([]byte, n)
	for i := range text {
		text[i] = alphabet[rng.IntN(len(alphabet))]
	}
	return string(text)
}

// randomFile returns a well-formed file with every oddity that is allowed.
func randomFile(rng *rand.Rand, format Format) string {
	var file strings.Builder
	ends := pick(rng, []string{"\n"}, []string{"\r\n"}, []string{"\r"}, []string{"\n", "\r\n", "\r"})
	line := func(text string) { file.WriteString(text + pick(rng, ends...)) }
	wrap := func(text string) {
		for width := pick(rng, 1, 7, 60, 1000); len(text) > width; text = text[width:] {
			line(text[:width] + pick(rng, "", "", "", " ", "\t "))
		}
		line(text)
	}
	file.WriteString(pick(rng, "", "", bom))
	for i := range rng.IntN(6) {
		for rng.IntN(4) == 0 {
			line(pick(rng, "", " \t", "; a >comment"))
		}
		line(fmt.Sprintf("%s%c%sr%d%s", pick(rng, "", "", "", bom), format.headerMark(),
			pick(rng, "", "", " \t"), i, pick(rng, "", " ", "\tx >y @z ", "|é", "/1", "/2 x")))
		sequence := randomText(rng, pick(rng, "ACGT", "acgtn", "mklvACGT*-"), rng.IntN(pick(rng, 2, 30, 300)))
		wrap(sequence)
		if format == FASTQ {
			line(pick(rng, "+", "+r x"))
			wrap(randomText(rng, "@+>;I", len(sequence)))
		}
	}
	if rng.IntN(3) == 0 {
		return strings.TrimRight(file.String(), "\r\n")
	}
	return file.String()
}

// randomReads returns FASTQ with four lines to a read.
func randomReads(rng *rand.Rand, count int) string {
	var file strings.Builder
	end := pick(rng, "\n", "\r\n")
	for i := range count {
		bases := randomText(rng, "ACGT", rng.IntN(pick(rng, 3, 20, 150)))
		header := fmt.Sprint("@read", i, pick(rng, "", "/1", " 1:N:0 ", "/2\tx"))
		for _, line := range []string{header, bases, pick(rng, "+", "+r x"), randomText(rng, "@+#I", len(bases))} {
			file.WriteString(line + end)
		}
	}
	return strings.TrimSuffix(file.String(), pick(rng, "", "", end))
}

// damage replaces a few bytes of file, or cuts it short.
func damage(rng *rand.Rand, file string) string {
	for range 1 + rng.IntN(3) {
		i := rng.IntN(len(file) + 1)
		rest := file[min(len(file), i+pick(rng, 0, 0, 1, 1, 5, len(file))):]
		file = file[:i] + pick(rng, "", ">", "@", "+", ";", "#", "\n!", "> ", " ", "\n", "\r", "\x00", "7", "\n"+bom, "\n"+bom[:2]) + rest
	}
	return file
}

// rounds returns how many random cases to try, of n in a full run.
func rounds(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}
