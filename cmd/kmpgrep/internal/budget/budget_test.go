package budget

import (
	"math"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestContainerLimit(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux has control groups")
	}
	const groups, unified, legacy = "proc/self/cgroup", "sys/fs/cgroup/", "sys/fs/cgroup/memory/"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"none":      {nil, math.MaxInt64},
		"unlimited": {map[string]string{groups: "0::/\n", unified + "memory.max": "max\n"}, math.MaxInt64},
		"version 2": {map[string]string{groups: "0::/\n", unified + "memory.max": "67108864\n"}, 64 << 20},
		"a parent's": {map[string]string{
			groups: "0::/a/b\n", unified + "a/b/memory.max": "900\n", unified + "a/memory.max": "800\n", unified + "c/memory.max": "7\n",
		}, 800},
		"version 1, under the host's name": {map[string]string{
			groups: "5:cpu:/x\n4:memory:/docker/1f\n0::/\n", legacy + "memory.limit_in_bytes": "500\n", unified + "x/memory.max": "7\n",
		}, 500},
	} {
		root := t.TempDir()
		for path, content := range c.files {
			require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(root, path)), 0o777))
			require.NoError(t, os.WriteFile(filepath.Join(root, path), []byte(content), 0o666))
		}
		assert.Equal(t, c.want, containerLimit(root), name)
	}
}

func TestARefusalNamesTheLimitAndWhereItIsFrom(t *testing.T) {
	assert.EqualError(t, New(64<<20).Refusal(100<<20), "the search needs at least 105 MiB of memory: raise --max-memory from 64 MiB")
	assert.ErrorContains(t, Limit{64 << 20, true}.Refusal(100<<20), "container")
}

func TestWindowsShareWhatIsLeft(t *testing.T) {
	w := NewWindows(New(105<<20), func() int64 { return 10 << 20 })
	require.NoError(t, w.Reserve(100<<20, false), "a single window is never refused")
	assert.ErrorContains(t, w.Reserve(1<<20, false), "--max-memory")
	require.NoError(t, w.Reserve(-100<<20, false))
	require.NoError(t, w.Reserve(60<<20, false))
	require.NoError(t, w.Reserve(30<<20, false))
	assert.Error(t, w.Reserve(1, false))
	assert.NoError(t, w.Reserve(1, true))
}
