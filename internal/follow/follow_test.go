package follow

import (
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
	"github.com/kmpgrep/kmpgrep/internal/walk"
)

func TestGrowth(t *testing.T) {
	bothWays(t, func(s *scene) {
		s.begin("one\n")
		for _, text := range []string{"two\n", strings.Repeat("0123456", 2000) + "\n"} {
			s.add("log", text)
			s.expect(text)
		}
		s.quiet()
	})
}

func TestSkipOld(t *testing.T) {
	for _, old := range []string{"", "old\n", strings.Repeat("old\n", 2000)} {
		polled(t, func(s *scene) {
			s.opt.SkipOld = true
			s.add("log", old)
			s.start()
			s.add("log", "new\n")
			s.expect("new\n")
			s.rotate()
			s.add("log", "all of the next\n")
			s.expect("all of the next\n")
		})
	}
}

func TestNotThereYet(t *testing.T) {
	for _, name := range []string{"log", "dir/log"} {
		bothWays(t, func(s *scene) {
			s.opt.Operands, s.opt.SkipOld = []string{name}, true
			s.start()
			s.noticed(waiting)
			s.add(name, "first\n")
			s.expect("first\n")
			s.quiet()
		})
	}
}

func TestReplacement(t *testing.T) {
	for name, leave := range map[string]func(*scene){
		"renamed":  (*scene).shift,
		"unlike":   func(s *scene) { s.rotate() },
		"removed":  func(s *scene) { s.rm("log") },
		"replaced": func(s *scene) { s.put("new", ""); s.mv("new", "log") },
	} {
		t.Run(name, func(t *testing.T) {
			bothWays(t, func(s *scene) {
				s.begin("one\n")
				s.add("log", "unfinished")
				leave(s)
				s.add("log", "one\ntwo\n")
				s.expect("unfinishedone\ntwo\n")
				s.noticed(replacedNotice)
				s.quiet()
			})
		})
	}
}

func TestOldFileIsKeptUntilTheNewIsUsed(t *testing.T) {
	polled(t, func(s *scene) {
		s.begin("one\n")
		old := s.rotate()
		for _, step := range [][2]string{{old, "with no "}, {old, "new file\n"}, {"log", ""}, {old, "with an empty one\n"}, {"log", "two\n"}} {
			time.Sleep(2 * maxLinger)
			s.add(step[0], step[1])
		}
		s.expect("with no new file\nwith an empty one\ntwo\n")
	})
}

func TestWriterThatIsSlowToMoveOn(t *testing.T) {
	const gap = linger / 3
	for _, lasts := range []time.Duration{maxLinger / 2, 2 * maxLinger} {
		polled(t, func(s *scene) {
			s.begin("one\n")
			old, count := s.rotate(), int(lasts/gap)
			s.add("log", "two\n")
			for range count {
				time.Sleep(gap)
				s.add(old, "x\n")
			}
			before, after, _ := strings.Cut(s.await(&s.text, 2*count+len("two\n")), "two\n")
			assert.Equal(s, strings.Repeat("x\n", count), before+after)
			assert.Equal(s, lasts < maxLinger, after == "", "it may not hide the new file for ever")
		})
	}
}

func TestLateWriteToAGeneration(t *testing.T) {
	bothWays(t, func(s *scene) {
		s.begin("one\n")
		s.shift()
		s.add("log", "two\n")
		s.expect("two\n")
		s.add("log.1", "late\n")
		s.expect("late\n")
	})
}

func TestFileComesBack(t *testing.T) {
	polled(t, func(s *scene) {
		s.begin("one\n")
		old := s.rotate()
		s.quiet()
		s.mv(old, "log")
		s.add("log", "back\n")
		s.expect("back\n")
		s.quiet()
	})
}

func TestTruncation(t *testing.T) {
	old := strings.Repeat("an old line\n", 400)
	for name, fresh := range map[string]string{
		"shorter":           "new\n",
		"to the same size":  strings.ToUpper(old),
		"past the old size": strings.Repeat("a fresh line\n", 800),
	} {
		t.Run(name, func(t *testing.T) {
			bothWays(t, func(s *scene) {
				s.begin(old)
				s.put("log", fresh)
				require.NoError(s, os.Chtimes("log", time.Time{}, time.Unix(2e9, 0))) // a coarse clock may not have moved
				s.expect(fresh)
				s.noticed(truncatedNotice)
				s.quiet()
			})
		})
	}
}

func TestCopyHoldsWhatATruncationTook(t *testing.T) {
	for _, first := range []string{"", "one\n"} {
		polled(t, func(s *scene) {
			s.begin(first)
			s.quiet()
			s.put("log.1", first+"only in the copy\n")
			s.put("log", "two\n")
			s.expect("only in the copy\ntwo\n")
		})
	}
}

func TestLinkIsPointedElsewhere(t *testing.T) {
	bothWays(t, func(s *scene) {
		s.add("a/target", "")
		s.link("a/target", "log")
		s.begin("one\n")
		s.add("b/target", "two\n")
		s.link("b/target", "log")
		s.expect("two\n")
		s.mv("b/target", "b/target.1")
		s.add("b/target", "three\n")
		s.expect("three\n")
		s.noticed(replacedNotice, replacedNotice)
	})
}

func TestDirectoryIsNoLog(t *testing.T) {
	polled(t, func(s *scene) {
		s.opt.Operands = []string{"log", "."}
		s.begin("one\n")
		s.noticed("failed: " + syscall.EISDIR.Error())

		// But where there has been a log, one may come again.
		s.rotate()
		require.NoError(s, os.Mkdir("log", 0o700))
		s.noticed(waiting)
		s.quiet()
		s.rm("log")
		s.add("log", "two\n")
		s.expect("two\n")
	})
}

func TestObstacleIsWaitedOutWithOneNotice(t *testing.T) {
	for _, obstacle := range []error{fs.ErrPermission, syscall.ESTALE} {
		polled(t, func(s *scene) {
			s.fault = obstacle
			s.add("log", "one\n")
			s.start()
			s.noticed(waiting)
			s.quiet()
			s.mu.Lock()
			s.fault = nil
			s.mu.Unlock()
			s.expect("one\n")
			s.quiet()
		})
	}
}

func TestTree(t *testing.T) {
	bothWays(t, func(s *scene) {
		s.opt.Operands, s.opt.Walk.Recursive = []string{"d"}, true
		s.add("d/a/log", "one\n")
		s.start()
		s.expect("one\n")
		s.add("d/b/c/log", "one\n")
		s.expect("one\n")
		s.mv("d/a", "d/moved")
		s.mv("d/b/c/log", "d/renamed")
		s.add("d/moved/log", "two\n")
		s.expect("two\n")
		s.add("d/renamed", "three\n")
		s.rm("d/renamed")
		s.expect("three\n")
		s.quiet()
	})
}

func TestRemovedFileOfATreeIsLetGo(t *testing.T) {
	polled(t, func(s *scene) {
		s.opt.Operands, s.opt.Walk.Recursive = []string{"d"}, true
		s.add("d/log", "one\nunfinished")
		s.start()
		s.expect("one\n")
		s.rm("d/log")
		s.expect("unfinished")
		s.quiet()
		s.stop()
		assert.Empty(s, s.follower.generations)
		assert.Empty(s, s.follower.logs)
	})
}

func TestTooManyFilesAreRefused(t *testing.T) {
	s := newScene(t, true)
	for _, name := range []string{"a", "b", "c", "d"} {
		s.add(name, "text\n")
	}
	ledger := checkpoint.New()
	defer ledger.Close()
	opt := Options{Operands: []string{"."}, Walk: walk.Options{Recursive: true}, Wait: true, MaxMemory: 2 * fileBytes}
	assert.EqualValues(t, 4*fileBytes, New(ledger, s, opt).Run(t.Context()))
	s.expect("")
}

func TestIdleFileGetsNoTurns(t *testing.T) {
	polled(t, func(s *scene) {
		s.begin("one\n")
		s.quiet()
		s.stop()
		assert.Equal(s, 1, s.turns)
	})
}
