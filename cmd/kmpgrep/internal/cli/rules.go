package cli

import (
	"fmt"
	"strconv"
	"strings"
)

// Options are named here by lists of terms, parted by spaces. A term is a
// flag's first spelling, alone or with a condition on its value: "--format",
// "--format=bed", "-k>0".
const (
	recordOptions    = " --records --paired " + headerOptions
	headerOptions    = " --in=name --in=header "
	sequenceOptions  = baseOptions + " --in " + recordOptions
	baseOptions      = " --strand --iupac --circular --exact-start --exact-end "
	treeOptions      = " -r -R --include --exclude --exclude-dir -I "
	contextOptions   = " -A -B -C "
	wholeLineOptions = " --lines -v " + contextOptions
	lineOptions      = " -n -w -x " + wholeLineOptions
	sequenceInput    = " --input=fasta --input=fastq "
	rowOptions       = " --format --around --count-by-pattern "

	// outputOptions shape what a search prints, and patternOptions what it
	// looks for.
	outputOptions  = lineOptions + rowOptions + " --no-overlap --circular --records --paired --in -c -m -q -l -L -H -h -Z "
	patternOptions = " -e -f -i -W --hex --input --strand --iupac -k --edits --exact-start --exact-end "
	searchOptions  = outputOptions + patternOptions + treeOptions + " --follow --state --shard "
)

// A rule refuses any of these options together with any of those.
type rule struct {
	these, those string
	reason       string
}

// rules are all the pairs that have no meaning. The first that applies is
// reported.
var rules = []rule{
	{"--task", "--rotation", "they ask different questions; leave one out"},
	{"--task", searchOptions, "a task reads its whole problem from the input, and its answer has a fixed form"},
	{"--rotation", searchOptions, "it compares two whole files, and prints one index"},
	{"--rotation --task=rotation", "--intersecting", "a rotation has one answer, not matches that could overlap"},
	{"--dot", outputOptions + treeOptions + " --intersecting --follow --state --shard --timeout -j", "it prints the automaton and searches nothing; leave one out"},

	{"--count-by-pattern", "-v", "what -v selects holds no pattern; leave one out"},
	{recordOptions, "--format --around", "records are printed whole, not as a row for each match; leave one out"},
	{recordOptions, "-o", "one prints whole records and the other only the match; leave one out"},
	{headerOptions, baseOptions, "names and headers are text, not bases; leave one out"},
	{"--in=name", "-w -x -W -k>0 --edits>0", "a name must match whole and exactly; use --in header"},
	{"--paired", treeOptions, "which files are mates must be said; name them, two at a time"},
	{"--paired", "--follow", "two growing files cannot be kept in step; pipe each through tail -f"},
	{sequenceOptions, lineOptions, "a sequence has no lines or words; leave one out, or use --records to select records"},
	{sequenceOptions, "--hex --input=text --input=raw", "it needs FASTA or FASTQ input"},
	{lineOptions, sequenceInput, "a sequence has no lines or words; use --input text"},
	{"--circular", "--no-overlap --intersecting", "a circle has no leftmost match to judge overlaps from; leave one out"},
	{"--no-overlap", "--intersecting", "no match could pass both; leave one out"},

	{"--edits", "-k", "an edit may be a substitution already; leave one out"},
	{"--edits", "--circular", "edits across the origin are not found; use -k, or repeat the record's start at its end"},

	{"--hex", "-W", "write ?? for any byte"},
	{"--hex", "--input=text" + sequenceInput, "hex patterns search the raw bytes; leave out --input"},
	{"--encoding", "--hex --input=raw", "raw bytes are not decoded; leave one out"},

	{wholeLineOptions, rowOptions + " --no-overlap --intersecting", "it selects whole lines, not single matches; leave one out"},
	{"-v" + contextOptions, "-o", "one prints lines without a match and the other only matches; leave one out"},
	{"--count-by-pattern", "-c -l -L", "each prints a summary of its own; leave one out"},
	{"--count-by-pattern", "--format=offsets --format=json --format=bed --around -n -H -Z", "its rows are a name and a count over all files; leave one out"},
	{"-Z", "--format=json --format=bed", "that format has its own way to end a file name; leave one out"},
	{"-n", "--format=bed", "BED has no column for a line number; use --format text or json"},
	{"--around", "--format=bed --format=offsets", "that format shows no text; use --format text or json"},

	{"--shard", "-n -m --no-overlap" + contextOptions, "a part would have to know the parts before it; search the whole file, with -j for threads"},
	{"--shard", "--follow", "a growing file has no equal parts; leave one out"},
	{"--state", "--shard -m>-1 -q -l -L", "the rest of the input would count as searched; leave one out, or use -c"},
	{"--state", "--output", "each run would replace the results of the last; append standard output with >>"},
	{"--state", sequenceOptions + sequenceInput, "it is for logs and other text; leave one out"},
	{"--algorithm=kmp --algorithm=boyer-moore", "-k>0 --edits>0", "it takes one exact pattern; leave out --algorithm"},
	{"--trace", "-j>1", "a trace follows one thread; leave one out"},
}

// checkRules returns an error for the first rule that the settings break.
func checkRules(given []setting) error {
	for _, r := range rules {
		for _, this := range given {
			if !this.among(r.these) {
				continue
			}
			for _, that := range given {
				if that.among(r.those) {
					return fmt.Errorf("%s does not go with %s: %s", this, that, r.reason)
				}
			}
		}
	}
	return nil
}

// among reports whether one of terms names s.
func (s setting) among(terms string) bool {
	name := s.flag.name()
	for term := range strings.FieldsSeq(terms) {
		condition, ok := strings.CutPrefix(term, name)
		if ok && s.meets(condition) {
			return true
		}
	}
	return false
}

func (s setting) meets(condition string) bool {
	if bound, ok := strings.CutPrefix(condition, ">"); ok {
		n, errValue := strconv.Atoi(s.value)
		limit, errBound := strconv.Atoi(bound)
		return errValue == nil && errBound == nil && n > limit
	}
	return condition == "" || condition == "="+s.value
}

// String returns s as typed, with its value if a rule can turn on that.
func (s setting) String() string {
	if v := s.flag.value; v.bare == nil && (v.choices != nil || v.argument == numberArgument) {
		return s.typed + " " + s.value
	}
	return s.typed
}
