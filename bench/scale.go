package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/kmpgrep/kmpgrep/internal/units"
)

// A mode is a way to search that must take no more memory on a longer input.
type mode struct {
	name  string
	args  string
	input stream
	lines func(blocks int64) int64 // how many the output must have
}

// modes returns the modes. Those that print a row or more for each byte have
// smaller blocks, to keep their output within a few times the others' input.
func modes() []mode {
	text := stream{block: textBlock('\n')}
	run := func(length int) stream { return stream{block: bytes.Repeat([]byte("a"), length)} }
	onePerBlock := func(blocks int64) int64 { return blocks }
	const dense, nested = blockSize / 10, blockSize / 50
	return []mode{
		{"one word", plantedWord, text, onePerBlock},
		{"every position matches", "aaaa", run(dense), func(blocks int64) int64 { return blocks*dense - 3 }},
		{"nested patterns", "-e a -e aa -e aaa -e aaaa", run(nested), func(blocks int64) int64 { return 4*blocks*nested - 6 }},
		{"wildcards", "-W . N.e.l.w.r", text, onePerBlock},
		{"one FASTA record", "--strand both " + plantedSite, stream{head: []byte(">one\n"), block: basesBlock()}, onePerBlock},
		{"FASTQ `--records`", "--records " + plantedSite, stream{block: readsBlock()}, func(blocks int64) int64 { return 4 * blocks }},
		{"`--lines` on one line", "--lines " + plantedWord, stream{block: textBlock(' ')}, func(int64) int64 { return 1 }},
		{"gzip", plantedWord, stream{block: text.block, gzipped: true}, onePerBlock},
		{"`-j 4`", "-j 4 " + plantedWord, text, onePerBlock},
	}
}

// reportScale prints how kmpgrep's time and memory grow.
func reportScale(ctx context.Context, m *meter, kmpgrep program, size int64) error {
	s := scaler{m, kmpgrep.path, (size + blockSize - 1) / blockSize}
	fmt.Print(describeMachine(ctx, kmpgrep, nil))
	for _, section := range []struct {
		caption string
		table   func(context.Context) (string, error)
	}{
		{"Ten times the input, generated on a pipe:", s.inputTable},
		{fmt.Sprintf("Sets of random words, with no input and with %s of text on a pipe:", units.Size(s.blocks*blockSize)), s.setTable},
		{"Start-up:", s.startTable},
	} {
		table, err := section.table(ctx)
		if err != nil {
			return err
		}
		fmt.Printf("\n%s\n\n%s", section.caption, table)
	}
	return nil
}

// A scaler measures kmpgrep on generated input.
type scaler struct {
	meter   *meter
	kmpgrep string
	blocks  int64 // in the smaller input
}

func (s scaler) inputTable(ctx context.Context) (string, error) {
	rows := [][]string{{"mode", "input", "time", "memory", "10× input", "time", "memory"}}
	for _, m := range modes() {
		log.Print(m.name)
		row := []string{m.name}
		for _, blocks := range []int64{s.blocks, 10 * s.blocks} {
			took, err := s.measureMode(ctx, m, blocks)
			if err != nil {
				return "", fmt.Errorf("%s: %w", m.name, err)
			}
			row = append(row, units.Size(blocks*int64(len(m.input.block))), formatTime(took.time), formatMemory(took.peak))
		}
		rows = append(rows, row)
	}
	return markdownTable(rows, "lrrrrrr"), nil
}

func (s scaler) measureMode(ctx context.Context, m mode, blocks int64) (cost, error) {
	took, err := s.meter.best(ctx, command{argv: append([]string{s.kmpgrep}, strings.Fields(m.args)...), feed: m.input.feed(blocks)})
	if err != nil {
		return cost{}, err
	}
	lines, err := countLines(s.meter.outputFile())
	if want := m.lines(blocks); err == nil && lines != want {
		err = fmt.Errorf("kmpgrep printed %d lines, not %d", lines, want)
	}
	return took, err
}

func (s scaler) setTable(ctx context.Context) (string, error) {
	rows := [][]string{{"words", "list", "no input", "time", "memory"}}
	text := stream{block: textBlock('\n')}
	path := filepath.Join(s.meter.scratch, "words.txt")
	argv := []string{s.kmpgrep, "-f", path}
	for n := 10; n <= 1_000_000; n *= 10 {
		words := units.Count(int64(n))
		log.Printf("%s words", words)
		list := wordList(n)
		if err := os.WriteFile(path, list, 0o666); err != nil {
			return "", err
		}
		idle, err := s.meter.best(ctx, command{argv: argv, feed: text.feed(0)})
		if err != nil {
			return "", fmt.Errorf("%s words: %w", words, err)
		}
		took, err := s.meter.best(ctx, command{argv: argv, feed: text.feed(s.blocks)})
		if err != nil {
			return "", fmt.Errorf("%s words: %w", words, err)
		}
		// Random words may match too, so the planted ones are only a lower bound.
		if lines, err := countLines(s.meter.outputFile()); err != nil {
			return "", err
		} else if lines < s.blocks {
			return "", fmt.Errorf("%s words: kmpgrep printed %d lines, not %d or more", words, lines, s.blocks)
		}
		rows = append(rows, []string{words, units.Size(int64(len(list))), formatTime(idle.time), formatTime(took.time), formatMemory(took.peak)})
	}
	return markdownTable(rows, "rrrrr"), nil
}

func (s scaler) startTable(ctx context.Context) (string, error) {
	tiny, source := filepath.Join(s.meter.scratch, "tiny.txt"), filepath.Join(s.meter.scratch, "empty.go")
	for path, content := range map[string]string{tiny: plantedWord + "\n", source: "package main\n\nfunc main() {}\n"} {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			return "", err
		}
	}
	empty, err := goBuild(ctx, s.meter.scratch, "empty", source)
	if err != nil {
		return "", err
	}
	rows := [][]string{{"program", "time", "memory"}}
	for _, c := range []runner{
		{name: "kmpgrep on a file of one word", command: command{argv: []string{s.kmpgrep, plantedWord, tiny}}},
		{name: "an empty Go program", command: command{argv: []string{empty}}},
	} {
		took, err := s.measureStart(ctx, c.command)
		if err != nil {
			return "", fmt.Errorf("%s: %w", c.name, err)
		}
		rows = append(rows, []string{c.name, formatTime(took.time), formatMemory(took.peak)})
	}
	return markdownTable(rows, "lrr"), nil
}

// measureStart times c apart from its memory, since GNU time takes about as
// long to start as c does, and many more times, since the runs are so short.
func (s scaler) measureStart(ctx context.Context, c command) (cost, error) {
	took, err := s.meter.best(ctx, c)
	if err != nil {
		return cost{}, err
	}
	var t tally
	for t.wantsMore(30 * s.meter.runs) {
		elapsed, err := s.meter.clock(ctx, c)
		if err != nil {
			return cost{}, err
		}
		t.add(cost{elapsed, took.peak})
	}
	return t.cost, nil
}

// A lineCounter counts the line ends that are written to it.
type lineCounter int64

func (c *lineCounter) Write(p []byte) (int, error) {
	*c += lineCounter(bytes.Count(p, []byte("\n")))
	return len(p), nil
}

func countLines(path string) (int64, error) {
	f, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer closeQuietly(f)
	var lines lineCounter
	_, err = f.WriteTo(&lines)
	return int64(lines), err
}
