package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A use is a flag with a value that differs from the default.
type use struct {
	setting
	args []string
}

// samples are values for each kind of argument that has no list of choices.
var samples = map[string][]string{
	"PATTERN": {"y"}, "FILE": {"list"}, "CHAR": {"?"}, "LABEL": {"koi8-r"},
	"N": {"2"}, "DURATION": {"1s"}, "I/K": {"1/2"}, "SIZE": {"1MB"}, "GLOB": {"*.c"},
}

// everyUse returns the uses of every listed flag that leads to a run.
func everyUse(t *testing.T) []use {
	var uses []use
	for _, f := range listedFlags() {
		name := f.name()
		if slices.Contains([]string{"--help", "-V", "--generate"}, name) {
			continue
		}
		if f.value.argument == "" {
			uses = append(uses, use{setting{&f, name, ""}, []string{name}})
			continue
		}
		values := append(slices.Clone(f.value.choices), samples[f.value.argument]...)
		if name == "-C" {
			values = []string{"3"} // unlike -A and -B, which override it
		}
		require.NotEmpty(t, values, "%s needs a sample value", name)
		for _, v := range values {
			args := []string{name, v}
			if f.value.bare != nil {
				args = []string{name + "=" + v}
			}
			if v != "auto" && v != "forward" && v != "sequence" {
				uses = append(uses, use{setting{&f, name, v}, args})
			}
		}
	}
	return uses
}

// parseUses parses the uses with the operands that they need.
func parseUses(uses ...use) (*Options, error) {
	var args []string
	for _, u := range uses {
		args = append(args, u.args...)
	}
	if !slices.Contains(args, "--task") {
		args = append(args, "a")
	}
	return Parse(append(args, "b"))
}

// absorbed reports whether u rightly leaves no mark when it comes before other.
func absorbed(u, other use) bool {
	for _, pair := range [][2]string{
		{"-H", "-h"}, {"-h", "-H"}, {"-l", "-L"}, {"-L", "-l"}, // the last wins
		{"--input=raw", "--hex"}, // implied
		{"--lines", wholeLineOptions},
		{"--records", recordOptions},
		{"-r", "-R"}, {"-w", "-x"},
		{"-c --count-by-pattern -l -L", "-q"}, {"-c", "-l -L"}, // the shorter answer wins, as in grep
	} {
		if u.among(pair[0]) && other.among(pair[1]) {
			return true
		}
	}
	return u.among("-F -a --line-buffered") || u.among("-o") && !other.among("--lines") || u.among("-h") && !other.among("--rotation -e -f")
}

func TestEveryPairWorksOrIsRefused(t *testing.T) {
	uses := everyUse(t)
	for _, b := range uses {
		alone, err := parseUses(b)
		require.NoError(t, err, b.args)
		for _, a := range uses {
			if a.typed == b.typed {
				continue
			}
			both, err := parseUses(a, b)
			_, errSwapped := parseUses(b, a)
			require.Equal(t, err == nil, errSwapped == nil, "order matters to %v %v", a.args, b.args)
			if err != nil {
				pair, reason, _ := strings.Cut(err.Error(), ": ")
				assert.ElementsMatch(t, []string{a.String(), b.String()}, strings.Split(pair, " does not go with "))
				assert.NotEmpty(t, reason)
			} else if !absorbed(a, b) {
				both.Select.LineOption, both.Select.SequenceOption = alone.Select.LineOption, alone.Select.SequenceOption
				assert.NotEqual(t, alone, both, "%v is lost beside %v", a.args, b.args)
			}
		}
	}
}

// The modes that are no search take a short list of options. A new flag fails
// here until it is either added to the list or refused by a rule.
func TestModesTakeOnlyTheirOptions(t *testing.T) {
	const (
		anywhere = "--algorithm --stats --output --progress --trace --dot --max-memory --color --encoding -F -a -o -b --line-buffered -s "
		running  = anywhere + "-j --timeout "
	)
	takes := map[string]string{
		"--task=find --task=set --task=wildcard": running + "--intersecting",
		"--task=rotation --rotation":             running,
		"--dot":                                  anywhere + patternOptions + "--task --rotation",
	}
	uses := everyUse(t)
	for modes, accepted := range takes {
		for _, mode := range uses {
			for _, u := range uses {
				if mode.among(modes) && u.typed != mode.typed {
					_, err := parseUses(mode, u)
					assert.Equal(t, u.among(accepted), err == nil, "%v %v: %v", mode.args, u.args, err)
				}
			}
		}
	}
}

func TestGrepsOptionsGoTogether(t *testing.T) {
	const greps = "-e -f -i -w -x -n -b -c -m -q -l -L -s -H -h -Z -v -A -B -C -F -a --color --line-buffered --lines"
	var args []string
	for _, u := range everyUse(t) {
		if u.among(greps) {
			args = append(args, u.args...)
		}
	}
	_, err := Parse(args)
	assert.NoError(t, err)
}

func TestRulesNameRealOptions(t *testing.T) {
	uses := everyUse(t)
	for _, r := range rules {
		for term := range strings.FieldsSeq(r.these + " " + r.those) {
			assert.True(t, slices.ContainsFunc(uses, func(u use) bool { return u.among(term) }), term)
		}
	}
}

func TestRulesTurnOnValues(t *testing.T) {
	for line, accepted := range map[string]bool{
		"--algorithm kmp -k 0":             true,
		"--algorithm kmp -k 1":             false,
		"--algorithm aho-corasick -k 1":    true,
		"--trace -j 1":                     true,
		"--trace -j 2":                     false,
		"--hex --input auto":               true,
		"--hex --input raw":                true,
		"--hex --input text":               false,
		"-v --records --input fastq":       true,
		"-v --input fastq":                 false,
		"-q --count-by-pattern":            true,
		"-c --format json --around 2":      true,
		"--count-by-pattern --format text": true,
		"--count-by-pattern --format json": false,
		"-Z --format offsets":              true,
		"-Z --format bed":                  false,
	} {
		_, err := Parse(strings.Fields(line + " x"))
		assert.Equal(t, accepted, err == nil, "%s: %v", line, err)
	}
}
