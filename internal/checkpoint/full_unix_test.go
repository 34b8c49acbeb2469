//go:build unix

package checkpoint

import (
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A limit on the size of files cuts a write short just as a full disk does.
func TestFailedSaveLeavesTheOldState(t *testing.T) {
	d := newDisk(t)
	d.put("log", "1\n")
	d.run("log")
	old := d.read("state")
	d.add("log", "2\n")
	l, err := Open("state")
	require.NoError(t, err)
	inputs, _ := l.Survey(slices.Values([]string{"log"}))
	d.search(inputs[0].Entry)

	var usual syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 40, Max: usual.Max}))
	err = l.Save(nothingToSecure)
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))
	l.Close()

	assert.ErrorIs(t, err, syscall.EFBIG)
	assert.Equal(t, old, d.read("state"))
	left, _ := filepath.Glob("state*")
	assert.Equal(t, []string{"state"}, left)
	d.gives("2\n", "log")
}
