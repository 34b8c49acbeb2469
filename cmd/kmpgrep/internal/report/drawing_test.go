package report

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestProgressWaitsUntilNoOneCanBeAskingForAPassword(t *testing.T) {
	var screen strings.Builder
	out, tally := NewOutput(io.Discard, &screen), NewTally()
	out.progress = &progress{tally: tally}
	tally.Add(progressAfter-1, 0, -1)
	out.drawProgress()
	assert.Empty(t, screen.String())
	tally.Add(1, 0, -1)
	out.drawProgress()
	assert.Contains(t, screen.String(), "16 MiB")
}

func TestProgressKeepsOutOfAPipelineUnlessItIsAskedFor(t *testing.T) {
	for when, want := range map[When]bool{Auto: false, Always: true} {
		r, w, err := os.Pipe()
		require.NoError(t, err)
		out := NewOutput(w, io.Discard)
		out.ShowProgress(NewTally(), when)
		assert.Equal(t, want, out.progress != nil)
		require.NoError(t, out.Close())
		require.NoError(t, r.Close())
	}
}
