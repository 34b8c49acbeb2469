package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const (
	ripgrep     = "ripgrep"
	ripgrepMmap = "ripgrep, mmap"
	ugrep       = "ugrep"
	gnuGrep     = "GNU grep"
	hyperscan   = "Hyperscan"
	mawk        = "mawk"
	seqkit      = "seqkit"
	cutadapt    = "cutadapt"
	edlib       = "edlib"
	igzip       = "igzip"
	bgzip       = "bgzip"
)

// A peer is a program to race against.
type peer struct {
	name, executable string
	debian           string // its package there
	versionArgs      string // "" if only its package knows
	banner           string // is in what they print, unless this is another program
	args             string // come before a race's own
	listIsOperand    bool   // the file of patterns has no -f
}

var knownPeers = []peer{
	{name: ripgrep, executable: "rg", debian: "ripgrep", versionArgs: "--version", banner: "ripgrep", args: "--no-config --no-mmap"},
	{name: ripgrepMmap, executable: "rg", debian: "ripgrep", versionArgs: "--version", banner: "ripgrep", args: "--no-config"},
	{name: ugrep, executable: "ugrep", debian: "ugrep", versionArgs: "--version"},
	{name: gnuGrep, executable: "grep", debian: "grep", versionArgs: "--version", banner: "GNU grep"},
	{name: hyperscan, executable: "hscount", debian: "libhyperscan-dev", versionArgs: "--version"},
	{name: mawk, executable: "mawk", debian: "mawk", versionArgs: "-W version", listIsOperand: true},
	{name: seqkit, executable: "seqkit", debian: "seqkit", versionArgs: "version"},
	{name: cutadapt, executable: "cutadapt", debian: "cutadapt", versionArgs: "--version"},
	{name: edlib, executable: "edlib-aligner", debian: "edlib-aligner", listIsOperand: true},
	{name: igzip, executable: "igzip", debian: "isal", versionArgs: "--version"},
	{name: bgzip, executable: "bgzip", debian: "tabix", versionArgs: "--version"},
}

// An installed is a peer that this machine has.
type installed struct {
	peer
	path, version string
}

//go:embed hscount/hscount.c
var hscountSource string

var versionNumber = regexp.MustCompile(`\d+(\.\d+)+`)

// peersDirectory is the environment in the corpus that micromamba fills.
const peersDirectory = "peers"

// installPeers installs, once, the peers that conda-forge has. Its builds are
// often years newer than a distribution's.
func installPeers(ctx context.Context, data corpus) error {
	prefix := data.path(peersDirectory)
	if _, err := os.Stat(prefix); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	_, err := output(exec.CommandContext(ctx, "micromamba", "create", "--yes", "--quiet", "--prefix", prefix,
		"--override-channels", "--channel", "conda-forge", "ripgrep", "ugrep", "grep", "isa-l"))
	if err != nil {
		return errors.Join(err, os.RemoveAll(prefix))
	}
	return nil
}

// findPeers returns the peers that this machine has, by name.
func findPeers(ctx context.Context, data corpus, scratch string) map[string]installed {
	cc := exec.CommandContext(ctx, "cc", "-O2", "-o", filepath.Join(scratch, "hscount"), "-x", "c", "-", "-lhs")
	cc.Stdin = strings.NewReader(hscountSource)
	if _, err := output(cc); err != nil {
		log.Printf("building hscount: %v", err)
	}
	found := map[string]installed{}
	for _, p := range knownPeers {
		if program, err := p.find(ctx, scratch, filepath.Join(data.path(peersDirectory), "bin")); err != nil {
			log.Printf("racing without %s (Debian's %s): %v", p.name, p.debian, err)
		} else {
			found[p.name] = program
		}
	}
	return found
}

// find looks for p in dirs, and then in PATH.
func (p peer) find(ctx context.Context, dirs ...string) (_ installed, err error) {
	var path string
	for _, dir := range append(dirs, "") {
		if path, err = exec.LookPath(filepath.Join(dir, p.executable)); err == nil {
			break
		}
	}
	if err != nil {
		return installed{}, err
	}
	var banner string
	if p.versionArgs != "" {
		banner, err = output(exec.CommandContext(ctx, path, split(p.versionArgs)...))
	} else { // without dpkg the version stays unknown
		banner, _ = output(exec.CommandContext(ctx, "dpkg-query", "--show", p.debian))
	}
	if err == nil && !strings.Contains(banner, p.banner) {
		err = fmt.Errorf("%s is another program", path)
	}
	return installed{p, path, versionNumber.FindString(banner)}, err
}
