package run

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"
)

// dice make searches whose matches are dense, so that many lie on a seam.
type dice struct{ *rand.Rand }

func (d dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d dice) word(length int, letters ...string) string {
	var word strings.Builder
	for range length {
		word.WriteString(d.pick(letters...))
	}
	return word.String()
}

// text returns a search of about so many characters.
func (d dice) text(t *testing.T, size int) (args []string, content string) {
	letters := []string{"a", "a", "b", "я", d.pick(" ", "A", "😀"), d.pick("\n", "\n", "\r\n", "b")}
	content = d.word(size, letters...)
	switch d.IntN(8) {
	case 0:
		content = encoded(t, utf16LE, content)
	case 1:
		content = encoded(t, utf16BE, content) + d.pick("", "\xd8\x3d")
	case 2:
		content = encoded(t, charmap.Windows1251, strings.ReplaceAll(content, "😀", "№"))
		args = append(args, "--encoding=windows-1251")
	case 3:
		args = append(args, "--input=raw")
	case 4:
		content = d.pick("\ufeff", "") + strings.ReplaceAll(content, "A", d.pick("\xd1", "\x8f", "\xf0\x9f"))
	}
	mode := d.pick("", "--format=json", "--around=3", "--around=9 --format=json", "--intersecting", "-c",
		"--lines", "--lines -b --color=always", "-v -b", "-vc")
	args = append(args, strings.Fields(mode+" -W? "+d.pick("", "", "-w", "-x", "-i"))...)
	for range 1 + d.IntN(3) {
		args = append(args, "-e", d.word(d.IntN(2), "?", "a")+d.pick(letters[:5]...)+d.word(d.IntN(3), "a", "b", "я", "?"))
	}
	return args, content
}

// sequences returns a search of about so many bases.
func (d dice) sequences(t *testing.T, size int) (args []string, content string) {
	isFASTQ, lineEnd, width := d.IntN(2) == 0, d.pick("\n", "\n", "\r\n", "\r"), 1+d.IntN(12)
	var file strings.Builder
	wrap := func(s string) {
		for ; len(s) > width; s = s[width:] {
			file.WriteString(s[:width] + lineEnd)
		}
		file.WriteString(s + lineEnd)
	}
	file.WriteString(d.pick("", "", "\ufeff", lineEnd, ";>x"+lineEnd))
	for record, left := 0, size; left >= 0; record++ {
		length := d.IntN(size/3 + 2)
		left -= length + 1
		fmt.Fprintf(&file, "%cr%d%s%s", map[bool]rune{false: '>', true: '@'}[isFASTQ], record, d.pick("", " >x @y"), lineEnd)
		wrap(d.word(length, "A", "C", "G", "t"))
		if isFASTQ {
			file.WriteString("+" + lineEnd)
			wrap(d.word(length, "@", "+", ">", "I"))
		}
	}
	content = strings.TrimSuffix(file.String(), d.pick("", lineEnd))
	if !isFASTQ && d.IntN(4) == 0 {
		content = encoded(t, utf16LE, strings.TrimPrefix(content, "\ufeff"))
	}
	args = strings.Fields(d.pick("", "--around=2", "--intersecting", "--circular", "-c", "--records", "--records -v") + " " +
		d.pick("--strand=forward", "--strand=both", "-k1", "--iupac"))
	for range 1 + d.IntN(2) {
		args = append(args, "-e", d.word(2+d.IntN(2), "A", "C", "G", "T"))
	}
	return args, content
}

// eachSearch gives check random searches of a file, and their results with one
// thread.
func eachSearch(t *testing.T, rounds, size int, check func(d dice, args []string, content string, whole result)) {
	if testing.Short() {
		rounds /= 10
	}
	dir, matched := t.TempDir(), 0
	for round := range rounds {
		d := dice{rand.New(rand.NewPCG(uint64(round), uint64(size)))}
		generate := d.text
		if round%3 == 2 {
			generate = d.sequences
		}
		args, content := generate(t, d.IntN(size))
		args = append(args, save(t, dir, "input", content))
		whole := kmpgrep("-j1", nil, args...)
		require.NotEqual(t, statusError, whole.status, "%q on %.200q: %s", args, content, whole.err)
		if whole.status == statusSelected {
			matched++
		}
		check(d, args, content, whole)
	}
	require.GreaterOrEqual(t, matched, rounds/2, "most searches should find something")
}

// joinShards returns the shards' results as one. Their counts are added up.
func joinShards(t *testing.T, shards int, line string, args []string) result {
	all, count := result{status: statusNothing}, -1
	for i := range shards {
		part := kmpgrep(fmt.Sprintf("%s --shard %d/%d", line, i+1, shards), nil, args...)
		require.NotEqual(t, statusError, part.status, "part %d/%d of %q: %s", i+1, shards, args, part.err)
		all.status = min(all.status, part.status)
		if n, err := strconv.Atoi(strings.TrimSpace(part.out)); err == nil {
			count = max(count, 0) + n
		} else {
			all.out += part.out
		}
	}
	if count >= 0 {
		all.out += fmt.Sprintln(count)
	}
	return all
}

func TestShardsJoinToTheWhole(t *testing.T) {
	eachSearch(t, 80, 40, func(d dice, args []string, content string, whole result) {
		whole.err = "" // a hint is each part's own
		for _, shards := range []int{2 + d.IntN(6), len(content) + 1 + d.IntN(3)} {
			require.Equal(t, whole, joinShards(t, shards, "-j1", args), "%d parts of %q on %q", shards, args, content)
		}
	})
}

func TestThreadsChangeNothing(t *testing.T) {
	eachSearch(t, 150, 60, func(d dice, args []string, content string, whole result) {
		threads := fmt.Sprint("-j", 2+d.IntN(6))
		if len(content) < 16 {
			threads = fmt.Sprint("-j", len(content)+2)
		}
		require.Equal(t, whole, kmpgrep(threads, nil, args...), "%s %q on %q", threads, args, content)

		// On a pipe each read is a block, so that even a small input has seams.
		var pieces []string
		for rest := content; rest != ""; {
			n := min(1+d.IntN(5), len(rest))
			pieces, rest = append(pieces, rest[:n]), rest[n:]
		}
		args = args[:len(args)-1]
		want := kmpgrep("-j1", strings.NewReader(content), args...)
		require.Equal(t, want, kmpgrep(threads, endingIn(io.EOF, pieces...), args...), "%s %q on %q", threads, args, content)
	})
}

// Only a file of several blocks is read by several threads at once.
func TestPartsOfLargeFiles(t *testing.T) {
	if testing.Short() {
		t.Skip("prints millions of rows")
	}
	eachSearch(t, 9, 700_000, func(d dice, args []string, _ string, whole result) {
		threads := fmt.Sprint("-j", 2+d.IntN(4))
		require.True(t, whole == kmpgrep(threads, nil, args...), "%s %q", threads, args)
		whole.err = ""
		require.True(t, whole == joinShards(t, 2, threads, args), "shards with %s %q", threads, args)
	})
}

func TestShardsKeepTheLinesBeforeAFault(t *testing.T) {
	path := save(t, t.TempDir(), "cut", encoded(t, utf16LE, "-\nab\n-- ab --")+"x")
	for shards := 1; shards < 12; shards++ {
		var all result
		for i := range shards {
			part := kmpgrep(fmt.Sprintf("--lines ab --shard %d/%d", i+1, shards), nil, path)
			all.out, all.status = all.out+part.out, max(all.status, part.status)
		}
		require.Equal(t, result{out: "ab\n-- ab --\n", status: statusError}, all, "%d parts", shards)
	}
}
