package api_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const command = "cmd/kmpgrep/internal/"

// layers are the packages from the bottom up. One may import only those in the
// layers below its own. The leaves, under internal/, may import each other too.
var layers = [][]string{
	{"internal"},
	{"automaton"},
	{"stream"},
	{command + "advice", command + "budget", command + "patterns", command + "report", command + "task"},
	{command + "catalog", command + "cli"},
	{command + "run"},
	{"cmd/kmpgrep", "bench"},
}

// libraryOnly are the leaves that the command reaches only through the library.
var libraryOnly = []string{"internal/source", "internal/spool", "internal/skip"}

func layerOf(t *testing.T, pkg string) int {
	if strings.HasPrefix(pkg, "internal/") {
		return 0
	}
	for i, layer := range layers {
		for _, member := range layer {
			if pkg == member {
				return i
			}
		}
	}
	require.Failf(t, "a package has no layer", "add %s to layers", pkg)
	return 0
}

func TestImportsPointOneWay(t *testing.T) {
	imports := 0
	require.NoError(t, filepath.WalkDir("..", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		require.NoError(t, err)
		pkg := strings.TrimPrefix(path.Dir(filepath.ToSlash(name)), "../")
		for _, spec := range file.Imports {
			quoted, _ := strconv.Unquote(spec.Path.Value)
			imported, ours := strings.CutPrefix(quoted, module)
			if !ours {
				continue
			}
			imports++
			from, to := layerOf(t, pkg), layerOf(t, imported)
			assert.True(t, to < from || to == 0, "%s imports %s", name, imported)
			if strings.HasPrefix(pkg, "cmd/") {
				assert.NotContains(t, libraryOnly, imported, name)
			}
		}
		return nil
	}))
	assert.Positive(t, imports)
}
