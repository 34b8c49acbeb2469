package follow

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const moment = 10 * time.Millisecond

func TestGrowth(t *testing.T) {
	bothWays(t, func(l *followedLog) {
		l.begin("one\n")
		for _, text := range []string{"no line end", strings.Repeat("0123456", tailSize), "\n"} {
			l.writeLater(moment, l.path, text)
			l.expect(text)
		}
		assert.Zero(l, l.gen.Start)
		l.noticed()
	})
}

func TestFromEnd(t *testing.T) {
	for _, old := range []string{"", "old\n", strings.Repeat("old\n", tailSize)} {
		polled(t, func(l *followedLog) {
			l.file.fromEnd = true
			l.write(old)
			l.next()
			assert.EqualValues(l, len(old), l.gen.Start)
			l.write("new\n")
			l.expect("new\n")

			l.rotate()
			l.write("all of the next\n")
			l.expectLast("")
			l.next()
			assert.Zero(l, l.gen.Start)
			l.expect("all of the next\n")
		})
	}
}

func TestFileNotThereYet(t *testing.T) {
	for _, fromEnd := range []bool{false, true} {
		bothWays(t, func(l *followedLog) {
			notify := l.file.notify
			l.file = New(l.path, fromEnd, func(message string) {
				notify(message)
				l.writeLater(moment, l.path, "first\n")
			})
			l.next()
			l.expect("first\n")
			l.noticed(waitingNotice)
		})
	}
}

func TestDirectoryNotThereYet(t *testing.T) {
	bothWays(t, func(l *followedLog) {
		dir := l.path
		l.path = filepath.Join(dir, "log")
		l.file = New(l.path, false, func(string) {
			require.NoError(l, os.Mkdir(dir, 0o700))
			l.writeLater(moment, l.path, "first\n")
		})
		l.next()
		l.expect("first\n")
	})
}

func TestRenameAndRecreate(t *testing.T) {
	bothWays(t, func(l *followedLog) {
		l.begin("one\n")
		l.write("unread\n")
		old := l.rotate()
		l.write("")
		l.expect("unread\n")
		l.writeLater(moment, old, "late\n")
		l.expect("late\n")
		l.write("two\n")
		require.NoError(l, appendTo(old, "later\n"))
		l.expectLast("later\n")
		left := l.gen.File
		l.next()
		l.expect("two\n")
		l.noticed(replacedNotice)
		assert.ErrorIs(l, left.Close(), fs.ErrClosed)
	})
}

func TestOldFileIsKeptUntilTheNewIsUsed(t *testing.T) {
	polled(t, func(l *followedLog) {
		l.begin("one\n")
		old := l.rotate()
		l.writeLater(2*maxLinger, old, "with no new file\n")
		l.writeLater(3*maxLinger, l.path, "")
		l.writeLater(5*maxLinger, old, "with an empty one\n")
		l.writeLater(6*maxLinger, l.path, "two\n")
		l.expectLast("with no new file\nwith an empty one\n")
		l.next()
		l.expect("two\n")
		l.expectSilence()
	})
}

func TestWriterThatIsSlowToMoveOn(t *testing.T) {
	const gap = linger * 3 / 4
	for _, lasts := range []time.Duration{maxLinger / 2, 2 * maxLinger} {
		polled(t, func(l *followedLog) {
			l.begin("one\n")
			old := l.rotate()
			l.write("two\n")
			count := int(lasts / gap)
			for i := range count {
				l.writeLater(time.Duration(i+1)*gap, old, "x")
			}
			if lasts < maxLinger {
				l.expectLast(strings.Repeat("x", count))
			} else { // it may not hide the new file for ever
				l.expect(strings.Repeat("x", int(maxLinger/gap)))
				rest := make([]byte, count)
				for n, err := 0, error(nil); err == nil; rest = rest[n:] {
					n, err = l.gen.Read(rest)
				}
				assert.Greater(l, len(rest), count-5)
			}
			l.next()
			l.expect("two\n")
		})
	}
}

func TestRemoveAndRecreate(t *testing.T) {
	bothWays(t, func(l *followedLog) {
		l.begin("one\n")
		l.write("unread\n")
		require.NoError(l, os.Remove(l.path))
		l.write("two\n")
		l.expectLast("unread\n")
		l.next()
		l.expect("two\n")
		l.noticed(replacedNotice)
	})
}

func TestFileComesBack(t *testing.T) {
	polled(t, func(l *followedLog) {
		l.begin("one\n")
		first := l.rotate()
		l.write("other\n")
		l.expectLast("")
		l.rotate()
		require.NoError(l, os.Rename(first, l.path))
		l.write("back\n")
		l.next()
		l.expectLast("other\n")
		l.next()
		assert.EqualValues(l, len("one\n"), l.gen.Start)
		l.expect("back\n")
		l.expectSilence()
	})
}

func TestFileComesBackAfterItWasClosed(t *testing.T) {
	polled(t, func(l *followedLog) {
		l.begin("one\n")
		first := l.rotate()
		l.write("other\n")
		l.expectLast("")
		l.next()
		l.rotate()
		require.NoError(l, os.Rename(first, l.path))
		l.write("back\n")
		l.expectLast("other\n")
		l.next()
		l.expect("one\nback\n") // as any new file is
	})
}

func TestTruncation(t *testing.T) {
	old := strings.Repeat("an old line\n", 200)
	for name, fresh := range map[string]string{
		"to nothing":        "",
		"shorter":           "new\n",
		"to the same size":  strings.ToUpper(old),
		"past the old size": strings.Repeat("a fresh line\n", 400),
	} {
		t.Run(name, func(t *testing.T) {
			bothWays(t, func(l *followedLog) {
				l.begin(old)
				require.NoError(l, os.Truncate(l.path, 0))
				l.write(fresh)
				l.expectLast("")
				l.next()
				assert.Zero(l, l.gen.Start)
				l.write("more\n")
				l.expect(fresh + "more\n")
				l.noticed(truncatedNotice)
			})
		})
	}
}

func TestTruncationRightAfterFromEnd(t *testing.T) {
	polled(t, func(l *followedLog) {
		l.file.fromEnd = true
		l.write("old\n")
		l.next()
		require.NoError(l, os.WriteFile(l.path, []byte("longer than that\n"), 0o600))
		l.expectLast("")
		l.next()
		l.expect("longer than that\n")
	})
}

func TestTruncationThenRotation(t *testing.T) {
	polled(t, func(l *followedLog) {
		l.begin("one, at length\n")
		require.NoError(l, os.WriteFile(l.path, []byte("two\n"), 0o600))
		l.rotate()
		l.write("three\n")
		l.expectLast("")
		l.next()
		l.expectLast("two\n")
		l.next()
		l.expect("three\n")
		l.noticed(truncatedNotice, replacedNotice)
	})
}

func TestLinkIsPointedElsewhere(t *testing.T) {
	bothWays(t, func(l *followedLog) {
		point := func(text string) {
			target := filepath.Join(l.TempDir(), "target")
			require.NoError(l, appendTo(target, text))
			if err := os.Symlink(target, l.path+".new"); err != nil {
				l.Skip(err)
			}
			require.NoError(l, os.Rename(l.path+".new", l.path))
		}
		point("one\n")
		l.next()
		l.expect("one\n")
		point("two\n")
		l.expectLast("")
		l.next()
		l.writeLater(moment, l.path, "more\n")
		l.expect("two\nmore\n")
		l.noticed(replacedNotice)
	})
}

func TestNotAFile(t *testing.T) {
	polled(t, func(l *followedLog) {
		_, err := logAt(l.T, l.TempDir()).file.Next(l.ctx)
		assert.ErrorIs(l, err, syscall.EISDIR)

		l.begin("one\n")
		l.write("unread\n")
		l.rotate()
		require.NoError(l, os.Mkdir(l.path, 0o700))
		l.expectLast("unread\n")
		_, err = l.file.Next(l.ctx)
		assert.ErrorIs(l, err, syscall.EISDIR)
	})
}

func TestBriefRefusalIsWaitedOut(t *testing.T) {
	polled(t, func(l *followedLog) {
		l.begin("one\n")
		l.rotate()
		require.NoError(l, os.Mkdir(l.path, 0o700))
		time.AfterFunc(patience/2, func() { assert.NoError(l, os.Remove(l.path)) })
		l.writeLater(2*patience, l.path, "two\n")
		l.expectLast("")
		l.next()
		l.expect("two\n")
	})
}

func TestCancellation(t *testing.T) {
	errStop := errors.New("stop")
	bothWays(t, func(l *followedLog) {
		stopSoon := func() context.Context {
			ctx, cancel := context.WithCancelCause(l.ctx)
			time.AfterFunc(moment, func() { cancel(errStop) })
			return ctx
		}
		_, err := l.file.Next(stopSoon())
		assert.Equal(l, errStop, err, "waiting for the file")

		l.write("")
		ctx, cancel := context.WithCancelCause(l.ctx)
		l.gen, err = l.file.Next(ctx)
		require.NoError(l, err)
		time.AfterFunc(moment, func() { cancel(errStop) })
		_, err = l.gen.Read(make([]byte, 1))
		assert.Equal(l, errStop, err, "waiting for data")

		l.write("more\n")
		_, err = l.gen.Read(make([]byte, 1))
		assert.Equal(l, errStop, err, "with data at hand")
		_, err = l.file.Next(ctx)
		assert.Equal(l, errStop, err)
	})
}

func TestClose(t *testing.T) {
	bothWays(t, func(l *followedLog) {
		assert.NoError(l, New(l.path, false, nil).Close(), "before the first Next")
		l.begin("one\n")
		require.NoError(l, l.file.Close())
		_, err := l.gen.Read(make([]byte, 1))
		assert.ErrorIs(l, err, fs.ErrClosed)
		_, err = l.file.Next(l.ctx)
		assert.ErrorIs(l, err, fs.ErrClosed)
	})
}
