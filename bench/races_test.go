package main

import (
	"slices"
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

func TestSplit(t *testing.T) {
	assert.Equal(t, []string{"-r", " 503 ", "logs"}, split(`-r  " 503 " logs`))
	assert.Empty(t, split(""))
}

func TestEveryRaceHasItsInputsAndPeers(t *testing.T) {
	var c corpus
	for _, r := range races {
		for _, name := range r.files() {
			assert.NotNil(t, c.maker(name), name)
		}
		for _, v := range r.rivals {
			assert.True(t, slices.ContainsFunc(knownPeers, func(p peer) bool { return p.name == v.peer }), v.peer)
		}
	}
}
