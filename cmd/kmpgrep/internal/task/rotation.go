package task

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/kmpgrep/kmpgrep/internal/bases"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// Circles returns the problem whether a is a cyclic shift of b.
func Circles(a, b string) *Problem {
	p := &Problem{kind: Rotation}
	p.setRotation(a, b)
	return p
}

// setRotation seeks b in a, read twice round.
func (p *Problem) setRotation(a, b string) {
	if p.vacuous = a == "" && b == ""; b != "" {
		p.Patterns = []string{b}
	}
	if len(a) != len(b) {
		a = ""
	}
	p.Text = io.MultiReader(strings.NewReader(a), strings.NewReader(a))
}

// ReadCircle returns what --rotation compares of a file: the bases of its one
// FASTA record, or else its text less a last line end.
func ReadCircle(r *bufio.Reader, isFASTA bool, maxMemory int64) (string, error) {
	room := allowance(maxMemory)
	if isFASTA {
		text, err := room.readAll(&sequenceReader{from: fastx.NewReader(r, fastx.FASTA, fastx.Options{})}, "the sequence")
		return strings.TrimSuffix(text, "\n"), err
	}
	skipBOM(r)
	text, err := room.readAll(r, "the text")
	return strings.TrimSuffix(strings.TrimSuffix(text, "\n"), "\r"), err
}

// A sequenceReader gives the bases of one record in upper case, with U as T.
type sequenceReader struct {
	from  *fastx.Reader
	batch fastx.Batch
}

func (r *sequenceReader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p, &r.batch)
	for _, record := range r.batch.Records {
		if record.Start > 0 {
			return 0, fmt.Errorf("record %s: %w", fastx.ShowName(string(record.Name)), errSecondRecord)
		}
	}
	for i, c := range p[:n] {
		p[i] = bases.Normal(c)
	}
	return n, err
}

var errSecondRecord = errors.New("--rotation takes one record from each file, not several records")
