//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// A follower is stopped at random moments while its log grows and is rotated. A
// kill may repeat lines, and SIGTERM may not. Neither may lose one.
func TestStoppedFollowerLosesNothing(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			dir, random := t.TempDir(), rand.New(rand.NewPCG(1, uint64(signal)))
			log := &busyLog{T: t, path: filepath.Join(dir, "log")}
			var rows, messages strings.Builder
			command := func(args ...string) *exec.Cmd {
				cmd := exec.CommandContext(t.Context(), "kmpgrep", append(args, "--state", "state", "--lines", "err", "log")...)
				cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &rows, &messages
				return cmd
			}
			log.write()
			require.NoError(t, command().Run())
			for range 30 {
				follower := command("--follow")
				require.NoError(t, follower.Start())
				for range random.IntN(12) {
					if log.write(); random.IntN(8) == 0 {
						log.rotate(random.IntN(2) == 0)
					}
					time.Sleep(time.Duration(random.IntN(8)) * time.Millisecond)
				}
				require.NoError(t, follower.Process.Signal(signal))
				require.EqualError(t, follower.Wait(), "signal: "+signal.String(), &messages)
			}
			log.write()
			require.NoError(t, command().Run(), &messages)

			given := map[string]int{}
			for row := range strings.Lines(rows.String()) {
				given[row]++
			}
			require.Len(t, given, log.lines)
			for i := range log.lines {
				times := given[logLine(i)]
				require.True(t, times == 1 || times > 1 && signal == syscall.SIGKILL, "line %d came %d times", i, times)
			}
		})
	}
}

type busyLog struct {
	*testing.T
	path             string
	lines, rotations int
}

func logLine(i int) string { return fmt.Sprintf("err %d\n", i) }

// write adds a line in two pieces.
func (l *busyLog) write() {
	f, err := os.OpenFile(l.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	require.NoError(l, err)
	for _, piece := range strings.SplitAfter(logLine(l.lines), "er") {
		_, err = f.WriteString(piece)
		require.NoError(l, err)
	}
	require.NoError(l, f.Close())
	l.lines++
}

func (l *busyLog) rotate(byCopy bool) {
	l.rotations++
	old := fmt.Sprintf("%s-2026%04d", l.path, l.rotations)
	if byCopy {
		text, err := os.ReadFile(l.path)
		require.NoError(l, err)
		require.NoError(l, os.WriteFile(old, text, 0o600))
	} else {
		require.NoError(l, os.Rename(l.path, old))
	}
	require.NoError(l, os.WriteFile(l.path, nil, 0o600))
}
