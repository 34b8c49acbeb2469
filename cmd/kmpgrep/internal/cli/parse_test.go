package cli

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/patterns"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/task"
	"github.com/kmpgrep/kmpgrep/stream"
)

// defaults returns what "kmpgrep x" means.
func defaults() *Options {
	return &Options{
		Patterns: []patterns.Source{{Value: "x"}},
		Files:    []string{"-"},
		Select:   Selection{MaxCount: -1},
	}
}

func TestParse(t *testing.T) {
	lines := func(o *Options, typed string) {
		o.Select.Unit, o.Select.LineOption, o.Search.WithinLine, o.Report.Lines = Lines, typed, true, true
	}
	sequences := func(o *Options, typed string) { o.Select.SequenceOption, o.Input.ExpectSequences = typed, true }
	context := func(typed string, before, after int64) func(*Options) {
		return func(o *Options) {
			lines(o, typed)
			o.Scan.Before, o.Scan.After, o.Report.Context = before, after, true
		}
	}
	for line, change := range map[string]func(*Options){
		"x":                       func(*Options) {},
		"-aoF --line-buffered x":  func(*Options) {},
		"x a - b":                 func(o *Options) { o.Files, o.Report.Named = []string{"a", "-", "b"}, true },
		"x a -ic":                 func(o *Options) { o.Files, o.Search.IgnoreCase, o.Select.Summary = []string{"a"}, true, Count },
		"-- x -c -3":              func(o *Options) { o.Files, o.Report.Named = []string{"-c", "-3"}, true },
		"-e -3":                   func(o *Options) { o.Patterns[0].Value = "-3" },
		"-Fe --":                  func(o *Options) { o.Patterns[0].Value = "--" },
		"--regexp --color always": func(o *Options) { o.Patterns[0].Value, o.Files[0] = "--color", "always" },
		"-e=1":                    func(o *Options) { o.Patterns[0].Value = "=1" },
		"-etest.go":               func(o *Options) { o.Patterns[0].Value = "test.go" },
		"-f a --regexp=b --file c d": func(o *Options) {
			o.Patterns, o.Files = []patterns.Source{{Value: "a", IsFile: true}, {Value: "b"}, {Value: "c", IsFile: true}}, []string{"d"}
		},
		"--dot -f -": func(o *Options) { o.Dot, o.Patterns[0] = true, patterns.Source{Value: "-", IsFile: true} },

		"-Hh x":                    func(*Options) {},
		"-hH x":                    func(o *Options) { o.Report.Named, o.Report.FileColumn = true, true },
		"-lL x":                    func(o *Options) { o.Select.Summary, o.Scan.Any = ListOthers, true },
		"-Ll x":                    func(o *Options) { o.Select.Summary, o.Scan.Any = ListMatching, true },
		"--silent x":               func(o *Options) { o.Select.Summary, o.Scan.Any = Quiet, true },
		"--color=never --color x":  func(*Options) {},
		"--color always x":         func(o *Options) { o.Report.Color = report.Always },
		"--colour=never x":         func(o *Options) { o.Report.Color = report.Never },
		"--follow x":               func(o *Options) { o.Follow = FollowAll },
		"--follow=new x":           func(o *Options) { o.Follow = FollowNew },
		"-m0 x":                    func(o *Options) { o.Select.MaxCount = 0 },
		"-m99999999999999999999 x": func(o *Options) { o.Select.MaxCount = maxCount },

		"-C0 x":             context("-C", 0, 0),
		"-A1 -C5 x":         context("-A", 5, 1),
		"--context=5 -B0 x": context("--context", 0, 5),
		"-12 x":             context("-C", 12, 12),
		"-1 -F2a x":         context("-C", 2, 2),
		"-v x":              func(o *Options) { lines(o, "-v"); o.Scan.Invert = true },
		"--lines -o x":      func(o *Options) { lines(o, "--lines"); o.Select.Unit, o.Scan.Overlap = LineMatches, stream.KeepApart },
		"--lines -oc x":     func(o *Options) { lines(o, "--lines"); o.Select.Summary = Count },
		"-wn x": func(o *Options) {
			o.Search.Boundary, o.Report.LineNumbers, o.Scan.LineNumbers, o.Select.LineOption = automaton.WholeWord, true, true, "-w"
		},
		"-v --records x": func(o *Options) {
			sequences(o, "--records")
			o.Scan.Invert, o.Select.Unit, o.Report.Format = true, Records, report.Text
		},
		"-m -1 x":                func(*Options) {},
		"--color=force x":        func(o *Options) { o.Report.Color = report.Always },
		"--color no":             func(o *Options) { o.Patterns[0].Value = "no" },
		"--progress x":           func(o *Options) { o.Progress = report.Always },
		"--max-memory 1,500kB x": func(o *Options) { o.MaxMemory = 1_500_000 },
		"-R x": func(o *Options) {
			o.Files[0], o.Walk.Recursive, o.Walk.Links, o.Report.Named, o.Report.FileColumn = "", true, true, true, true
		},

		"-k0 --iupac x":   func(o *Options) { sequences(o, "--iupac"); o.Report.CostKey, o.Search.IUPAC = "mismatches", true },
		"--strand both x": func(o *Options) { sequences(o, "--strand"); o.Search.Strand = automaton.Both },
		"-W я x":          func(o *Options) { o.Search.Wildcard = "я" },

		"--hex --input auto x":           func(o *Options) { o.Report.Hex, o.Input.Format, o.Search.Kind = true, stream.Raw, automaton.Hex },
		"--input fastq x":                func(o *Options) { o.Input.Format = stream.FASTQ },
		"--format bed --format json x":   func(o *Options) { o.Report.Format = report.JSON },
		"--around 1048576 x":             func(o *Options) { o.Scan.Flank, o.Report.Flanks = 1<<20, true },
		"--algorithm boyer-moore x":      func(o *Options) { o.Search.Algorithm = automaton.BoyerMoore },
		"--max-memory 64MiB x":           func(o *Options) { o.MaxMemory = 64 << 20 },
		"--timeout 1m30s x":              func(o *Options) { o.Timeout = 90 * time.Second },
		"--shard 2/7 x a":                func(o *Options) { o.Scan.Shard, o.Scan.Shards, o.Files[0] = 2, 7, "a" },
		"--trace -j 8 -j 1 x":            func(o *Options) { o.Trace, o.Scan.Threads, o.Input.Threads = true, 1, 1 },
		"--task wildcard --intersecting": func(o *Options) { o.Task, o.Scan.Overlap, o.Patterns = task.Wildcard, stream.KeepIntersecting, nil },
		"--rotation a -": func(o *Options) {
			o.Rotation, o.Patterns, o.Files, o.Report.Named = true, nil, []string{"a", "-"}, true
		},
	} {
		want := defaults()
		change(want)
		got, err := Parse(strings.Fields(line))
		require.NoError(t, err, line)
		assert.Equal(t, want, got, line)
	}
}

func TestParseTopicNeedsNoSearch(t *testing.T) {
	for line, want := range map[string]Topic{
		"--help":                TopicHelp,
		"--hex --iupac --help":  TopicHelp,
		"-V":                    TopicVersion,
		"--generate man":        TopicMan,
		"--generate bash":       TopicBash,
		"--generate zsh":        TopicZsh,
		"--generate=fish x a b": TopicFish,
	} {
		got, err := Parse(strings.Fields(line))
		require.NoError(t, err, line)
		assert.Equal(t, want, got.Topic, line)
	}
}

func TestParseErrors(t *testing.T) {
	for line, want := range map[string]string{
		"":                     "no pattern",
		"-iY x":                `unknown option "-Y": see --help`,
		"-iz x":                `-z: lines end in a newline: pipe`,
		"--label=a x":          `--label: standard input has a fixed name`,
		"--max-memory 1,5GB x": `"1,5GB" is ambiguous`,
		"-m -2 x":              `the least is -1`,
		"--include [[:x:]] x":  `--include`,
		"-iя x":                `unknown option "-я"`,
		"-i-c x":               "unknown option",
		"-test.v x":            `unknown option "-t"`,
		"---c x":               `unknown option "---c"`,
		"--force":              "put -e before a pattern",
		"--max x":              "write --max-count or --max-memory in full",
		"x -e":                 "-e needs a value: -e PATTERN",
		"x --strand":           "--strand needs a value: forward, reverse or both",
		"--count=3 x":          "--count: takes no value",
		"--follow= x":          `--follow: "" is not new`,
		"--format xml x":       `--format: "xml" is not text, offsets, json or bed`,
		"-E x":                 "-E: patterns are literal text: give each alternative with -e",
		"--around 1048577 x":   "--around: 1048577 is over the limit of 1048576 (1 MiB)",
		"--around -1 x":        "--around: -1 is too small: the least is 0",
		"--mismatches 17 x":    "--mismatches: 17 is over the limit of 16",
		"-j 257 x":             "-j: 257 is over the limit of 256",
		"-j 0 x":               "-j: 0 is too small: the least is 1",
		"-m many x":            `-m: "many" is not a whole number`,
		"-W ab x":              "-W: the wildcard must be one character",
		"--shard 3/2 x a":      `--shard: "3/2" is not I/K`,
		"--shard 0/2 x a":      `--shard: "0/2" is not I/K`,
		"--shard 2 x a":        `--shard: "2" is not I/K`,
		"--max-memory lots x":  `--max-memory: "lots" is not a size`,
		"--max-memory 0 x":     `--max-memory: "0" is not a size`,
		"--timeout 30 x":       `--timeout: "30" is not a time`,
		"--timeout -1s x":      `--timeout: "-1s" is not a time`,
		"--encoding klingon x": "klingon",

		"--shard 1/2 x":                    "--shard cannot split standard input",
		"--shard 1/2 x a -":                "--shard cannot split standard input",
		"-f -":                             "-f - takes standard input",
		"--task find a b":                  "--task takes one file, not 2",
		"--rotation a":                     "--rotation takes two files, not 1",
		"--rotation - -":                   "only one of its files",
		"--line-number --format=bed x":     "--line-number does not go with --format bed: BED has no column",
		"--algorithm kmp --mismatches 1 x": "--algorithm kmp does not go with --mismatches 1",
		"--records -v --lines x":           "--records does not go with --lines",
	} {
		_, err := Parse(strings.Fields(line))
		require.ErrorContains(t, err, want, line)
		assert.NotContains(t, err.Error(), "\n", line)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("-n3e=x --color never -- -a")
	f.Add("--shard 1/2 --max-memory 1e9 --encoding \n")
	f.Fuzz(func(t *testing.T, line string) {
		o, err := Parse(strings.Split(line, " "))
		if err != nil {
			assert.NotContains(t, err.Error(), "\n")
		} else if o.Topic == NoTopic {
			assert.NotEmpty(t, o.Files)
		}
	})
}

func BenchmarkParse(b *testing.B) {
	args := strings.Fields("--strand both -k 2 -c GATTACA genome.fa")
	b.ReportAllocs()
	for b.Loop() {
		_, err := Parse(args)
		require.NoError(b, err)
	}
}
