package run

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/internal/encode"
	"github.com/kmpgrep/kmpgrep/internal/walk"
)

// outputShare is the part of the memory limit that compressing may take.
const outputShare = 4

// redirect sends the results to the files of --output. It touches none of them
// if one is an input.
func (p *process) redirect(opt *cli.Options) error {
	for _, path := range opt.Outputs {
		if p.isInput(path, opt) {
			return fmt.Errorf("%s: --output names an input, which would be lost: write to another file", path)
		}
	}
	if len(opt.Outputs) == 2 {
		if sameTarget(opt.Outputs[0], opt.Outputs[1]) {
			return fmt.Errorf("%s: both mates would go to one file: give --output once to interleave them", opt.Outputs[1])
		}
		p.mates = report.Beside()
	}
	for i, path := range opt.Outputs {
		threads := cmp.Or(opt.Scan.Threads, min(runtime.GOMAXPROCS(0), defaultSearchers))
		threads = int(min(int64(threads), p.limit.Work()/outputShare/encode.ThreadBytes))
		memory, err := []*report.Output{p.out, p.mates}[i].Redirect(path, max(threads/len(opt.Outputs), 1))
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		p.writing += memory
	}
	return nil
}

// isInput reports whether the run would read the regular file at path.
func (p *process) isInput(path string, opt *cli.Options) bool {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return false
	}
	is := func(operand string) bool {
		if stdin, ok := p.stdin.(*os.File); ok && operand == cli.Stdin {
			other, err := stdin.Stat()
			return err == nil && os.SameFile(info, other)
		}
		return operand != cli.Stdin && sameTarget(path, operand)
	}
	for _, source := range opt.Patterns {
		if source.IsFile && is(source.Value) {
			return true
		}
	}
	for _, operand := range opt.Files {
		if is(operand) || opt.Walk.Recursive && walkFinds(operand, path, opt.Walk.Filter) {
			return true
		}
	}
	return false
}

// sameTarget reports whether two paths lead to one regular file, which need not
// exist yet.
func sameTarget(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	if errFirst != nil && errSecond != nil {
		return realPath(a) == realPath(b)
	}
	return os.SameFile(first, second) && first.Mode().IsRegular()
}

// realPath returns a path without links, as far as it exists.
func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	} else if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		path = filepath.Join(dir, filepath.Base(path))
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// walkFinds reports whether a file at path lies under the operand, and passes
// the filter.
func walkFinds(operand, path string, filter walk.Filter) bool {
	root, err := os.Stat(cmp.Or(operand, "."))
	if err != nil || root.Mode().Type() != fs.ModeDir {
		return false
	}
	path = realPath(path)
	for found := filter.File(path); found && path != filepath.Dir(path); found = filter.Dir(path) {
		path = filepath.Dir(path)
		if dir, err := os.Stat(path); err == nil && os.SameFile(root, dir) {
			return true
		}
	}
	return false
}
