package main

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

const ms = time.Millisecond

var sampleResults = []result{
	{
		race: "won", ours: cost{50 * ms, 4 << 20}, oneThread: cost{time: 80 * ms}, bareRead: cost{time: 40 * ms},
		peer: seqkit, theirs: cost{12500 * ms, 300 << 20},
	},
	{
		race: "lost", ours: cost{200 * ms, 5 << 19}, oneThread: cost{time: 200 * ms}, bareRead: cost{time: 4 * ms},
		peer: gnuGrep, theirs: cost{100 * ms, 2 << 20}, faults: []string{"ugrep failed"},
		reading: cost{300 * ms, 5 << 20}, mapping: cost{150 * ms, 300 << 20},
	},
	{race: "a<lone", ours: cost{time: time.Second}, oneThread: cost{time: time.Second}, bareRead: cost{time: ms}},
}

func TestRaceReport(t *testing.T) {
	table, notes, _ := strings.Cut(raceReport(sampleResults, 7), "\n\n")
	assert.Equal(t, []string{
		"| race   | kmpgrep |   memory | with `-j 1` | bare read | fastest peer | its time | its memory |  lead |",
		"|--------|--------:|---------:|------------:|----------:|--------------|---------:|-----------:|------:|",
		"| won    | 50.0 ms | 4.00 MiB |     80.0 ms |   40.0 ms | seqkit       |   12.5 s |    300 MiB |  250× |",
		"| lost   |  200 ms | 2.50 MiB |      200 ms |   4.00 ms | GNU grep     |   100 ms |   2.00 MiB | 0.50× |",
		"| a<lone |  1.00 s |        – |      1.00 s |   1.00 ms | –            |        – |          – |     – |",
	}, strings.Split(table, "\n"))
	assert.Contains(t, notes, "\n- lost: ugrep failed\n")
	assert.Contains(t, notes, "| lost |  200 ms |         300 ms |   5.00 MiB | 1.50× | 150 ms |    300 MiB | 0.75× |\n")
	assert.NotRegexp(t, "Failures|mmap", raceReport(sampleResults[:1], 7))
}

func TestRoundingUpKeepsThreeDigits(t *testing.T) {
	assert.Equal(t, "10.0 ms", formatTime(9999*time.Microsecond))
	assert.Equal(t, "100 ms", formatTime(99990*time.Microsecond))
	assert.Equal(t, "1.00 s", formatTime(999900*time.Microsecond))
}
