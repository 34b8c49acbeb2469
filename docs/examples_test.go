// Package docs_test holds the manual to the command: it runs the examples, and
// checks the links and the list of options.
package docs_test

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// optionalTools are those that an example may call but POSIX does not promise,
// or that small systems leave out.
var optionalTools = regexp.MustCompile(`(?m)(?:^|[|;&(] *)(bedtools|parallel|dot|gzip|iconv) `)

// hangLimit ends an example that waits for ever.
const hangLimit = time.Minute

func TestCommand(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the examples need a POSIX shell")
	}
	bin := build(t)
	t.Run("options", func(t *testing.T) { checkOptions(t, bin) })
	for _, path := range pages(t) {
		for _, b := range readPage(t, path).blocks {
			if b.language != "console" {
				continue
			}
			t.Run(fmt.Sprintf("%s:%d", filepath.Base(path), b.line), func(t *testing.T) {
				t.Parallel()
				checkExample(t, bin, b.text)
			})
		}
	}
}

// build returns a directory that holds the command.
func build(t *testing.T) string {
	// The test cache sees what this process reads, not what the compiler does.
	for _, sources := range []string{"../automaton", "../cmd", "../internal", "../stream"} {
		require.NoError(t, filepath.WalkDir(sources, func(_ string, _ fs.DirEntry, err error) error { return err }))
	}
	bin := t.TempDir()
	out, err := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", bin, "../cmd/kmpgrep").CombinedOutput()
	require.NoError(t, err, "%s", out)
	return bin
}

// checkOptions requires a row of the reference for each option of the help.
func checkOptions(t *testing.T, bin string) {
	help, err := exec.CommandContext(t.Context(), filepath.Join(bin, "kmpgrep"), "--help").Output()
	require.NoError(t, err)
	options := regexp.MustCompile(`(?m)^ {2,6}(?:(-\w), )?(--[\w-]+)`).FindAllStringSubmatch(string(help), -1)
	require.NotEmpty(t, options)

	reference := readPage(t, "reference.md").prose
	for _, spellings := range options {
		for _, name := range spellings[1:] {
			row := regexp.MustCompile("(?m)^\\| [^|]*`" + name + "[` \\[]")
			assert.True(t, name == "" || row.MatchString(reference), "reference.md has no row for %s", name)
		}
	}
}

// checkExample runs the commands of a transcript in one shell, beside a fresh
// copy of testdata, and requires the same transcript back.
func checkExample(t *testing.T, bin, transcript string) {
	typed := commands(transcript)
	require.NotEmpty(t, typed, `no line begins with "$ "`)

	var script strings.Builder
	for _, command := range typed {
		for _, tool := range optionalTools.FindAllStringSubmatch(command, -1) {
			if _, err := exec.LookPath(tool[1]); err != nil {
				t.Skipf("%s is not installed", tool[1])
			}
		}
		// Echoing a command must leave $? as the one before it did.
		quoted := strings.ReplaceAll(command, `'`, `'\''`)
		fmt.Fprintf(&script, "last=$?; printf '$ %%s\\n' '%s'; (exit $last)\n%s\n", quoted, command)
	}
	script.WriteString("exit 0\n")

	dir := t.TempDir()
	require.NoError(t, os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS("../testdata")))
	ctx, cancel := context.WithTimeout(t.Context(), hangLimit)
	defer cancel()
	shell := exec.CommandContext(ctx, "sh", "-c", script.String())
	shell.Dir, shell.WaitDelay = dir, time.Second
	shell.Env = []string{"PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH"), "HOME=" + dir, "LC_ALL=C"}
	got, err := shell.CombinedOutput()
	assert.NoError(t, err)
	assert.Equal(t, transcript, string(got))
}

// commands returns what follows each prompt. A line that ends in a backslash or
// a pipe goes on in the next.
func commands(transcript string) []string {
	var all []string
	for _, m := range regexp.MustCompile(`(?m)^\$ ((?:.*[\\|]\n)*.*)`).FindAllStringSubmatch(transcript, -1) {
		all = append(all, m[1])
	}
	return all
}
