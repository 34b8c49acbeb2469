package main

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// An entry spells out the commands of one race.
type entry struct {
	race     race
	data     corpus
	kmpgrep  string
	operands []string // relative to data
}

func (t track) enter(r race) (entry, error) {
	e := entry{race: r, data: t.data, kmpgrep: t.kmpgrep.path}
	if r.given != fileByFile {
		e.operands = strings.Fields(r.input)
		return e, nil
	}
	err := eachFile(t.data.path(r.input), func(path string) error {
		operand, err := filepath.Rel(string(t.data), path)
		e.operands = append(e.operands, operand)
		return err
	})
	return e, err
}

func (e entry) ours(options ...string) command {
	argv := slices.Concat([]string{e.kmpgrep}, options, split(e.race.args))
	if e.race.patterns != "" {
		argv = append(argv, "-f", e.race.patterns)
	}
	return e.command(argv, nil)
}

// rivals returns a runner for each of the race's rivals that is installed.
func (e entry) rivals(peers map[string]installed, scratch string) ([]*runner, error) {
	var runners []*runner
	for _, v := range e.race.rivals {
		p, ok := peers[v.peer]
		if !ok || p.name == ripgrepMmap && e.race.given != asOperands { // it maps only a few files
			continue
		}
		name, filler := p.name, []string(nil)
		if v.unpacker != nil {
			unpacker, ok := peers[v.unpacker.peer]
			if !ok {
				continue
			}
			name, filler = unpacker.name+" + "+name, unpacker.argv(v.unpacker.args)
		}
		list, err := e.listArgs(p.peer, scratch)
		if err != nil {
			return nil, err
		}
		runners = append(runners, &runner{name: name, command: e.command(append(p.argv(v.args), list...), filler), form: p.form(e.race.form)})
	}
	return runners, nil
}

func (p installed) argv(args string) []string {
	return slices.Concat([]string{p.path}, split(p.args), split(args))
}

// form returns the form of p's output in a race where kmpgrep's is ours.
func (p peer) form(ours form) form {
	switch {
	case p.name == hyperscan:
		return oneNumber
	case p.name == edlib:
		return edlibEnds
	case ours == offsetRows:
		return withinLines
	}
	return ours
}

// listArgs returns the arguments that give p the race's file of patterns.
func (e entry) listArgs(p peer, scratch string) ([]string, error) {
	switch list := e.race.patterns; {
	case list == "":
		return nil, nil
	case p.listIsOperand:
		return []string{list}, nil
	case p.executable == "rg":
		sorted, err := copyLongestFirst(e.data.path(list), scratch)
		return []string{"-f", sorted}, err
	default:
		return []string{"-f", list}, nil
	}
}

// copyLongestFirst copies a list of patterns into dir, sorted so that ripgrep,
// which prefers the earlier of two patterns, prefers the longer as the others do.
func copyLongestFirst(list, dir string) (string, error) {
	text, err := os.ReadFile(list)
	if err != nil {
		return "", err
	}
	patterns := bytes.Split(bytes.TrimSuffix(text, []byte("\n")), []byte("\n"))
	slices.SortStableFunc(patterns, func(a, b []byte) int { return len(b) - len(a) })
	sorted := filepath.Join(dir, "longest-first.txt")
	return sorted, os.WriteFile(sorted, joinLines(patterns), 0o666)
}

// command gives argv the race's input: as operands, or on a pipe from filler,
// or else from cat.
func (e entry) command(argv, filler []string) command {
	c := command{argv: argv, dir: string(e.data)}
	if e.race.oneCore {
		c.argv = append([]string{"taskset", "-c", "0"}, c.argv...)
	}
	if filler == nil && e.race.given == onPipe {
		filler = []string{"cat"}
	}
	if filler == nil {
		c.argv = append(c.argv, e.operands...)
		return c
	}
	c.feed = func(ctx context.Context, pipe *os.File) error {
		fill := exec.CommandContext(ctx, filler[0], slices.Concat(filler[1:], e.operands)...)
		fill.Dir, fill.Stdout = c.dir, pipe
		return fill.Run()
	}
	return c
}
