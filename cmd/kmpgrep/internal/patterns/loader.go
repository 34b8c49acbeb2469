package patterns

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

const (
	bom = "\uFEFF"

	// sequenceBufferSize takes hundreds of primers in one read.
	sequenceBufferSize = 8 << 10
)

var (
	errNoSequence = errors.New("empty pattern: the header has no sequence after it")
	errNoName     = errors.New("empty pattern: the header has no name")
)

// A loader gathers the patterns of one file, within the limits.
type loader struct {
	source *source

	// pending is the start of a pattern that runs on into the next read.
	pending []byte

	size, consumed int64 // as in the List, with this file so far
	maxMemory      int64
}

// load reads the list in, which is in UTF-8 or bytes.
func (ld *loader) load(in *bufio.Reader, opt Options) error {
	if opt.Form == Patterns && fastx.Detect(in, opt.Sequences || fastx.HasExtension(ld.source.path)) == fastx.FASTA {
		return ld.loadFASTA(in)
	}
	return ld.loadLines(in, opt.Form)
}

// loadLines takes a pattern from every line that is not blank.
func (ld *loader) loadLines(in *bufio.Reader, form Form) error {
	ld.source.layout = lines
	for head, _ := in.Peek(len(bom)); string(head) == bom; head, _ = in.Peek(len(bom)) {
		n, _ := in.Discard(len(bom))
		if err := ld.consume(int64(n)); err != nil {
			return err
		}
	}
	number, expected := 1, 1 // of the current line, and of the one after the last pattern
	err := ld.eachLine(in, func(line []byte) error {
		if !isBlank(line) {
			if number != expected {
				ld.source.gaps = append(ld.source.gaps, gap{int32(ld.source.len()), int32(number)})
				ld.size += gapSize
			}
			expected = number + 1
			if form == Names {
				if line = nameIn(line); len(line) == 0 {
					return errNoName
				}
			}
			if err := ld.keep(line); err != nil {
				return err
			}
		}
		number++
		return nil
	})
	if err == errMaxPattern || err == errNoName {
		return fmt.Errorf("line %d: %w", number, err)
	}
	return err
}

// nameIn returns the first word of a line, without the mark of a header.
func nameIn(line []byte) []byte {
	line = bytes.TrimLeft(line, " \t")
	if line[0] == '@' || line[0] == '>' {
		line = bytes.TrimLeft(line[1:], " \t")
	}
	line, _, _ = bytes.Cut(line, []byte{' '})
	line, _, _ = bytes.Cut(line, []byte{'\t'})
	return line
}

func isBlank(line []byte) bool {
	for _, c := range line {
		if c != ' ' && c != '\t' {
			return false
		}
	}
	return true
}

// eachLine visits the lines of in, without their LF, CRLF or CR.
func (ld *loader) eachLine(in *bufio.Reader, visit func(line []byte) error) error {
	for afterCR := false; ; {
		switch _, err := in.Peek(1); {
		case err == io.EOF && len(ld.pending) > 0:
			return ld.finish(nil, visit)
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		}
		window, _ := in.Peek(in.Buffered())
		rest := window
		if afterCR {
			rest = bytes.TrimPrefix(rest, []byte{'\n'})
		}
		afterCR = window[len(window)-1] == '\r'
		rest, err := ld.split(rest, visit)
		n, _ := in.Discard(len(window) - len(rest))
		if err := cmp.Or(err, ld.consume(int64(n))); err != nil {
			return err
		}
	}
}

// split visits the lines that end in text, and holds the start of the next.
// With an error it returns the text that it did not reach.
func (ld *loader) split(text []byte, visit func(line []byte) error) (rest []byte, err error) {
	for err == nil {
		n := lineLength(text)
		if n == len(text) {
			return nil, ld.hold(text)
		}
		err = ld.finish(text[:n], visit)
		if text[n] == '\r' && n+1 < len(text) && text[n+1] == '\n' {
			n++
		}
		text = text[n+1:]
	}
	return text, err
}

func lineLength(text []byte) int {
	// Looking a stretch at a time keeps a list with only CRs linear.
	const stretch = 256
	for at := 0; at < len(text); at += stretch {
		part := text[at:min(at+stretch, len(text))]
		lf := bytes.IndexByte(part, '\n')
		if lf >= 0 {
			part = part[:lf]
		}
		if cr := bytes.IndexByte(part, '\r'); cr >= 0 {
			return at + cr
		} else if lf >= 0 {
			return at + lf
		}
	}
	return len(text)
}

// loadFASTA takes every record's sequence for a pattern, named by its header.
func (ld *loader) loadFASTA(in *bufio.Reader) error {
	ld.source.layout = records
	reader := fastx.NewReader(in, fastx.FASTA, fastx.Options{WholeHeader: true})
	buf := make([]byte, sequenceBufferSize)
	var batch fastx.Batch
	for {
		previous := batch.RawStart
		n, readErr := reader.Read(buf, &batch)
		rest := buf[:n]
		for _, record := range batch.Records {
			var piece []byte
			var whole bool
			piece, rest, whole = bytes.Cut(rest, []byte{'\n'})
			if err := ld.addSequence(record.Name, piece, whole); err != nil {
				return fmt.Errorf("record %s: %w", fastx.ShowName(string(record.Name)), err)
			}
		}
		if err := ld.consume(batch.RawStart - previous); err != nil {
			return err
		}
		if readErr == io.EOF {
			return nil
		} else if readErr != nil {
			return readErr
		}
	}
}

// addSequence takes the next piece of a record's sequence, or its last.
func (ld *loader) addSequence(name, piece []byte, last bool) error {
	if !last {
		return ld.hold(piece)
	}
	return ld.finish(piece, func(sequence []byte) error {
		if len(sequence) == 0 {
			return errNoSequence
		}
		return cmp.Or(ld.keep(name), ld.keep(sequence))
	})
}

// hold adds piece to the pending pattern.
func (ld *loader) hold(piece []byte) error {
	size := len(ld.pending) + len(piece)
	if size > maxPattern {
		return errMaxPattern
	}
	if size > cap(ld.pending) {
		// Doubling leaves far less garbage behind a long pattern than append does.
		ld.pending = append(make([]byte, 0, min(2*size, maxPattern)), ld.pending...)
	}
	ld.pending = append(ld.pending, piece...)
	return ld.checkMemory(size)
}

// finish visits the pattern that ends with last.
func (ld *loader) finish(last []byte, visit func([]byte) error) error {
	if len(ld.pending) == 0 {
		return visit(last)
	}
	if err := ld.hold(last); err != nil {
		return err
	}
	whole := ld.pending
	ld.pending = ld.pending[:0]
	return visit(whole)
}

// keep stores a pattern or a name.
func (ld *loader) keep(line []byte) error {
	ld.size += int64(len(line)) + startSize
	if err := ld.checkMemory(0); err != nil {
		return err
	}
	ld.source.strings.add(line)
	return nil
}

// checkMemory fails unless extra bytes fit beside what is stored.
func (ld *loader) checkMemory(extra int) error {
	if need := ld.size + int64(extra); ld.maxMemory > 0 && need > ld.maxMemory {
		return &MemoryError{need}
	}
	return nil
}

// checkFiles fails unless extra bytes of text may follow what is consumed.
func (ld *loader) checkFiles(extra int64) error {
	if ld.consumed+extra > maxFiles {
		return errMaxFiles
	}
	return nil
}

// consume counts n more bytes of the file's text.
func (ld *loader) consume(n int64) error {
	ld.consumed += n
	return ld.checkFiles(0)
}
