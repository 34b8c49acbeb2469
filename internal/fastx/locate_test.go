package fastx

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLocator(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range rounds(1000) {
		format, field := pick(rng, FASTA, FASTQ), pick(rng, Sequence, Name, Header)
		file := randomFile(rng, format)
		all := naiveParse(file, format, Options{Field: field})
		for _, r := range all.records {
			want, _, _ := strings.Cut(all.joined[r.Start:r.End], "\n")
			written, got := file[r.RawStart:r.RawEnd], ""
			l := Locator{Format: format, Field: field}
			for piece := range slices.Chunk([]byte(written), pick(rng, 1, 5, 1000)) {
				for run := range l.Runs(piece) {
					require.EqualValues(t, len(got), run.Start)
					got += written[run.RawStart:][:run.End-run.Start]
				}
			}
			require.True(t, strings.HasPrefix(got, want), "%q gives %q", written, got)
		}
	}
}
