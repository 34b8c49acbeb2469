package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// onTerminal starts kmpgrep with its output and messages on a terminal, and
// returns its input and what the terminal shows.
func onTerminal(t *testing.T, args ...string) (input io.WriteCloser, screen *bufio.Reader) {
	controller, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip("there are no terminals here")
	}
	require.NoError(t, unix.IoctlSetPointerInt(int(controller.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetUint32(int(controller.Fd()), unix.TIOCGPTN)
	require.NoError(t, err)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)

	cmd := exec.CommandContext(t.Context(), "kmpgrep", args...)
	cmd.Stdout, cmd.Stderr, cmd.Env = terminal, terminal, append(os.Environ(), "TERM=xterm", "NO_COLOR=")
	input, err = cmd.StdinPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	require.NoError(t, terminal.Close())
	t.Cleanup(func() { _, _ = cmd.Wait(), controller.Close() })
	return input, bufio.NewReader(controller)
}

func shownFor(t *testing.T, text string, args ...string) string {
	input, screen := onTerminal(t, args...)
	_, _ = io.WriteString(input, text) // it may have ended already
	_ = input.Close()
	shown, _ := io.ReadAll(screen) // which ends in EIO
	return strings.ReplaceAll(string(shown), "\r\n", "\n")
}

func TestAColouredLogKeepsItsColoursAndCanDoNothingElse(t *testing.T) {
	assert.Equal(t, "\x1b[31mERROR\x1b[0m db "+`\x1b]0;title\x07 \x1b[2J`+"\x1b[m\n",
		shownFor(t, "\x1b[31mERROR\x1b[0m db \x1b]0;title\a \x1b[2J\n", "--color=never", "--lines", "db"))
}

func TestAPersonIsToldGuesses(t *testing.T) {
	assert.Contains(t, shownFor(t, ">s\nATTAGATACCCT\n", "GGGTATCTAAT"), "--strand both")
	assert.Contains(t, shownFor(t, ">s\nACGT\n", "main.go"), "-f main.go")
}

func TestALongSearchShowsItsProgress(t *testing.T) {
	t.Parallel()
	input, screen := onTerminal(t, "needle")
	_, err := input.Write(make([]byte, 17<<20))
	require.NoError(t, err)
	for line := ""; !strings.Contains(line, "B/s"); {
		line, err = screen.ReadString('\r')
		require.NoError(t, err)
	}
	require.NoError(t, input.Close())
}
