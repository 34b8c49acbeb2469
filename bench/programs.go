package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
)

// A program is an executable that takes part.
type program struct {
	path, version string
}

// findKmpgrep returns the given binary or, if there is none, builds one in scratch.
func findKmpgrep(ctx context.Context, binary, scratch string) (program, error) {
	var err error
	if binary != "" {
		binary, err = filepath.Abs(binary)
	} else if info, ok := debug.ReadBuildInfo(); ok {
		binary, err = goBuild(ctx, scratch, "kmpgrep", info.Main.Path+"/cmd/kmpgrep")
	} else {
		err = errors.New("cannot tell which module to build; use -binary")
	}
	if err != nil {
		return program{}, err
	}
	banner, err := output(exec.CommandContext(ctx, binary, "--version"))
	first, _, _ := strings.Cut(banner, "\n")
	return program{binary, strings.TrimPrefix(first, "kmpgrep ")}, err
}

// goBuild builds a package or a file as a static executable in dir, and returns its path.
func goBuild(ctx context.Context, dir, name, source string) (string, error) {
	path := filepath.Join(dir, name)
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	cmd := exec.CommandContext(ctx, "go", "build", "-trimpath", "-o", path, source)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return "", fmt.Errorf("building %s: %w", name, err)
	}
	return path, nil
}

// describeMachine returns the Markdown list that stands above the tables.
func describeMachine(ctx context.Context, kmpgrep program, peers map[string]installed) string {
	s := fmt.Sprintf("- Machine: %s, %d cores, %s/%s\n", cpuName(ctx), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH)
	s += fmt.Sprintf("- Go: %s\n- kmpgrep: %s\n", strings.TrimPrefix(runtime.Version(), "go"), kmpgrep.version)
	var versions []string
	for _, known := range knownPeers {
		if p, ok := peers[known.name]; ok && p.name != ripgrepMmap {
			versions = append(versions, strings.TrimSpace(p.name+" "+p.version))
		}
	}
	if len(versions) > 0 {
		s += "- Peers: " + strings.Join(versions, ", ") + "\n"
	}
	return s
}

func cpuName(ctx context.Context) string {
	var name string
	if runtime.GOOS == "darwin" {
		name, _ = output(exec.CommandContext(ctx, "sysctl", "-n", "machdep.cpu.brand_string"))
	} else if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if match := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); match != nil {
			name = string(match[1])
		}
	}
	return cmp.Or(name, "unknown CPU")
}

// output runs cmd and returns what it printed.
func output(cmd *exec.Cmd) (string, error) {
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", filepath.Base(cmd.Path), explain(err, stderr.String()))
	}
	return strings.TrimSpace(string(out)), nil
}

// explain adds the first line of a command's standard error to its failure.
func explain(err error, stderr string) error {
	first, _, _ := strings.Cut(strings.TrimSpace(stderr), "\n")
	if err == nil || first == "" {
		return err
	}
	return fmt.Errorf("%w: %s", err, first)
}
