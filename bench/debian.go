package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"

	"github.com/mikelolasagasti/xz"
)

// makeLinux unpacks the Linux source that this release of Debian has.
func (c corpus) makeLinux(ctx context.Context, path string) error {
	depends, err := output(exec.CommandContext(ctx, "apt-cache", "depends", "linux-source"))
	if err != nil {
		return err
	}
	pkg := regexp.MustCompile(`linux-source-[\d.]+`).FindString(depends)
	if pkg == "" {
		return errors.New("apt-cache knows no linux-source: run apt-get update")
	}
	root, err := c.fetch(ctx, pkg)
	if err != nil {
		return err
	}
	if err := os.Mkdir(path, 0o777); err != nil {
		return err
	}
	archive := filepath.Join(root, "usr", "src", pkg+".tar.xz")
	_, err = output(exec.CommandContext(ctx, "tar", "-xf", archive, "-C", path, "--strip-components", "1"))
	return err
}

// unpackAll returns the one or more files of a Debian package that match
// glob, decompressed, in the order of their names.
func (c corpus) unpackAll(ctx context.Context, pkg, glob string) ([][]byte, error) {
	root, err := c.fetch(ctx, pkg)
	if err != nil {
		return nil, err
	}
	names, err := fs.Glob(os.DirFS(root), glob)
	if err != nil {
		return nil, err
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("package %s has no %s", pkg, glob)
	}
	files := make([][]byte, len(names))
	for i, name := range names {
		if files[i], err = readDecompressed(filepath.Join(root, name)); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return files, nil
}

// fetch downloads and extracts a package, once, and returns its directory.
func (c corpus) fetch(ctx context.Context, pkg string) (string, error) {
	root := c.path(filepath.Join("packages", pkg))
	if _, err := os.Stat(root); !errors.Is(err, fs.ErrNotExist) {
		return root, err
	}
	log.Printf("downloading %s", pkg)
	if err := os.MkdirAll(filepath.Dir(root), 0o777); err != nil {
		return "", err
	}
	work, err := os.MkdirTemp(filepath.Dir(root), "download-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(work) }()

	download := exec.CommandContext(ctx, "apt-get", "download", pkg)
	download.Dir = work
	if _, err := output(download); err != nil {
		return "", fmt.Errorf("%w (run apt-get update, or use -data with inputs made on Debian)", err)
	}
	debs, _ := fs.Glob(os.DirFS(work), "*.deb")
	if len(debs) != 1 {
		return "", fmt.Errorf("apt-get download %s gave %d archives", pkg, len(debs))
	}
	extracted := filepath.Join(work, "root")
	if _, err := output(exec.CommandContext(ctx, "dpkg-deb", "--extract", filepath.Join(work, debs[0]), extracted)); err != nil {
		return "", err
	}
	return root, os.Rename(extracted, root)
}

func readDecompressed(path string) ([]byte, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var r io.Reader
	switch filepath.Ext(path) {
	case ".gz", ".dz":
		r, err = gzip.NewReader(bytes.NewReader(content))
	case ".xz":
		r, err = xz.NewReader(bytes.NewReader(content), 0)
	default:
		return content, nil
	}
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}
