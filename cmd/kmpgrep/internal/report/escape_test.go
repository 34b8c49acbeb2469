package report

import (
	"encoding/hex"
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// awkward returns a text of characters that need care, and of broken ones.
func awkward(r *rand.Rand) string {
	parts := []string{
		"a", " ", `"`, `\`, "<", "\t", "\n", "\r", "\r\n", "\x00", "\b", "\f", "\x1b[2J", "\x7f",
		"\u009b", "я", "€", "\u2028", "\ufffd", "😀", "\xff", "\x9b", "\xe2\x82", "\xed\xa0\x80",
	}
	var text strings.Builder
	for range r.IntN(8) {
		text.WriteString(parts[r.IntN(len(parts))])
	}
	return text.String()
}

func TestEscaping(t *testing.T) {
	for text, want := range map[string]string{
		`a "b" \ ~`:     `a "b" \ ~`,
		"\t\n\r":        `\t\n\r`,
		"\x00\x1b\x7f":  `\x00\x1b\x7f`,
		"я€😀\ufffd":     "я€😀\ufffd",
		"\u009b":        `\xc2\x9b`,
		"\xffa\xe2\x82": `\xffa\xe2\x82`,
		"\xed\xa0\x80":  `\xed\xa0\x80`,
		"\xc0\xaf":      `\xc0\xaf`,
	} {
		assert.Equal(t, "="+want, string(appendEscaped([]byte("="), text)))
		assert.Equal(t, want, string(appendEscaped(nil, []byte(text))))
	}
}

func TestEscapedTextCannotDriveATerminal(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		text := awkward(r)
		shown := string(appendEscaped(nil, text))
		require.True(t, utf8.ValidString(shown) && !strings.ContainsFunc(shown, unicode.IsControl), "%q as %q", text, shown)
	}
}

func TestJSONFieldsKeepEveryByte(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for i := range 3000 {
		text, inHex := awkward(r), i%5 == 0
		want := map[string]string{"key": text}
		if inHex || !utf8.ValidString(text) {
			want = map[string]string{"key_hex": hex.EncodeToString([]byte(text))}
		}
		var got map[string]string
		object := append(appendField([]byte("{"), "key", text, inHex), '}')
		require.NoError(t, json.Unmarshal(object, &got), "%q", object)
		require.Equal(t, want, got)
	}
}
