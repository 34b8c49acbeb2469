package advice

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"syscall"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/stream"
)

// Explain puts an error into words, with a remedy where there is one. It leaves
// out the operation and path that package os adds.
func Explain(err error) string {
	message := err.Error()
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		message = strings.Replace(message, pathErr.Error(), pathErr.Err.Error(), 1)
	}
	switch {
	case errors.Is(err, syscall.EISDIR):
		return message + ": -r searches the files under one"
	case errors.Is(err, decode.ErrTrailing):
		return message + ": --input raw searches the bytes as they are"
	}
	return message
}

// PatternError names the pattern at fault, and where it came from.
func PatternError(origin, pattern string, cause error) error {
	if origin != "" {
		origin += ": "
	}
	remedy := ""
	switch {
	case !errors.Is(cause, automaton.ErrNotSequence):
	case strings.ContainsAny(pattern, ",|;"):
		remedy = "; give each pattern with its own -e, or use --input text to search the file as text"
	default:
		remedy = "; --in header searches the headers, and --input text the whole file as text"
	}
	return fmt.Errorf("%spattern %.60q: %w%s", origin, pattern, cause, remedy)
}

// RefuseLines says why sequences cannot be searched with a line option.
func (a *Advisor) RefuseLines(format stream.Format) error {
	name, remedy := "FASTA", "use --records to select whole records, or --input text"
	if format == stream.FASTQ {
		name = "FASTQ"
	}
	switch a.opt.LineOption {
	case "-v", "--invert-match":
		remedy = "use --records -v to keep the records without a match, or --input text"
	case "-w", "--word-regexp", "-x", "--line-regexp":
		remedy = "use --input text, or --in header to search the headers"
	case "-n", "--line-number":
		remedy = "use --input text"
	}
	return fmt.Errorf("%s does not apply to %s, which has no lines or words: %s", a.opt.LineOption, name, remedy)
}

// RefuseText says why a text cannot be searched with a sequence option. It
// returns nil if the text may yet prove to be FASTA, or to hold nothing.
func (a *Advisor) RefuseText(in *Input) error {
	if isBlank(in.Head) {
		return nil
	}
	needs := a.opt.SequenceOption + " needs FASTA or FASTQ input, and this "
	remedy := ""
	switch f := foreignTo(in.Head); {
	case f != nil:
		return fmt.Errorf("%sis %s: %s", needs, f.name, f.remedy())
	case isUTF32(in):
		remedy = "; " + utf32Remedy
	case looksLikeUTF16(in.Head):
		remedy = "; if it is UTF-16, name that with --encoding"
	}
	return fmt.Errorf("%sbegins with neither > nor @%s", needs, remedy)
}
