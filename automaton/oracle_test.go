package automaton

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The oracle tries every pattern at every start. It shares no code with the
// engines.

// A naiveCell is one position of a pattern: a wildcard if it is empty, else one
// character, or in a sequence the letters that may stand there.
type naiveCell string

// A naivePattern is one pattern on one strand.
type naivePattern struct {
	cells   []naiveCell
	index   int
	reverse bool
	// byChars is set if the pattern matches only whole characters.
	byChars bool
}

// An expectation is a match, and how much input settles it and its place.
type expectation struct {
	Match
	due int
}

var naiveCodes = map[naiveCell]naiveCell{
	"R": "AG", "Y": "CT", "S": "CG", "W": "AT", "K": "GT", "M": "AC",
	"B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT",
}

var naiveComplement = strings.NewReplacer(
	"A", "T", "T", "A", "C", "G", "G", "C", "R", "Y", "Y", "R",
	"K", "M", "M", "K", "B", "V", "V", "B", "D", "H", "H", "D")

func naiveSplit(s string, kind Kind) []string {
	var units []string
	for size := 1; s != ""; s = s[size:] {
		if kind == Text {
			_, size = utf8.DecodeRuneInString(s)
		}
		units = append(units, s[:size])
	}
	return units
}

func naiveFold(s string, opt Options) string {
	if !opt.IgnoreCase && opt.Kind != Sequence {
		return s
	}
	var folded []byte
	for _, unit := range naiveSplit(s, opt.Kind) {
		if !utf8.ValidString(unit) {
			folded = append(folded, unit...)
			continue
		}
		r, size := utf8.DecodeRuneInString(unit)
		least := r
		for c := unicode.SimpleFold(r); c != r; c = unicode.SimpleFold(c) {
			if utf8.RuneLen(c) == size {
				least = min(least, c)
			}
		}
		if least == 'U' && opt.Kind == Sequence {
			least = 'T'
		}
		folded = utf8.AppendRune(folded, least)
	}
	return string(folded)
}

// naiveHex reads a hex pattern, and reports whether it is well formed.
func naiveHex(pattern string, opt Options) (cells []naiveCell, ok bool) {
	for _, field := range strings.Fields(pattern) {
		for ; len(field) >= 2; field = field[2:] {
			if field[:2] == "??" {
				cells = append(cells, "")
			} else if b, err := strconv.ParseUint(field[:2], 16, 8); err == nil {
				cells = append(cells, naiveCell(naiveFold(string([]byte{byte(b)}), opt)))
			} else {
				return nil, false
			}
		}
		if field != "" {
			return nil, false
		}
	}
	return cells, true
}

func naiveCells(pattern string, opt Options) (cells []naiveCell) {
	if opt.Kind == Hex {
		cells, _ = naiveHex(pattern, opt)
		return cells
	}
	for _, char := range naiveSplit(pattern, Text) {
		switch {
		case char == opt.Wildcard:
			cells = append(cells, "")
		case opt.Kind == Sequence && (char == " " || char == "\t"):
		default:
			for _, unit := range naiveSplit(naiveFold(char, opt), opt.Kind) {
				cells = append(cells, naiveCell(unit))
			}
		}
	}
	return cells
}

func naivePatterns(patterns []string, opt Options) (all []naivePattern) {
	for i, pattern := range patterns {
		forward := naivePattern{cells: naiveCells(pattern, opt), index: i}
		reverse := naivePattern{cells: make([]naiveCell, len(forward.cells)), index: i, reverse: true}
		for j, c := range forward.cells {
			reverse.cells[len(forward.cells)-1-j] = naiveCell(naiveComplement.Replace(string(c)))
			forward.byChars = forward.byChars || c == "" && opt.Kind == Text
		}
		if opt.Strand != Reverse {
			all = append(all, forward)
		}
		if opt.Strand != Forward {
			all = append(all, reverse)
		}
	}
	for _, p := range all {
		for j, c := range p.cells {
			if meaning, ok := naiveCodes[c]; ok && opt.IUPAC {
				p.cells[j] = meaning
			}
		}
	}
	return all
}

// A naiveText is folded input.
type naiveText struct {
	Options
	text   string
	inside []bool // the offsets that are within a character
}

// try compares a pattern at start. It returns how much input decides the matter,
// which is more than there is if only the end of the stream does.
func (n *naiveText) try(p *naivePattern, start int) (decided, mismatches int, ok bool) {
	if p.byChars && n.inside[start] {
		return start, 0, false
	}
	at := start
	for _, cell := range p.cells {
		if at == len(n.text) {
			return at + 1, 0, false
		}
		if n.text[at] == '\n' && (n.WithinLine || n.Kind == Sequence) {
			return at + 1, 0, false
		}
		switch {
		case cell == "":
			for at++; n.inside[at]; {
				at++
			}
		case n.Kind == Sequence:
			if strings.IndexByte(string(cell), n.text[at]) < 0 {
				mismatches++
			}
			if at++; mismatches > n.Mismatches {
				return at, 0, false
			}
		default:
			for i := range len(cell) {
				if at++; at > len(n.text) || n.text[at-1] != cell[i] {
					return at, 0, false
				}
			}
			if p.byChars && n.inside[at] {
				return at + 1, 0, false
			}
		}
	}
	return at, mismatches, true
}

// oracle returns all the matches, in order.
func oracle(patterns []string, opt Options, text string) (want []expectation) {
	n := naiveText{Options: opt, text: naiveFold(text, opt), inside: make([]bool, 0, len(text)+1)}
	for _, unit := range naiveSplit(text, opt.Kind) {
		for i := range len(unit) {
			n.inside = append(n.inside, i > 0)
		}
	}
	n.inside = append(n.inside, false)

	all, due := naivePatterns(patterns, opt), 0
	for start := range len(text) {
		for i := range all {
			p := &all[i]
			decided, mismatches, ok := n.try(p, start)
			end := decided
			if ok && opt.Boundary != Anywhere {
				decided, ok = naiveBounded(text, start, end, opt)
			}
			if due = max(due, decided); ok {
				want = append(want, expectation{Match{int64(start), int64(end), p.index, mismatches, p.reverse}, due})
			}
		}
	}
	return want
}

// naiveBounded judges a match's boundaries, and returns how much input does so.
func naiveBounded(text string, start, end int, opt Options) (decided int, ok bool) {
	before, after := text[:start], text[end:]
	if opt.Boundary == WholeLine {
		if opt.Kind == Text {
			before = strings.TrimSuffix(before, "\ufeff")
		}
		if before != "" && !strings.HasSuffix(before, "\n") {
			return end, false
		}
		after = strings.TrimPrefix(after, "\r")
		return len(text) - len(after) + 1, after == "" || after[0] == '\n'
	}
	inWord := func(r rune, _ int) bool {
		return (r < utf8.RuneSelf || opt.Kind == Text) &&
			(r == '_' || unicode.In(r, unicode.L, unicode.N, unicode.M) && !unicode.Is(unicode.Variation_Selector, r))
	}
	if inWord(utf8.DecodeLastRuneInString(before)) {
		return end, false
	}
	decided = end + 1
	for opt.Kind == Text && decided <= len(text) && !utf8.FullRuneInString(text[end:decided]) {
		decided++
	}
	return decided, !inWord(utf8.DecodeRuneInString(after))
}

// naiveWhole returns the length of text less a last character that is cut short.
func naiveWhole(text string) int {
	for i := max(len(text)-utf8.UTFMax+1, 0); i < len(text); i++ {
		if !utf8.FullRuneInString(text[i:]) {
			return i
		}
	}
	return len(text)
}
