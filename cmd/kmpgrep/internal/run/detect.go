package run

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/input"
	"github.com/kmpgrep/kmpgrep/internal/bases"
	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

const utf32Remedy = "this looks like UTF-32: convert it with iconv -f utf-32 -t utf-8"

// detect returns the format of a text, or why the options do not suit it.
func (c *command) detect(text *input.Text, path string) (fastx.Format, error) {
	switch c.Input {
	case cli.InputText, cli.InputRaw:
		return fastx.None, nil
	case cli.InputFASTA:
		return fastx.FASTA, nil
	case cli.InputFASTQ:
		return fastx.FASTQ, nil
	}
	format := fastx.Detect(text.Reader, c.SequenceOption != "" || fastx.HasExtension(path))
	switch {
	case format != fastx.None && c.LineOption != "":
		return format, fmt.Errorf("%s does not apply to %v, which has no lines or words: use --input text", c.LineOption, format)
	case format != fastx.None || c.SequenceOption == "":
		return format, nil
	case text.Fault() != nil: // which may have cut the very mark that was looked for
		return format, text.Fault()
	}
	seen, _ := text.Peek(text.Buffered())
	if len(bytes.Trim(seen, " \t\r\n\ufeff")) == 0 {
		return fastx.FASTA, nil // of no records, unless its reader finds otherwise
	}
	remedy := ""
	if decode.IsUTF32(text.Head()) {
		remedy = "; " + utf32Remedy
	} else if decode.LooksLikeUTF16(seen) {
		remedy = "; if it is UTF-16, name that with --encoding"
	}
	return format, fmt.Errorf("%s needs FASTA or FASTQ input, and this begins with neither > nor @%s", c.SequenceOption, remedy)
}

// noteHint remembers a likely reason why nothing was found in a text. It is
// shown if nothing is found in the others either.
func (s *searcher) noteHint(text *input.Text, sequences bool) {
	if s.hint.Load() != nil {
		return
	}
	var hint string
	head := text.Head()
	switch {
	case sequences:
		if s.Search.IUPAC || !slices.ContainsFunc(s.list.Texts, s.isDegenerate) {
			return
		}
		hint = "no match; to read the ambiguity codes in a pattern as their bases, add --iupac"
	case s.Input != cli.InputRaw && decode.IsUTF32(head):
		hint = s.name + ": no match, and " + utf32Remedy
	case s.Input == cli.InputRaw || !text.Encoding.IsUTF8():
		return
	case decode.LooksLikeUTF16(head):
		hint = s.name + ": no match, and this looks like UTF-16: try --encoding utf-16le or utf-16be"
	case !utf8.Valid(head[:chars.Whole(head)]) && slices.ContainsFunc(s.list.Texts, hasNonASCII):
		hint = s.name + ": no match, and this is not UTF-8: name its code page, as in --encoding windows-1252"
	case utf8.Valid(head[:chars.Whole(head)]) && slices.ContainsFunc(s.list.Texts, isNotUTF8):
		hint = "no match, and a pattern is not UTF-8: save the list as UTF-8, or use --hex for bytes"
	default:
		return
	}
	s.hint.CompareAndSwap(nil, &hint)
}

// isDegenerate reports whether a pattern is all nucleotide codes, and some are
// ambiguous.
func (c *command) isDegenerate(pattern string) bool {
	ambiguous := false
	for _, r := range pattern {
		if r == ' ' || r == '\t' || string(r) == c.Search.Wildcard {
			continue
		}
		meaning := bases.Of(byte(min(r, utf8.RuneSelf)))
		if meaning == "" {
			return false
		}
		ambiguous = ambiguous || len(meaning) > 1
	}
	return ambiguous
}

func isNotUTF8(s string) bool { return !utf8.ValidString(s) }

func hasNonASCII(s string) bool {
	return strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf })
}
