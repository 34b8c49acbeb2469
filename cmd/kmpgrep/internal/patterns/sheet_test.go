package patterns

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/internal/primer"
)

// primersOf returns a list for sequences as name=text, or as text without names.
func primersOf(t *testing.T, list, wildcard string) (string, error) {
	var l List
	require.NoError(t, read(t, &l, strings.NewReader(list), "list", Options{Form: Lines}))
	got, err := l.ForSequences(wildcard, 0)
	if err != nil {
		return "", err
	}
	all := slices.Collect(got.All)
	for i := range all {
		if got.Named(i) {
			all[i] = got.Name(i) + "=" + all[i]
		}
	}
	return strings.Join(all, "|"), nil
}

func TestSheets(t *testing.T) {
	for list, want := range map[string]string{
		"Order 7,,\r\nName,Sequence,Note\r\nf,ACGTAC,\"one, two\"\r\n,,\r\nr,\"ggg tat\",\r\n": "f=ACGTAC|r=ggg tat",

		"f;ACGTAC;60,5\n":                         "f=ACGTAC",
		"sep=;\nf;ACGTAC\n":                       "f=ACGTAC",
		"ACGTAC\tf\n":                             "f=ACGTAC",
		"\tf\tACGTAC\n":                           "f=ACGTAC",
		"f , \"ACGTAC\"\n":                        "f=ACGTAC",
		"f,ACGTAC,a 5\" gel\nr,GGGTAT\n":          "f=ACGTAC|r=GGGTAT",
		"f,ACGTAC,\"two\nlines\"\nr,GGGTAT\n":     "f=ACGTAC|r=GGGTAT",
		"\"Sequence\"\n\"ACGTAC\"\n":              "ACGTAC=ACGTAC",
		"ACGTAC,GGGTAT\n":                         "ACGTAC=ACGTAC|GGGTAT=GGGTAT",
		"f,ACGTAC\n,GGGTAT\nspare,\n":             "f=ACGTAC|GGGTAT=GGGTAT",
		"a,ACGTAC,GGGTAT\nb,,TTTAAA\n":            "a/1=ACGTAC|a/2=GGGTAT|b/2=TTTAAA",
		"Well,ID,Site\nA1,x,GATC\nA2,y,GAATTC\n":  "x=GATC|y=GAATTC",
		"Name,Sequence,Strand\nf,ACGTAC,+\n":      "f=ACGTAC",
		"Status,Oligo name,Bases\nok,f,ACGTAC\n":  "f=ACGTAC",
		"f,5'-/5Phos/AC[GT]N{3}-3'\nr,^ACGTAI$\n": "f=5'-/5Phos/AC[GT]N{3}-3'|r=^ACGTAI$",
		"Name,Bases,Tm\n,ACGTAC,60\n":             "ACGTAC=ACGTAC",
		"sample ACGTACGT\n":                       "sample=ACGTACGT",
		"name seq\n27F  ACGTAC\ncat GGGTAT\n":     "27F=ACGTAC|cat=GGGTAT",
		"ACGTACGT fwd\n":                          "fwd=ACGTACGT",

		"":                                 "",
		"ACGTACGTAC GGGTAT\n":              "ACGTACGTAC GGGTAT",
		"\tACGTAC\t\n":                     "\tACGTAC\t",
		"ACGTAC [AG] - GGGTAT\n":           "ACGTAC [AG] - GGGTAT",
		"5' /5Phos/ ACGTACGTACGTAC 3'\n":   "5' /5Phos/ ACGTACGTACGTAC 3'",
		"MKVLEEPQFL GGGGSGGGGS\n":          "MKVLEEPQFL GGGGSGGGGS",
		"MKVLE HHHHHHHH\n":                 "MKVLE HHHHHHHH",
		strings.Repeat("ACG ", maxColumns): strings.Repeat("ACG ", maxColumns),
	} {
		got, err := primersOf(t, list, "")
		assert.NoError(t, err, "%.80q", list)
		assert.Equal(t, want, got, "%.80q", list)
	}
}

func TestWildcardInSheets(t *testing.T) {
	got, err := primersOf(t, "f,ACG??C\n", "?")
	require.NoError(t, err)
	assert.Equal(t, "f=ACG??C", got)

	got, err = primersOf(t, "ACGTAC,GGGTAT\n", ",")
	require.NoError(t, err)
	assert.Equal(t, "ACGTAC,GGGTAT", got)
}

func TestNoPrimerIsDroppedInSilence(t *testing.T) {
	for list, want := range map[string]string{
		"a,ACGTAC\n\nb,ACG9AC\nc,GGGTAT\n":                     `list: row 3: "ACG9AC"`,
		"a,ACG9ACGT\nb,ACGTAC\n":                               `row 1: "ACG9ACGT"`,
		"a,ACGTAC,GGGTAT\nb,ACGTAC,GGGTA.\n":                   `row 2: "GGGTA."`,
		"a,ACGTAC,\"new\nb,GGGTAT,old\n":                       "row 1: a quote is not closed",
		"a\tACGTAC\nf2 ACGTACGTACGT\n":                         `row 2: the bases "ACGTACGTACGT"`,
		"f1 ACGTACGTACGT\nb\tACGTAC\n":                         `row 1: the bases "ACGTACGTACGT"`,
		"a,ACGTAC,no\nb,ACGTAC,no\nc,ACGTAC,GGGTATGGGTAT\n":    `row 3: the bases "GGGTATGGGTAT"`,
		"a,<b>ACGTACGTACGT</b>&nbsp;\nb,ACGTAC\n":              `row 1: the bases "ACGTACGTACGT"`,
		"a,\x1b[32mACGTACGTACGT\x1b[0m\nb,ACGTAC\n":            `row 1: the bases "mACGTACGTACGT"`,
		"f1 ACGTACGTAC GGT\n":                                  `row 1: the bases "GGT"`,
		"name,sequence\nf,ACGG\n":                              `line 1: "name,sequence" is a row of a table`,
		"ACGG\n\npep\tMKVLE\n":                                 "line 3: ",
		"a,ACGTAC\nb" + strings.Repeat(",", maxColumns) + "\n": "row 2 has more cells than the limit",
	} {
		_, err := primersOf(t, list, "")
		assert.ErrorContains(t, err, want, "%.80q", list)
	}
}

func TestSheetAmongOtherSources(t *testing.T) {
	var l List
	require.NoError(t, l.Add("a,ACGTAC"))
	require.NoError(t, read(t, &l, strings.NewReader("Name,Bases\nf,ACGTAC,GGGTAT\n"), "sheet", Options{}))
	require.NoError(t, read(t, &l, strings.NewReader("\nTT\n"), "list", Options{}))
	got, err := l.ForSequences("", 0)
	require.NoError(t, err)
	assert.Equal(t, []entry{
		{"a,ACGTAC", "a,ACGTAC", "", false},
		{"ACGTAC", "f/1", "sheet: primer f/1", true},
		{"GGGTAT", "f/2", "sheet: primer f/2", true},
		{"TT", "TT", "list: line 2", false},
	}, entries(got))
	assert.Equal(t, []string{"a,ACGTAC", "Name,Bases", "f,ACGTAC,GGGTAT", "TT"}, slices.Collect(l.All), "for text it is lines")

	_, err = l.ForSequences("", got.Size()-1)
	assert.ErrorContains(t, err, "--max-memory")
}

func TestSavedSheetsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	pick := func(choices ...string) string { return choices[rng.IntN(len(choices))] }
	for range 300 {
		var saved strings.Builder
		var want []string
		w := csv.NewWriter(&saved)
		w.Comma, w.UseCRLF = rune(pick("\t", ",", ";")[0]), rng.IntN(2) == 0
		order := rng.Perm(3)
		write := func(cells ...string) {
			require.NoError(t, w.Write([]string{cells[order[0]], cells[order[1]], cells[order[2]]}))
		}
		write(pick("", "Primers, May"), "", "")
		write("Primer name", "Sequence", "Note")
		for i := range 1 + rng.IntN(6) {
			name, text := fmt.Sprint(pick("p", "p, ", `"p" `, "é;"), i), pick("ACGTAC", "ggn tay ggg", "TTTTGGGGCCCCAAAA")
			write(name, text, pick("", "60,5", "one\ntwo", "a;b\tc", `5" gel`))
			if want = append(want, name+"="+text); rng.IntN(4) == 0 {
				write("", "", "")
			}
		}
		w.Flush()
		got, err := primersOf(t, saved.String(), "")
		require.NoError(t, err, saved.String())
		require.Equal(t, strings.Join(want, "|"), got, saved.String())
	}
}

func FuzzSheet(f *testing.F) {
	f.Add("Name,Sequence\nf,\"ACG TAC\",\"a\n\nb\"\n")
	f.Add("f1 ACGTAC GGGTAT\n")
	f.Add("ACGTAC\t\"\n;N{6};\n")
	f.Fuzz(func(t *testing.T, list string) {
		var l List
		if read(t, &l, strings.NewReader(list), "list", Options{Form: Lines, MaxMemory: 1 << 20}) != nil {
			return
		}
		got, err := l.ForSequences("", 0)
		if err != nil {
			require.NotContains(t, err.Error(), "\n")
			return
		}
		for _, e := range entries(got) {
			require.True(t, got == &l || primer.Codes(e.text, "") > 0, "%q", e.text)
			require.NotEmpty(t, e.name)
		}
	})
}
