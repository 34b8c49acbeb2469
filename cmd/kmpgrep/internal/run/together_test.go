package run

import (
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each option changes the output of its search in a way that no other hides,
// but for those that overrides names.
var searches = map[string]string{
	"-e ab -e ba -e x? text other": "-i -w -W? --encoding=koi8-r -n --around=1 --format=json --format=bed --format=offsets " +
		"--no-overlap --intersecting --lines -v -A1 -B1 -c --count-by-pattern -h -Z -o",
	"-e ACGG -e CGGT -e ACNT reads other.fa": "--strand=both --iupac -WN --circular --around=1 --format=json --format=offsets " +
		"--no-overlap --records -c --count-by-pattern -H -o",
}

// overrides reports whether b rightly leaves a without effect.
func overrides(b, a string) bool {
	among := func(option, list string) bool { return slices.Contains(strings.Fields(list), option) }
	const formats = "--format=json --format=bed --format=offsets"
	return a == "-o" && !among(b, "--lines -v -A1 -B1 --records") ||
		b == "-c" && among(a, formats+" --around=1 -n -A1 -B1") || // as in grep
		among(b, formats) && among(a, formats) ||
		among(b, "-v -A1 -B1") && a == "--lines" ||
		b == "-h" && a == "-Z" ||
		b == "-WN" && a == "--iupac" ||
		b == "-w" && a == "--no-overlap" || // words seldom overlap
		among(b, "--format=json --format=bed --count-by-pattern") && a == "-h" || // they have no FILE: to leave out
		among(b, "--format=json --format=offsets --around=1 -c") && a == "-H" || // two files are named anyway
		b == "--records" && among(a, "-H --no-overlap")
}

func TestNoOptionIsLostBesideAnother(t *testing.T) {
	var text strings.Builder
	for _, line := range []string{"ab", "abab", "AB", "ABA", "xz", "xaba", "cab", "\xc1ab\xc1 ab ba\xc1", "x\xc1"} {
		text.WriteString("-\n-\n-\n" + line + "\n")
	}
	workIn(t, map[string]string{
		"text": text.String() + "-\n", "other": "ab\n",
		"reads":    ">a\nTACGGTT\n>b\nTCCGTC\n>c\nTACATT\n>d\nGGAAAC\n>e\nACNT\n>f\nACRTC\n>g\nATTTAC\n>h\nTATGTT\n>i\nATGNT\n>j\nTANGT\n>k\nACCT\n",
		"other.fa": ">z\nACGGACGG\n",
	})
	for search, list := range searches {
		options := strings.Fields(list)
		for _, b := range options {
			alone := kmpgrep(search, nil, b)
			require.Equal(t, statusSelected, alone.status, b)
			require.Regexp(t, `\A(.* add --iupac .*\n)?\z`, alone.err, b)
			for _, a := range options {
				if a == b || strings.HasPrefix(a, "--encoding") { // which has a test of its own
					continue
				}
				if both := kmpgrep(search, nil, a, b); both.status == statusError {
					assert.Contains(t, both.err, "does not go with", "%s %s", a, b)
				} else if !overrides(b, a) {
					assert.NotEqual(t, alone, both, "%s is lost beside %s", a, b)
				}
			}
		}
	}
}

// modes are the ways to run, on the files of modeFiles.
var modes = []string{
	"яb text", "--lines -n -C1 яb text", "-c яb text", "-l яb text", "--count-by-pattern яb text", "-m0 -c яb text",
	"--follow -m2 -n --lines яb text", "--records CG reads", "--strand=both CG reads", "--rotation text text",
	"--task=find text", "--task=rotation circles", "--task=set set", "--task=wildcard wildcard", "--task=find --dot text",
}

var modeFiles = map[string]string{
	"text": "яb\nxяbяb\n", "reads": ">a\nACG\n>b\nTT\n", "circles": "яbc\ncяb\n",
	"set": "bяbя\n1\nяb\n", "wildcard": "bяbя\nя?\n?\n",
}

func TestHowARunGoesDoesNotChangeItsAnswer(t *testing.T) {
	workIn(t, modeFiles)
	for _, mode := range modes {
		want := kmpgrep(mode, nil)
		require.NotEmpty(t, want.out, mode)
		require.Empty(t, want.err, mode)
		for option, message := range map[string]string{
			"-j3": `\A\z`, "--timeout=1h": `\A\z`, "-s": `\A\z`, "--color=never": `\A\z`, "--max-memory=16MiB": `\A\z`,
			"--algorithm=aho-corasick": `\A\z`, "--stats": `(?m)^matches: \d+$`, "--trace": ``,
		} {
			if strings.Contains(mode, "--dot") && message != `` {
				continue // a graph depends on the algorithm, and takes no threads or time
			}
			got := kmpgrep(mode, nil, option)
			assert.Equal(t, result{want.out, got.err, want.status}, got, "%s %s", mode, option)
			assert.Regexp(t, message, got.err, "%s %s", mode, option)
		}
	}
}

func TestEveryModeDecodes(t *testing.T) {
	workIn(t, modeFiles)
	var want []result
	for _, mode := range modes {
		want = append(want, kmpgrep(mode, nil))
	}
	for name, content := range modeFiles {
		save(t, ".", name, gzipped(t, encoded(t, utf16BE, content)[2:]))
	}
	for i, mode := range modes[1:] { // the first prints offsets, which count stored bytes
		assert.Equal(t, want[1+i], kmpgrep(mode, nil, "--encoding=utf-16be"), mode)
	}
}

func TestEveryModeChecksTheChecksum(t *testing.T) {
	workIn(t, nil)
	for name, content := range modeFiles {
		packed := []byte(gzipped(t, content))
		packed[len(packed)-5]++
		save(t, ".", name, string(packed))
	}
	for _, mode := range modes {
		if strings.Contains(mode, "-m") || strings.HasPrefix(mode, "-l") || strings.Contains(mode, "--dot") {
			continue // these stop before the end
		}
		for _, threads := range []string{"-j1", "-j3"} {
			got := kmpgrep(mode, nil, threads)
			assert.Equal(t, statusError, got.status, "%s %s", mode, threads)
			assert.Regexp(t, `\Akmpgrep: \w+: .*gzip.*\n\z`, got.err, "%s %s", mode, threads)
		}
	}
}

func TestNoMessagesSilencesUnreadableFiles(t *testing.T) {
	workIn(t, nil)
	for _, line := range []string{"ab gone", "ab .", "--task=find gone", "--rotation gone gone", "--follow ab ."} {
		assert.Equal(t, result{status: statusError}, kmpgrep(line+" -s", nil), line)
		assert.Regexp(t, `\Akmpgrep: \S+: .+\n\z`, kmpgrep(line, nil).err, line)
	}
	assert.Equal(t, result{status: statusNothing}, kmpgrep("-s --follow --timeout=20ms ab gone", nil))
	if runtime.GOOS == "linux" { // this opens, but cannot be read at its start
		assert.Equal(t, result{status: statusError}, kmpgrep("-s ab /proc/self/mem", nil))
	}
	assert.Contains(t, piped("-s --task=find", "ab").err, "line 2 is missing")
}

func TestCountByPatternHasRowsThoughNothingWasRead(t *testing.T) {
	workIn(t, nil)
	want := result{out: "ab\t0\ncd\t0\n", status: statusNothing}
	assert.Equal(t, want, piped("--count-by-pattern -e ab -e cd -e ab -m0", "ab"))
	assert.Equal(t, want, kmpgrep("--count-by-pattern -e ab -e cd -s --follow --timeout=20ms gone", nil))
}

func TestAProblemWithoutPatternsSuitsAnyAlgorithm(t *testing.T) {
	for _, algorithm := range []string{"kmp", "boyer-moore", "aho-corasick"} {
		assert.Equal(t, result{out: "0\n"}, piped("--task=rotation --algorithm="+algorithm, "\n\n"))
		assert.Equal(t, result{out: "-1\n"}, piped("--task=rotation --algorithm="+algorithm, "a\n\n"))
		assert.Equal(t, result{}, piped("--task=set --algorithm="+algorithm, "a\n0\n"))
	}
}

func TestAFaultLeavesAFileOffBothLists(t *testing.T) {
	for _, list := range []string{"-l", "-L"} {
		got := kmpgrep(list+" ab", endingIn(errDisk, "xy"))
		assert.Equal(t, result{"", "kmpgrep: (standard input): the disk failed\n", statusError}, got)
	}
}

func TestFollowRefusesWhatItCannotFollow(t *testing.T) {
	workIn(t, map[string]string{"log": "ab\n", "log.gz": gzipped(t, "ab\n")})
	redirected, err := os.Open("log")
	require.NoError(t, err)
	defer func() { assert.NoError(t, redirected.Close()) }()
	assert.Contains(t, kmpgrep("--follow ab", redirected).err, "instead of redirecting")
	assert.Contains(t, kmpgrep("--follow=new ab log.gz", nil).err, "compressed")
	assert.Equal(t, result{out: "0:ab\n"}, kmpgrep("--follow ab", endingIn(io.EOF, "ab")))
}
