package primer

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBare(t *testing.T) {
	for _, c := range []struct{ written, wildcard, want string }{
		{"ac gu\tn", "", "ACGTN"},
		{"5'-ACGT-3'", "", "ACGT"},
		{"5′–ACG\u00a0T–3′", "", "ACGT"},
		{"5’ ACGT 3’", "", "ACGT"},
		{"-AC-GT-", "", "-AC-GT-"},
		{"^5'-ACGT-3'$", "", "^ACGT$"},
		{"5'-^ACGT$-3'", "", "^ACGT$"},
		{"5'-/56-FAM/AC/ZEN/GT/3BHQ_1/-3'", "", "ACGT"},
		{"/5Phos/", "", ""},
		{"a{3}[ag]{2}C{0}", "", "AAA[AG][AG]"},
		{"C{0}", "", ""},
		{"Ax{2}X", "x", "A\x00\x00X"},
		{"5'-AC", "-", "\x00AC"},
		{"^A C", "^", "\x00AC"},
		{"A C", " ", "A\x00C"},

		// What makes no sense stays, to be refused.
		{"3'-ACGT-5'", "", "3'-ACGT-5'"},
		{"AC/TG/CA", "", "AC/TG/CA"},
		{"AC/5Phos", "", "AC/5PHOS"},
		{"{2}A", "", "{2}A"},
		{"^{2}A", "", "^{2}A"},
		{"A{2}{3}", "", "AA{3}"},
		{"A{2,3}", "", "A{2,3}"},
		{"A{10000}", "", "A{10000}"},
		{"AG]{2}", "", "AG]{2}"},
		{"A\x00", "", "A␀"},
	} {
		assert.Equal(t, c.want, Bare(c.written, c.wildcard), "%q", c.written)
	}
}

func TestGrowthIsBounded(t *testing.T) {
	assert.Equal(t, 6*MaxCount, Codes(strings.Repeat("A{9999}", 6), ""))
	assert.False(t, IsSequence(strings.Repeat("A{9999}", 7), ""))
}

func TestKindsOfPattern(t *testing.T) {
	type kinds struct {
		sequence, dna, degenerate, anchored, mostlyBases bool
		codes                                            int
	}
	for written, want := range map[string]kinds{
		"":             {},
		"^$":           {anchored: true},
		"A,C":          {},
		"A[]":          {},
		"A^C":          {},
		"Sequence":     {sequence: true},
		"GTGC9AGC":     {mostlyBases: true},
		"5'-gauc-3'":   {sequence: true, dna: true, mostlyBases: true, codes: 4},
		"^AC[AG]?":     {sequence: true, dna: true, anchored: true, codes: 4},
		"TITCIAAY":     {sequence: true, degenerate: true, codes: 8},
		"AN{3}":        {sequence: true, codes: 4},
		"GTGYCAGCAGC$": {sequence: true, degenerate: true, anchored: true, mostlyBases: true, codes: 11},
	} {
		assert.Equal(t, want, kinds{
			IsSequence(written, "?"), IsDNA(written, "?"), Degenerate(written, "?"),
			Anchored(written, "?"), MostlyBases(written), Codes(written, "?"),
		}, "%q", written)
	}
	assert.False(t, Anchored("^AC", "^"))
}

func FuzzBare(f *testing.F) {
	f.Add("5'-^/5Phos/a{3}[AG]{2}?u$-3'", "?")
	f.Fuzz(func(t *testing.T, written, wildcard string) {
		bare := Bare(written, wildcard)
		require.LessOrEqual(t, len(bare), 3*len(written)+MaxGrowth)
		if IsSequence(written, wildcard) {
			require.Equal(t, bare, Bare(bare, Wild))
		}
	})
}
