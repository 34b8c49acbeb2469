//go:build unix

package walk

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// tree makes files, and links written as "name>target", in a new current directory.
func tree(t testing.TB, paths ...string) {
	t.Chdir(t.TempDir())
	for _, path := range paths {
		path, target, isLink := strings.Cut(path, ">")
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		if isLink {
			require.NoError(t, os.Symlink(target, path))
		} else {
			require.NoError(t, os.WriteFile(path, nil, 0o600))
		}
	}
}

// list marks an operand with a leading =, and puts an error after its path.
func list(opt Options, operands ...string) (got []string) {
	for f, err := range Files(operands, opt) {
		switch {
		case err != nil:
			got = append(got, f.Path+": "+err.Error())
		case f.Found:
			got = append(got, f.Path)
		default:
			got = append(got, "="+f.Path)
		}
	}
	return got
}

var recursive = Options{Recursive: true}

func TestOrder(t *testing.T) {
	tree(t, "d/c", "d/a", "d/b/x", "d/b.txt", "d/.h/y", "d/Z", "d/é", "f", "-")
	under := []string{"d/.h/y", "d/Z", "d/a", "d/b/x", "d/b.txt", "d/c", "d/é"}
	assert.Equal(t, under, list(recursive, "d"))
	assert.Equal(t, under, list(recursive, "d/"))
	assert.Equal(t, append(append([]string{"./-"}, under...), "f"), list(recursive, ""))
	assert.Equal(t, []string{"=f", "./d/b/x", "=-", "=missing"}, list(recursive, "f", "./d/b", "-", "missing"))
	assert.Equal(t, []string{"=d", "="}, list(Options{}, "d", ""))
}

func TestFilters(t *testing.T) {
	tree(t, "d/a.log", "d/b.txt", "d/old.log", "d/.git/c.log", "d/s/d.log", "d/old/e.log")
	filter, err := NewFilter([]string{"*.log"}, []string{"old*"}, []string{".git/"})
	require.NoError(t, err)
	opt := Options{Recursive: true, Filter: filter}
	assert.Equal(t, []string{"d/a.log", "d/old/e.log", "d/s/d.log"}, list(opt, "d"))
	assert.Equal(t, []string{"d/.git/c.log", "=d/a.log", "=-"}, list(opt, "d/.git", "d/a.log", "d/b.txt", "-"))
}

func TestLinksAndSpecialFiles(t *testing.T) {
	tree(t, "e/f", "d/dir>../e", "d/file>../e/f", "d/none>nowhere", "d/self>self", "d/sub/up>..", "d/twice>../e")
	require.NoError(t, syscall.Mkfifo("d/pipe", 0o600))
	assert.Empty(t, list(recursive, "d"))
	assert.Equal(t, []string{"d/dir/f"}, list(recursive, "d/dir"))
	loop := ": " + ErrLoop.Error()
	assert.Equal(t, []string{"d/dir/f", "d/file", "d/self" + loop, "d/sub/up" + loop, "d/twice/f"},
		list(Options{Recursive: true, Links: true}, "d"))
}

func TestWalkGoesOnAfterAnError(t *testing.T) {
	tree(t, "d/a", "d/z")
	root, err := os.OpenRoot("d")
	require.NoError(t, err)
	defer root.Close() //nolint:errcheck // it was only read
	require.NoError(t, root.MkdirAll(strings.Repeat(strings.Repeat("m", 200)+"/", 25), 0o700))
	got := list(recursive, "d")
	require.Len(t, got, 3)
	assert.True(t, strings.HasSuffix(got[1], "m: "+syscall.ENAMETOOLONG.Error()), got[1])
	assert.Equal(t, "d/z", got[2])
}

func TestEnter(t *testing.T) {
	tree(t, "a/f", "b/f", "c/f")
	var entered []string
	got := list(Options{Recursive: true, Enter: func(dir string) bool {
		entered = append(entered, dir)
		if dir == "c" {
			require.NoError(t, os.RemoveAll(dir))
		}
		return dir != "a"
	}}, "")
	assert.Equal(t, []string{"", "a", "b", "c"}, entered)
	assert.Equal(t, []string{"b/f"}, got)
}

func TestLargeDirectoryAndEarlyStop(t *testing.T) {
	var want []string
	for i := range 1000 {
		want = append(want, fmt.Sprintf("d/%040d", i))
	}
	tree(t, want...)
	assert.Equal(t, want, list(recursive, "d"))
	for f, err := range Files([]string{"", "d"}, recursive) {
		assert.NoError(t, err)
		assert.Equal(t, want[0], f.Path)
		break
	}
}

func BenchmarkFiles(b *testing.B) {
	var paths []string
	for i := range 2000 {
		paths = append(paths, fmt.Sprintf("%d/%d/file%d.c", i%10, i%100, i))
	}
	tree(b, paths...)
	b.ReportAllocs()
	for b.Loop() {
		for _, err := range Files([]string{""}, recursive) {
			require.NoError(b, err)
		}
	}
}
