package report

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// shown returns what a screen makes of a text, wherever that is cut.
func shown(t *testing.T, r *rand.Rand, keepsColors bool, text string) (whole string) {
	for first := range len(text) + 1 {
		s, second := screen{keepsColors: keepsColors}, first+r.IntN(len(text)-first+1)
		var buf []byte
		for _, piece := range []string{text[:first], text[first:second], text[second:]} {
			buf = s.show(buf, []byte(piece))
		}
		if buf = s.endColor(s.showPending(buf)); first == 0 {
			whole = string(buf)
		}
		require.Equal(t, whole, string(buf), "%q cut at %d and %d", text, first, second)
	}
	return whole
}

func TestTerminalEscapingIgnoresWherePiecesEnd(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 500 {
		text := awkward(r)
		want := regexp.MustCompile(`[^\t\n]+`).ReplaceAllStringFunc(strings.ReplaceAll(text, "\r\n", "\n"),
			func(s string) string { return string(appendEscaped(nil, s)) })
		require.Equal(t, want, shown(t, r, false, text))
	}
}

func TestALogKeepsItsColorsAndNothingElse(t *testing.T) {
	r, endless := rand.New(rand.NewPCG(5, 5)), strings.Repeat("1;", maxColorCode)+"m"
	for text, want := range map[string]string{
		"\x1b[31mred\r\nplain\n":  "\x1b[31mred\x1b[m\nplain\n",
		"a\x1b[38:2:1:2:3;1mb":    "a\x1b[38:2:1:2:3;1mb\x1b[m",
		"\x1b[2J\x1b]0;title\a\n": `\x1b[2J\x1b]0;title\x07` + "\n",
		"\x1b[>4;2m\x1b\x1b[m":    `\x1b[>4;2m\x1b` + "\x1b[m\x1b[m",
		"\r\x1b[3\n\x1b[3":        `\r\x1b[3` + "\n" + `\x1b[3`,
		"\x1b[" + endless:         `\x1b[` + endless,
	} {
		assert.Equal(t, want, shown(t, r, true, text), "%q", text)
	}
}
