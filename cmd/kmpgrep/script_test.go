package main

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"
)

// patience ends a process that hangs. No script that passes comes near it.
const patience = 2 * time.Minute

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"kmpgrep": main})
}

// TestScripts runs testdata/script, whose README describes the commands.
func TestScripts(t *testing.T) {
	samples, err := filepath.Abs("../../testdata")
	require.NoError(t, err)
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join(samples, "script"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("SAMPLES", samples)
			env.Values[scriptKey{}] = new(script)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"input":     command(0, (*script).setInput),
			"put":       command(1, (*script).put),
			"append":    command(1, (*script).append),
			"resize":    command(2, (*script).resize),
			"convert":   command(2, (*script).convert),
			"exits":     command(2, (*script).exits),
			"warns":     command(2, (*script).warns),
			"prints":    command(0, (*script).prints),
			"start":     command(1, (*script).start),
			"send":      command(1, (*script).send),
			"eof":       command(0, (*script).eof),
			"await":     command(1, (*script).await),
			"grow":      command(2, (*script).grow),
			"terminate": command(0, (*script).terminate),
			"hangup":    command(0, (*script).hangup),
			"ends":      command(1, (*script).ends),
		},
	})
}

// A script is what the commands of one file share.
type script struct {
	*testscript.TestScript
	input []string // pieces
	live  *liveRun
}

type scriptKey struct{}

// command makes a testscript command of a method that needs so many arguments.
func command(least int, do func(*script, []string)) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated || len(args) < least {
			ts.Fatalf("the command takes at least %d arguments, and no !", least)
		}
		s := ts.Value(scriptKey{}).(*script)
		s.TestScript = ts
		unescaped := make([]string, len(args))
		for i, arg := range args {
			unescaped[i] = s.unescape(arg)
		}
		do(s, unescaped)
	}
}

func (s *script) unescape(arg string) string {
	var text []byte
	for arg != "" {
		c, multibyte, rest, err := strconv.UnquoteChar(arg, 0)
		s.Check(err)
		if arg = rest; multibyte {
			text = append(text, string(c)...)
		} else {
			text = append(text, byte(c))
		}
	}
	return string(text)
}

// process returns a command that runs in the script's folder, and no longer
// than the script does.
func (s *script) process(args []string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	s.Defer(cancel)
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir = s.MkAbs(".")
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	for _, name := range []string{"TMPDIR", "TMP"} {
		cmd.Env = append(cmd.Env, name+"="+s.Getenv(name))
	}
	return cmd
}

// finish shows what a process wrote to the commands that follow, and checks its
// status.
func (s *script) finish(cmd *exec.Cmd, err error, status string, stdout, stderr *bytes.Buffer) {
	_, _ = s.Stdout().Write(stdout.Bytes())
	_, _ = s.Stderr().Write(stderr.Bytes())
	if cmd.ProcessState == nil || cmd.ProcessState.Success() {
		s.Check(err)
	}
	if status != "any" && status != strconv.Itoa(cmd.ProcessState.ExitCode()) {
		s.Fatalf("%v, want status %s", cmd.ProcessState, status)
	}
}

// runWhole runs STATUS kmpgrep ARG... [>FILE], and returns standard error.
func (s *script) runWhole(args []string) string {
	var stdout, stderr bytes.Buffer
	status, args := args[0], args[1:]
	target, redirected := strings.CutPrefix(args[len(args)-1], ">")
	if redirected {
		args = args[:len(args)-1]
	}
	cmd := s.process(args)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = s.data(s.input), &stdout, &stderr
	if redirected {
		mode := os.O_TRUNC
		if name, ok := strings.CutPrefix(target, ">"); ok {
			target, mode = name, os.O_APPEND
		}
		file := s.create(target, mode)
		defer func() { s.Check(file.Close()) }()
		cmd.Stdout = file
	}
	s.finish(cmd, cmd.Run(), status, &stdout, &stderr)
	return stderr.String()
}

var errorLines = regexp.MustCompile(`\A(kmpgrep: .+\n)+\z`)

func (s *script) exits(args []string) {
	switch stderr := s.runWhole(args); {
	case args[0] != "2" && stderr != "":
		s.Fatalf("standard error is not empty")
	case args[0] == "2" && !errorLines.MatchString(stderr):
		s.Fatalf("standard error does not consist of error lines")
	}
}

func (s *script) warns(args []string) {
	if s.runWhole(args) == "" {
		s.Fatalf("standard error is empty")
	}
}

func (s *script) prints(rows []string) {
	if got, want := s.ReadFile("stdout"), asLines(rows); got != want {
		s.Fatalf("printed %q, want %q", got, want)
	}
}

func asLines(rows []string) string {
	if len(rows) == 0 {
		return ""
	}
	return strings.Join(rows, "\n") + "\n"
}
