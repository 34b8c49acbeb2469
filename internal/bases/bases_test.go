package bases

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func reverseComplement(sequence string) string {
	b := []byte(sequence)
	ReverseComplement(b)
	return string(b)
}

func TestReverseComplement(t *testing.T) {
	assert.Equal(t, "-*NaAcgT", reverseComplement("AcgUuN*-"))
}

// The complement of a code stands for the complements of its bases.
func TestEveryByte(t *testing.T) {
	for b := range 256 {
		code := string([]byte{byte(b)})
		meaning, opposite := Of(byte(b)), reverseComplement(code)
		if strings.Contains("ACGTURYSWKMBDHVNacgturyswkmbdhvn", code) {
			assert.NotEmpty(t, meaning, code)
			assert.ElementsMatch(t, []byte(reverseComplement(meaning)), []byte(Of(opposite[0])), code)
		} else {
			assert.Empty(t, meaning, code)
			assert.Equal(t, code, opposite)
		}
	}
}

func TestNormal(t *testing.T) {
	sequence := []byte("azUuT`{*\xe1")
	for i, c := range sequence {
		sequence[i] = Normal(c)
	}
	assert.Equal(t, "AZTTT`{*\xe1", string(sequence))
}
