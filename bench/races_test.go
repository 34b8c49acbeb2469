package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSelectRaces(t *testing.T) {
	chosen, err := selectRaces([]string{"fasta", "one-word", "one-word-file"})
	require.NoError(t, err)
	var names []string
	for _, r := range chosen {
		names = append(names, r.name)
	}
	assert.Equal(t, []string{"one-word-pipe", "one-word-file", "fasta-site"}, names)

	all, err := selectRaces(nil)
	require.NoError(t, err)
	assert.Equal(t, races, all)

	_, err = selectRaces([]string{"one", "none"})
	assert.ErrorContains(t, err, `no race begins with "none"`)
}
