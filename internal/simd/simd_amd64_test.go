//go:build amd64 && !purego

package simd

import (
	"os"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGODEBUGForcesTheTwins(t *testing.T) {
	const off = "cpu.avx2=off"
	if os.Getenv("GODEBUG") == off {
		assert.False(t, Vector())
		return
	}
	if !Vector() {
		t.Skip("the twins are in use already")
	}
	self, err := os.Executable()
	require.NoError(t, err)
	cmd := exec.Command(self, "-test.v", "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), "GODEBUG="+off)
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	assert.Contains(t, string(out), "--- PASS: "+t.Name())
}
