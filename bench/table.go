package main

import (
	"cmp"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"
)

// unknown stands for what was not measured.
const unknown = "–"

// raceReport returns the results as Markdown.
func raceReport(results []result, runs int) string {
	rows := [][]string{{"race", "kmpgrep", "memory", "with `-j 1`", "bare read", "fastest peer", "its time", "its memory", "lead"}}
	modes := [][]string{{"race", "kmpgrep", "`rg --no-mmap`", "its memory", "lead", "`rg`", "its memory", "lead"}}
	var notes string
	for _, r := range results {
		rows = append(rows, []string{
			r.race, formatTime(r.ours.time), formatMemory(r.ours.peak), formatTime(r.oneThread.time), formatTime(r.bareRead.time),
			cmp.Or(r.peer, unknown), formatTime(r.theirs.time), formatMemory(r.theirs.peak), formatRatio(r.theirs.time, r.ours.time),
		})
		if r.reading.time > 0 && r.mapping.time > 0 {
			row := []string{r.race, formatTime(r.ours.time)}
			for _, c := range []cost{r.reading, r.mapping} {
				row = append(row, formatTime(c.time), formatMemory(c.peak), formatRatio(c.time, r.ours.time))
			}
			modes = append(modes, row)
		}
		for _, fault := range r.faults {
			notes += fmt.Sprintf("- %s: %s\n", r.race, fault)
		}
	}
	if notes != "" {
		notes = "\nFailures, and answers that differ:\n\n" + notes
	}
	if len(modes) > 1 {
		notes = "\nBy default ripgrep maps a large file, which then counts as its memory:\n\n" + markdownTable(modes, "lrrrrrrr") + notes
	}
	return markdownTable(rows, "lrrrrlrrr") + fmt.Sprintf(`
Times are of the whole process, with a warm cache and output to a file: the best run of %d, or of
fewer once they have taken %v or another peer is %d times as fast. Memory is the highest resident
peak of those runs, without the program that fills a pipe. The lead is the peer's time over
kmpgrep's. Hyperscan only counts, the greps skip overlapping matches, and edlib gives only the best.
`, runs, patience, outrun) + notes
}

// markdownTable lays out rows, the first of which is the heading. Align has
// an l or an r for each column.
func markdownTable(rows [][]string, align string) string {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var b strings.Builder
	for n, row := range rows {
		var rule string
		for i, cell := range row {
			dashes := strings.Repeat("-", widths[i]+1)
			if align[i] == 'r' {
				fmt.Fprintf(&b, "| %*s ", widths[i], cell)
				rule += "|" + dashes + ":"
			} else {
				fmt.Fprintf(&b, "| %-*s ", widths[i], cell)
				rule += "|" + dashes + "-"
			}
		}
		b.WriteString("|\n")
		if n == 0 {
			b.WriteString(rule + "|\n")
		}
	}
	return b.String()
}

func formatTime(d time.Duration) string {
	switch {
	case d == 0:
		return unknown
	case d.Round(time.Millisecond) < time.Second:
		return threeDigits(d.Seconds()*1000) + " ms"
	}
	return threeDigits(d.Seconds()) + " s"
}

func formatMemory(bytes int64) string {
	if bytes == 0 {
		return unknown
	}
	return threeDigits(float64(bytes)/(1<<20)) + " MiB"
}

func formatRatio(a, b time.Duration) string {
	if a == 0 || b == 0 {
		return unknown
	}
	return threeDigits(float64(a)/float64(b)) + "×"
}

// threeDigits rounds x to about three digits, but keeps all of its whole part.
func threeDigits(x float64) string {
	switch {
	case x < 9.995:
		return fmt.Sprintf("%.2f", x)
	case x < 99.95:
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.0f", x)
}
