package chars

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEdge(t *testing.T) {
	word, line := Edge{}, Edge{Line: true}
	for _, c := range []struct {
		edge        Edge
		text        string // the match is X
		open, final Verdict
	}{
		{word, "X", Unknown, Pass},
		{word, " X.", Pass, Pass},
		{word, "_X", Fail, Fail},
		{word, "éX ", Fail, Fail},
		{word, "X\u0301", Fail, Fail},
		{word, "€X\ufe0f", Pass, Pass},
		{word, "X\xc3", Unknown, Pass},
		{Edge{Raw: true}, "éX\xc3", Pass, Pass},
		{line, "\nX\r\n", Pass, Pass},
		{line, "\ufeffX\r", Unknown, Pass},
		{line, "X\ra", Fail, Fail},
		{line, " X\n", Fail, Fail},
		{Edge{Line: true, Raw: true}, "\ufeffX\n", Fail, Fail},
	} {
		at := strings.IndexByte(c.text, 'X')
		assert.Equal(t, c.open, c.edge.Judge([]byte(c.text), at, at+1, false), "%+v %q", c.edge, c.text)
		assert.Equal(t, c.final, c.edge.Judge([]byte(c.text), at, at+1, true), "%+v %q at the end", c.edge, c.text)
	}
}

func TestWordBytes(t *testing.T) {
	for b := range 256 {
		assert.Equal(t, b == '_' || b < 0x80 && isWordRune(rune(b)), isWordByte(byte(b)), "%q", b)
	}
}
