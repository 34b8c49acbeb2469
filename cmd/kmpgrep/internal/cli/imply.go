package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/patterns"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/internal/walk"
	"github.com/kmpgrep/kmpgrep/stream"
)

// loose holds the values that reach the options only together with others.
type loose struct {
	context int64   // of -C
	listing Summary // of the last -l or -L
	names   report.When

	wholeWord, wholeLine bool

	include, exclude, excludeDir []string
}

// absorb drops the line options to which another gives a meaning of its own.
func (p *parser) absorb() {
	absorbed := ""
	if p.has(recordOptions) && !p.has("--count-by-pattern") {
		absorbed += " -v"
	}
	if p.has("--in=header") {
		absorbed += " -w -x"
	}
	p.given = slices.DeleteFunc(p.given, func(s setting) bool { return s.among(absorbed) })
}

// imply fills in what follows from several options, in whatever order they came.
func (p *parser) imply() (err error) {
	o := &p.options
	p.implySelection()
	p.implySearch()

	if !p.has("-A") {
		o.Scan.After = p.loose.context
	}
	if !p.has("-B") {
		o.Scan.Before = p.loose.context
	}
	if o.Trace {
		o.Scan.Threads = 1
	}
	o.Input.Threads = o.Scan.Threads
	o.Input.ExpectSequences = o.Select.SequenceOption != "" || p.has("-k") && o.Select.LineOption == ""
	o.Scan.LineNumbers = o.Report.LineNumbers && o.Select.Summary == NoSummary
	o.Scan.Any = o.Select.Summary >= ListMatching

	o.Report.Context, o.Report.Flanks, o.Report.Lines = p.has(contextOptions), p.has("--around"), p.has(wholeLineOptions)
	if p.has("-k") {
		o.Report.CostKey = "mismatches"
	} else if p.has("--edits") {
		o.Report.CostKey = "edits"
	}
	if p.has(recordOptions) && o.Select.Summary == NoSummary {
		o.Report.Format = report.Text // which has colour
	}
	o.Walk.Recursive = o.Walk.Recursive || o.Walk.Links
	o.Walk.Filter, err = walk.NewFilter(p.loose.include, p.loose.exclude, p.loose.excludeDir)
	return err
}

func (p *parser) implySelection() {
	s := &p.options.Select
	s.SequenceOption, s.LineOption = p.first(sequenceOptions), p.first(lineOptions)
	switch {
	case p.has("-q"):
		s.Summary = Quiet
	case p.loose.listing != NoSummary:
		s.Summary = p.loose.listing
	case p.has("--count-by-pattern"):
		s.Summary = CountByPattern
	case p.has("-c"):
		s.Summary = Count
	}
	switch {
	case p.has("--paired"):
		s.Unit = Pairs
	case p.has(recordOptions):
		s.Unit = Records
	case p.has("--lines") && p.has("-o") && s.Summary == NoSummary:
		s.Unit, p.options.Scan.Overlap = LineMatches, stream.KeepApart
	case p.has(wholeLineOptions):
		s.Unit = Lines
	}
}

func (p *parser) implySearch() {
	o := &p.options
	switch {
	case o.Report.Hex:
		o.Input.Format, o.Search.Kind = stream.Raw, automaton.Hex
	case o.Input.Format == stream.Raw:
		o.Search.Kind = automaton.Bytes
	}
	switch {
	case p.loose.wholeLine || o.Scan.In == stream.InName:
		o.Search.Boundary = automaton.WholeLine
	case p.loose.wholeWord:
		o.Search.Boundary = automaton.WholeWord
	}
	o.Search.WithinLine = p.has(wholeLineOptions + headerOptions)
}

// takeOperands sorts the operands into the pattern and the files.
func (p *parser) takeOperands(operands []string) error {
	o := &p.options
	switch {
	case o.Rotation:
		if len(operands) != 2 {
			return fmt.Errorf("--rotation takes two files, not %d", len(operands))
		}
		if operands[0] == Stdin && operands[1] == Stdin {
			return errors.New("--rotation can read only one of its files from standard input")
		}
	case o.Task != 0:
		if len(operands) > 1 {
			return fmt.Errorf("--task takes one file, not %d: the patterns are in it too", len(operands))
		}
	case len(o.Patterns) == 0:
		if len(operands) == 0 {
			return errors.New("no pattern: the usage is kmpgrep [OPTION...] PATTERN [FILE...]; see --help")
		}
		o.Patterns, operands = []patterns.Source{{Value: operands[0]}}, operands[1:]
		if runtime.GOOS == "windows" {
			operands = expandGlobs(operands)
		}
	case runtime.GOOS == "windows":
		operands = expandGlobs(operands)
	}
	switch {
	case len(operands) > 0:
		o.Files = operands
	case o.Walk.Recursive:
		o.Files = []string{""} // the current directory, which adds nothing to the names
	default:
		o.Files = []string{Stdin}
	}

	several := len(o.Files) > 2 || len(o.Files) == 2 && o.Select.Unit != Pairs
	tree := o.Walk.Recursive && (len(o.Files) > 1 || walk.IsDir(o.Files[0]))
	o.Report.Named = p.loose.names == report.Always || p.loose.names == report.Auto && (tree || several)
	o.Report.FileColumn = p.loose.names == report.Always || p.loose.names == report.Auto && tree
	return cmp.Or(o.checkPairs(), o.checkOutputs(), o.checkStdin())
}

func (o *Options) checkOutputs() error {
	if len(o.Outputs) == 1 && o.Outputs[0] == Stdin {
		o.Outputs = nil
	}
	switch {
	case len(o.Outputs) < 2:
	case len(o.Outputs) > 2 || o.Select.Unit != Pairs:
		return errors.New("--output may come only once, or twice with --paired")
	case o.Select.Summary != NoSummary:
		return errors.New("two --output files are for the mates themselves, which a count or a list does not print: give one")
	case slices.Contains(o.Outputs, Stdin):
		return errors.New("--output - is not for one of two mates: name a file or a FIFO")
	}
	return nil
}

func (o *Options) checkPairs() error {
	switch first := slices.Index(o.Files, Stdin); {
	case o.Select.Unit != Pairs:
	case len(o.Files) > 1 && len(o.Files)%2 != 0:
		return fmt.Errorf("--paired takes one interleaved file, or files two at a time, not %d", len(o.Files))
	case first >= 0 && slices.Contains(o.Files[first+1:], Stdin):
		return errors.New("--paired can read standard input only once: alone, it is taken as interleaved")
	}
	return nil
}

func (o *Options) checkStdin() error {
	switch {
	case o.Dot || !slices.Contains(o.Files, Stdin):
	case o.State != "":
		return errors.New("--state cannot return to a place in standard input: name a file")
	case o.Scan.Shards > 0:
		return errors.New("--shard cannot split standard input: name a plain file")
	case slices.Contains(o.Patterns, patterns.Source{Value: Stdin, IsFile: true}):
		return errors.New("-f - takes standard input for the patterns: name the files to search")
	}
	return nil
}

// expandGlobs does what the shells of Windows leave to a program. No name there
// can hold a * or a ?, and brackets stand for themselves.
func expandGlobs(operands []string) (expanded []string) {
	for _, operand := range operands {
		var matches []string
		if strings.ContainsAny(operand, "*?") {
			matches, _ = filepath.Glob(strings.ReplaceAll(operand, "[", "[[]"))
		}
		if len(matches) == 0 {
			matches = []string{operand} // whose error will name it
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}
