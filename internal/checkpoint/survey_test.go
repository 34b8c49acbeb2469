package checkpoint

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var banner = strings.Repeat("a banner\n", window/4)

// Each case begins with a log that holds "1\n" and has been searched, and runs
// with the log named alone and with all files named.
func TestRotations(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*disk)
		want   string
	}{
		"grown":   {func(d *disk) { d.add("log", "2\nhalf") }, "2\n"},
		"renamed": {func(d *disk) { d.add("log", "half"); d.mv("log", "log.1"); d.put("log", "3\n") }, "half3\n"},
		"renamed, with a successor that is alike": {func(d *disk) { d.mv("log", "log.1"); d.put("log", "1\n") }, "1\n"},
		"renamed, with no successor":              {func(d *disk) { d.add("log", "2\n"); d.mv("log", "log.1") }, "2\n"},
		"copied and truncated": {func(d *disk) {
			d.add("log", "2\n")
			d.cp("log", "log-20261221")
			d.put("log", "three\n")
		}, "2\nthree\n"},
		"copied and truncated, with the same start": {func(d *disk) {
			d.add("log", "2\n")
			d.cp("log", "log.1")
			d.put("log", "1\n3\n")
		}, "2\n1\n3\n"},
		"copied, and not yet truncated": {func(d *disk) { d.add("log", "2\n"); d.cp("log", "log.1"); d.add("log", "3\n") }, "2\n3\n"},
		"compressed, with generations between": {func(d *disk) {
			d.add("log", "2\n")
			d.mv("log", "log.3")
			d.gzip("log.3")
			d.put("log.2", "3\n")
			d.gzip("log.2")
			d.put("log.1", "4\n")
			d.put("log", "5\n")
		}, "2\n3\n4\n5\n"},
		"compressed, with a successor that is alike": {func(d *disk) {
			d.add("log", "2\n")
			d.mv("log", "log.1")
			d.gzip("log.1")
			d.put("log", "1\n3\n")
		}, "2\n1\n3\n"},
		"being compressed": {func(d *disk) {
			d.add("log", "2\n")
			d.mv("log", "log.1")
			d.pack("log.1", "log.1.gz")
			require.NoError(d, os.Truncate("log.1.gz", 12))
			d.put("log", "3\n")
		}, "2\n3\n"},
		"replaced by a longer copy": {func(d *disk) { d.put("new", "1\n2\n"); d.mv("new", "log") }, "2\n"},
		"all within one tick of the clock": {func(d *disk) {
			d.tick = 0
			d.mv("log", "log.11")
			d.put("log.10", "2\n")
			d.put("log.9", "3\n")
			d.put("log", "4\n")
		}, "2\n3\n4\n"},
	} {
		for _, glob := range []string{"log", "log*"} {
			t.Run(name+"/"+glob, func(t *testing.T) {
				d := newDisk(t)
				d.put("log", "1\n")
				d.gives("1\n", glob)
				c.change(d)
				d.gives(c.want, glob)
			})
		}
	}
}

func TestOldGenerationsStayOut(t *testing.T) {
	d := newDisk(t)
	d.tick = 0
	d.put("app.1.log", "0\n")
	d.put("app.log", "")
	d.gives("", "app.log")
	d.mv("app.1.log", "app.2.log")
	d.gzip("app.2.log")
	d.put("app.1.log", "1\n")
	d.put("app.log", "2\n")
	d.gives("1\n2\n", "app.log")
	d.gives("0\n", "app*") // until they are asked for
}

func TestLateWritesToARotatedFile(t *testing.T) {
	d := newDisk(t)
	d.put("log", "1\n")
	d.gives("1\n", "log")
	d.mv("log", "log.1")
	d.gives("", "log")
	d.add("log.1", "2\n")
	d.put("log", "3\n")
	d.gives("2\n3\n", "log")
	d.add("log.1", "4\n")
	d.gzip("log.1")
	d.gives("4\n", "log")
}

func TestSearchBetweenCopyAndTruncation(t *testing.T) {
	for _, glob := range []string{"log", "log*"} {
		d := newDisk(t)
		d.put("log", "1\n")
		d.gives("1\n", glob)
		d.add("log", "2\n")
		d.cp("log", "log.1")
		d.add("log", "3\n")
		d.gives("2\n3\n", glob)
		d.put("log", "4\n")
		d.gzip("log.1")
		d.gives("4\n", glob)
	}
}

func TestLossIsReportedOnce(t *testing.T) {
	d := newDisk(t)
	d.put("log", banner+"1\n")
	d.run("log")
	d.put("log.1", banner+"2\n")
	d.put("log", banner+"3\n")
	assert.Equal(t, banner+"2\n"+banner+"3\n", d.run("log"))
	assert.Equal(t, []string{"log"}, d.losses)
	d.rm("log.1")
	d.gives("", "log")
}

func TestGenerationThatCouldNotBeMarked(t *testing.T) {
	d := newDisk(t)
	d.put("log", "1\n")
	d.gives("1\n", "log")
	d.mv("log", "log.3")
	for i, name := range []string{"log.2", "log.1", "log"} {
		d.put(name, fmt.Sprintln(i+2))
	}
	l, err := Open("state")
	require.NoError(t, err)
	l.Survey(slices.Values([]string{"log"}))
	for _, e := range l.entries[1:3] {
		e.mark = Mark{} // as if it had been renamed just then
	}
	require.NoError(t, l.Save(nothingToSecure))
	l.Close()

	d.gzip("log.2")
	d.rm("log.1")
	assert.Equal(t, "2\n4\n", d.run("log"))
	assert.Equal(t, []string{"log"}, d.losses)
}

func TestLogsThatAreAlike(t *testing.T) {
	d := newDisk(t)
	d.put("d/1.log", "x\n")
	d.put("d/app.log", "x\n")
	d.gives("x\nx\n", "d/*")
	for _, name := range []string{"d/10.log", "d/app-2.log", "d/other"} {
		d.put(name, "x\n")
		d.gives("x\n", "d/*")
	}
	d.rm("d/other")
	d.put("d/another", "x\n")
	d.gives("x\n", "d/*")
}

func TestFellowLogIsNoGeneration(t *testing.T) {
	d := newDisk(t)
	d.put("app.log", "1\n")
	d.put("app2.log", "other\n")
	d.gives("1\n", "app.log")
	d.mv("app.log", "app.log.1")
	d.mv("app2.log", "app2.log.1")
	d.put("app.log", "2\n")
	d.put("app2.log", "another\n")
	d.gives("2\n", "app.log")
}

func TestMovedWithinATree(t *testing.T) {
	d := newDisk(t)
	d.put("d/a/log", "1\n")
	d.put("d/b/keep", "")
	d.gives("1\n", "d/*/*")
	d.add("d/a/log", "2\nha")
	d.mv("d/a/log", "d/a/renamed")
	d.gives("2\n", "d/*/*")
	d.add("d/a/renamed", "lf\n")
	d.pack("d/a/renamed", "d/b/archive.gz")
	d.put("d/a/renamed", "3\n")
	d.gives("half\n3\n", "d/*/*")
}

func TestLink(t *testing.T) {
	d := newDisk(t)
	d.put("real/0.log", "1\n")
	if err := os.Symlink("real/0.log", "link"); err != nil {
		t.Skip(err)
	}
	d.gives("1\n", "link")
	d.add("real/0.log", "2\n")
	d.mv("real/0.log", "real/0.log.1")
	d.gzip("real/0.log.1")
	d.put("real/0.log", "3\n")
	d.gives("2\n3\n", "link")
	d.add("real/0.log", "4\n")
	d.put("real/next", "5\n")
	d.rm("link")
	require.NoError(t, os.Symlink("real/next", "link"))
	d.gives("4\n5\n", "link")
}

func TestForgetsOnlyWhatIsGone(t *testing.T) {
	d := newDisk(t)
	d.put("kept", "1\n")
	d.put("gone", "2\n")
	d.gives("2\n1\n", "*")
	d.rm("gone")
	d.put("third", "3\n")
	d.gives("3\n", "third")
	assert.NotContains(t, d.read("state"), `gone"`)
	d.gives("", "*")
}

func TestTruncationDuringASearch(t *testing.T) {
	d := newDisk(t)
	d.put("log", "one\n")
	inputs, _ := New().Survey(slices.Values([]string{"log"}))
	defer inputs[0].Entry.Close()
	text, err := inputs[0].Entry.Text()
	require.NoError(t, err)
	d.put("log", "another\n")
	_, err = text.Read(make([]byte, 2))
	assert.Equal(t, ErrChanged, err)
	_, err = inputs[0].Entry.Text()
	assert.Equal(t, ErrChanged, err)
}

// A log is written and rotated as logrotate would, and searched between any two
// of the steps.
func TestRandomRotations(t *testing.T) {
	for seed := range uint64(48) {
		d, random := newDisk(t), rand.New(rand.NewPCG(seed, 1))
		d.tick = time.Duration(seed%3) * time.Second
		glob := []string{"log", "log*"}[seed%2]
		copies, dated, compresses := random.IntN(2) == 0, random.IntN(2) == 0, random.IntN(3) > 0
		var want, got strings.Builder
		live := func() {
			if random.IntN(3) == 0 {
				got.WriteString(d.run(glob))
				require.Empty(t, d.losses, "seed %d", seed)
			}
		}
		d.put("log", "")
		d.run(glob)
		var old []string
		for round := range 8 {
			for range random.IntN(4) {
				line := fmt.Sprintf("%d%s\n", want.Len(), strings.Repeat(".", random.IntN(2)*random.IntN(window)))
				want.WriteString(line)
				d.add("log", line)
				live()
			}
			name := fmt.Sprintf("log-202612%02d", round+1)
			if !dated {
				name = "log.1"
				for i, from := range old {
					old[i] = fmt.Sprintf("log.%d%s", len(old)-i+1, from[len("log.1"):])
					d.mv(from, old[i])
					live()
				}
			}
			if copies {
				d.cp("log", name)
			} else {
				d.mv("log", name)
			}
			live()
			d.put("log", "")
			if compresses {
				d.pack(name, name+".gz")
				live()
				d.rm(name)
				name += ".gz"
			}
			old = append(old, name)
		}
		got.WriteString(d.run(glob))
		short := strings.NewReplacer(".", "")
		require.Equal(t, short.Replace(want.String()), short.Replace(got.String()), "seed %d", seed)
	}
}

func TestGenerationNames(t *testing.T) {
	for _, name := range []string{"app.log.1", "app.log-20261221.zst", "app.log.gz", "app.1.log", "app_2026-12-21.log.xz"} {
		assert.True(t, surelyNamedAfter(name, "app.log"), name)
	}
	for _, name := range []string{"app2.log", "app-2.log.gz", "app.log2"} {
		assert.True(t, namedAfter(name, "app.log") && !surelyNamedAfter(name, "app.log"), name)
	}
	for _, name := range []string{"app.log", "app.log.old", "app2.log.1", "apps.log", "1app.log", "app.1"} {
		assert.False(t, namedAfter(name, "app.log"), name)
	}
	for _, names := range [][]string{{"log.10.gz", "log.9", "log.1"}, {"log-2026-12-09", "log-2026-12-10.gz"}} {
		assert.True(t, slices.IsSortedFunc(names, compareAge), names)
	}
}

func BenchmarkSurvey(b *testing.B) {
	b.Chdir(b.TempDir())
	var names []string
	for i := range 5000 {
		names = append(names, fmt.Sprintf("%d.log", i))
		require.NoError(b, os.WriteFile(names[i], []byte("alike\n"), 0o600))
	}
	l := New()
	for b.Loop() {
		l.Survey(slices.Values(names))
	}
}
