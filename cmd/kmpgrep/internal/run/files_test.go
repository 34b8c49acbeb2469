package run

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// interleaved returns results and messages as one terminal would show them.
func interleaved(line string) (screen string, status int) {
	var both bytes.Buffer
	status = Main(strings.Fields(line), Streams{In: strings.NewReader("piped hit\n"), Out: &both, Err: &both})
	return both.String(), status
}

func TestFilesSearchedAtOncePrintWhatTheyWouldOneByOne(t *testing.T) {
	workIn(t, nil)
	r := rand.New(rand.NewPCG(7, 7))
	require.NoError(t, os.Mkdir("d", 0o777))
	var names []string
	for i := range 1300 { // more than a queue holds
		content := strings.Repeat("a line\n", r.IntN(4)) + strings.Repeat("a hit\n", r.IntN(2))
		switch {
		case i%400 == 1:
			content = strings.Repeat(content+"hit\n", 9000)
		case i%450 == 30:
			content = gzipped(t, content+"hit\n")
			content = content[:len(content)-3]
		case i%90 == 5:
			content = zstandard(t, content)
		}
		names = append(names, save(t, "d", fmt.Sprintf("%04d", i), content))
	}
	operands := strings.Join(names[2:25], " ") + " gone - " + strings.Join(names[25:60], " ")
	for _, line := range []string{"-r hit d", "-rn -C1 hit d", "-rc hit d", "-rL hit d", "-rq hit d", "-q nothing " + operands, "-q piped " + operands, "-v hit " + operands} {
		want, wantStatus := interleaved("-j1 " + line)
		got, status := interleaved("-j4 " + line)
		assert.True(t, want == got, "%.30s", line)
		assert.Equal(t, wantStatus, status, "%.30s", line)
	}
}

// Each window is too large to be held out of turn, and two would not fit.
func TestLargeWindowsAreTakenOneAtATime(t *testing.T) {
	const window64MiB, rawLastBlock = "\x80", "\x09\x00\x00"
	frame := "\x28\xb5\x2f\xfd\x00" + window64MiB + "\x08\x00\x00a" + rawLastBlock + "b"
	workIn(t, map[string]string{"1": frame, "2": frame, "3": frame})
	assert.Equal(t, result{out: "1:0:ab\n2:0:ab\n3:0:ab\n"}, kmpgrep("-j3 --max-memory 100MiB ab 1 2 3", nil))
}

// A lateFailure is a file on a network, whose writes fail only at the close.
type lateFailure struct{ bytes.Buffer }

func (*lateFailure) Close() error { return errDisk }

func TestAFailedCloseIsAnError(t *testing.T) {
	var messages strings.Builder
	assert.Equal(t, statusError, Main([]string{"a"}, Streams{In: strings.NewReader("a"), Out: new(lateFailure), Err: &messages}))
	assert.Equal(t, writeFailed, messages.String())
}
