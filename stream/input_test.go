package stream_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/stream"
)

func saved(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func TestOpenFails(t *testing.T) {
	var in stream.Input
	dir := t.TempDir()
	assert.ErrorIs(t, in.Open(t.Context(), filepath.Join(dir, "gone"), stream.InputOptions{}), fs.ErrNotExist)
	assert.ErrorContains(t, in.Open(t.Context(), dir, stream.InputOptions{}), "is a directory")
	assert.ErrorContains(t, in.Open(t.Context(), saved(t, "a", "a"), stream.InputOptions{Encoding: "klingon"}), "klingon")
	_, err := in.Detect()
	assert.ErrorContains(t, err, "klingon")
	assert.ErrorContains(t, in.Open(t.Context(), saved(t, "a", "a"), stream.InputOptions{Format: 9}), "unknown format")
}

func TestAnInputThatIsNotOpenCannotBeSearched(t *testing.T) {
	var in stream.Input
	scanner := stream.NewScanner(compile(t, automaton.Options{}, "a"), stream.Options{})
	_, err := scanner.Matches(&in, nil)
	assert.ErrorIs(t, err, fs.ErrClosed)
	require.NoError(t, in.Reset(t.Context(), strings.NewReader("a"), stream.InputOptions{}))
	in.Close()
	_, err = scanner.Matches(&in, nil)
	assert.ErrorIs(t, err, fs.ErrClosed)
}

func TestATextIsSearchedOnce(t *testing.T) {
	var in stream.Input
	scanner := stream.NewScanner(compile(t, automaton.Options{}, "a"), stream.Options{Limit: 1})
	search := func() error { _, err := scanner.Matches(&in, nil); return err }
	read := func() error { _, err := in.Read(make([]byte, 1)); return err }
	for _, first := range []func() error{search, read} {
		require.NoError(t, in.Reset(t.Context(), strings.NewReader("aaa"), stream.InputOptions{}))
		require.NoError(t, first())
		assert.ErrorContains(t, search(), "open it again")
	}
}

func TestOneInputReadsEveryKindInTurn(t *testing.T) {
	const utf16 = "\xff\xfea\x00\x4f\x04"
	var in stream.Input
	defer in.Close()
	for range 2 {
		for _, c := range []struct {
			name, stored, text string
			opt                stream.InputOptions
			want               stream.Content
		}{
			{stored: "aя", text: "aя", want: stream.Content{Format: stream.Text}},
			{stored: "", text: "", want: stream.Content{Format: stream.Text}},
			{stored: utf16, text: "\ufeffaя", want: stream.Content{Format: stream.Text, Transcoded: true}},
			{stored: gzipped(t, utf16), text: "\ufeffaя", want: stream.Content{Format: stream.Text, Compressed: true, Transcoded: true}},
			{stored: "\xe9", text: "é", opt: stream.InputOptions{Encoding: "latin1"}, want: stream.Content{Format: stream.Text, Transcoded: true}},
			{stored: gzipped(t, fastq), text: fastq, want: stream.Content{Format: stream.FASTQ, Compressed: true}},
			{stored: utf16, text: utf16, opt: stream.InputOptions{Format: stream.Raw}, want: stream.Content{Format: stream.Raw}},
			{stored: ">a\n1", text: ">a\n1", want: stream.Content{Format: stream.Text}},
			{name: ".fa", stored: ">a\n1", text: ">a\n1", want: stream.Content{Format: stream.FASTA}},
		} {
			require.NoError(t, in.Open(t.Context(), saved(t, "input"+c.name, c.stored), c.opt))
			assert.EqualValues(t, len(c.stored), in.Size())
			content, err := in.Detect()
			require.NoError(t, err)
			assert.Equal(t, c.want, content, "%q", c.stored)
			text, err := io.ReadAll(&in)
			require.NoError(t, err)
			assert.Equal(t, c.text, string(text))
			head, whole, err := in.Head()
			assert.Equal(t, c.text, string(head))
			assert.True(t, whole)
			assert.NoError(t, err)
		}
	}
}

func TestAStreamHasNoSizeAndABoundedHead(t *testing.T) {
	var in stream.Input
	require.NoError(t, in.Reset(context.Background(), iotest.HalfReader(strings.NewReader(strings.Repeat("a", 1<<20))), stream.InputOptions{}))
	n, err := io.Copy(io.Discard, &in)
	require.NoError(t, err)
	assert.EqualValues(t, 1<<20, n)
	head, whole, _ := in.Head()
	assert.Len(t, head, 64<<10)
	assert.True(t, whole)
	assert.Negative(t, in.Size())
}

func TestAFaultDuringDetectionIsKept(t *testing.T) {
	var in stream.Input
	require.NoError(t, in.Reset(context.Background(), broken("\x1f"), stream.InputOptions{}))
	_, err := in.Detect()
	require.NoError(t, err)
	_, _, err = in.Head()
	assert.Equal(t, errBroken, err)
	text, err := io.ReadAll(&in)
	assert.Equal(t, "\x1f", string(text))
	assert.Equal(t, errBroken, err)
}

func TestABorrowedFileIsTakenWhereItStandsAndLeftForTheNextReader(t *testing.T) {
	set := compile(t, automaton.Options{WithinLine: true}, "hit")
	visit := func(*stream.Excerpt) bool { return true }
	for _, c := range []struct {
		opt   stream.Options
		visit func(*stream.Excerpt) bool
		rest  string
	}{
		{stream.Options{}, visit, ""},
		{stream.Options{Any: true}, nil, ""},
		{stream.Options{Limit: 3}, visit, ""},
		{stream.Options{Limit: 1}, visit, "b\nhit 2\nc\n"},
		{stream.Options{Limit: 1}, nil, "b\nhit 2\nc\n"},
		{stream.Options{Limit: 2, After: 1}, visit, "c\n"},
		{stream.Options{Limit: 2, Invert: true}, nil, "hit 2\nc\n"},
	} {
		for c.opt.Threads = 1; c.opt.Threads <= 2; c.opt.Threads++ {
			file, err := os.Open(saved(t, "log", "hit 0\na\nhit 1\nb\nhit 2\nc\n"))
			require.NoError(t, err)
			_, err = file.Seek(6, io.SeekStart)
			require.NoError(t, err)
			var in stream.Input
			require.NoError(t, in.Reset(t.Context(), file, stream.InputOptions{}))
			_, err = stream.NewScanner(set, c.opt).Lines(&in, c.visit)
			require.NoError(t, err)
			in.Close()
			rest, err := io.ReadAll(file)
			require.NoError(t, errors.Join(err, file.Close()))
			assert.Equal(t, c.rest, string(rest), "%+v", c.opt)
		}
	}
}

func TestAFileThatGrowsIsReadToItsEnd(t *testing.T) {
	for threads := 1; threads <= 3; threads++ {
		path := saved(t, "log", strings.Repeat("-", 300_000)+"a")
		var in stream.Input
		require.NoError(t, in.Open(t.Context(), path, stream.InputOptions{}))
		require.NoError(t, os.WriteFile(path, []byte(strings.Repeat(strings.Repeat("-", 300_000)+"a", 4)), 0o666))
		n, err := stream.NewScanner(compile(t, automaton.Options{}, "a"), stream.Options{Threads: threads}).Matches(&in, nil)
		in.Close()
		require.NoError(t, err)
		assert.EqualValues(t, 4, n)
	}
}

// The writer never ends, so only the cancelling can end the search.
func TestASearchThatIsWaitingCanBeCancelled(t *testing.T) {
	for threads := 1; threads <= 2; threads++ {
		for _, text := range []string{"so far", gzipped(t, "so far")} {
			ctx, cancel := context.WithCancelCause(t.Context())
			r, w := io.Pipe()
			go func() { _, _ = io.WriteString(w, text) }()
			var in stream.Input
			require.NoError(t, in.Reset(ctx, r, stream.InputOptions{Threads: threads}))
			n, err := stream.NewScanner(compile(t, automaton.Options{}, "far"), stream.Options{Threads: threads}).Matches(&in, func(*stream.Hit) bool {
				time.AfterFunc(time.Millisecond, func() { cancel(errBroken) })
				return true
			})
			in.Close()
			assert.EqualValues(t, 1, n)
			assert.Equal(t, errBroken, err)
			assert.NoError(t, w.Close())
		}
	}
}

// The sets alternate, so that no search finds its matcher ready.
func TestASmallReaderCostsLittle(t *testing.T) {
	const searches = 200
	sets := []*automaton.Set{compile(t, automaton.Options{}, "token", "secret"), compile(t, automaton.Options{}, "token")}
	var before, after runtime.MemStats
	found := 0
	runtime.ReadMemStats(&before)
	for i := range searches {
		for _, err := range stream.Matches(strings.NewReader("a short line with a token in it"), sets[i%2]) {
			if err == nil {
				found++
			}
		}
	}
	runtime.ReadMemStats(&after)
	assert.Equal(t, searches, found)
	assert.LessOrEqual(t, (after.TotalAlloc-before.TotalAlloc)/searches, uint64(4<<10))
}

func TestASmallFileAllocatesOnlyItsName(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("every file is an os.File there")
	}
	path, lines := saved(t, "small", "a\nhit\nb"), 0
	var in stream.Input
	defer in.Close()
	scanner := stream.NewScanner(compile(t, automaton.Options{WithinLine: true}, "hit"), stream.Options{LineNumbers: true})
	visit := func(*stream.Excerpt) bool { lines++; return true }
	assert.LessOrEqual(t, testing.AllocsPerRun(20, func() {
		if in.Open(context.Background(), path, stream.InputOptions{}) == nil {
			_, _ = scanner.Lines(&in, visit)
		}
	}), 2.0)
	assert.Equal(t, 21, lines)
}

func BenchmarkSmallFile(b *testing.B) {
	path := saved(b, "small", strings.Repeat(fmt.Sprintln("a line of a source file, with no match in it"), 100))
	set, err := automaton.Compile([]string{"needle"}, automaton.Options{})
	require.NoError(b, err)
	var in stream.Input
	defer in.Close()
	scanner := stream.NewScanner(set, stream.Options{})
	b.ReportAllocs()
	for b.Loop() {
		if err = in.Open(context.Background(), path, stream.InputOptions{}); err == nil {
			_, err = scanner.Lines(&in, nil)
		}
	}
	require.NoError(b, err)
}
