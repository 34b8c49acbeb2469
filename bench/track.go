package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A track has all that a race needs.
type track struct {
	meter   *meter
	data    corpus
	kmpgrep program
	peers   []program
}

// A result is the outcome of a race.
type result struct {
	race      string
	ours      cost
	oneThread cost
	bareRead  cost
	peer      string // the fastest; "" if none finished
	theirs    cost
	faults    []string // peers that failed, and answers that differ
}

// A runner is one command in a race.
type runner struct {
	name string
	command
	form form
	tally
	answer answer
	err    error
}

// run runs a race. It fails if kmpgrep does; a peer's failure is in the result.
func (t track) run(ctx context.Context, r race) (result, error) {
	self, err := os.Executable()
	if err != nil {
		return result{}, err
	}
	if err := drain(t.data.path(r.input)); err != nil { // warms the cache
		return result{}, err
	}
	ours := &runner{name: "kmpgrep", command: t.ourCommand(r), form: r.form}
	oneThread := &runner{name: "kmpgrep -j 1", command: t.ourCommand(r, "-j", "1"), form: r.form}
	bareRead := &runner{name: "bare read", command: t.withInput(r, self, "-drain")}
	rivals, err := t.rivals(r)
	if err != nil {
		return result{}, err
	}
	own := []*runner{ours, oneThread, bareRead}
	t.takeTurns(ctx, slices.Concat(own, rivals))
	for _, c := range own {
		if c.err != nil {
			return result{}, fmt.Errorf("%s: %w", c.name, c.err)
		}
	}

	res := result{race: r.name, ours: ours.cost, oneThread: oneThread.cost, bareRead: bareRead.cost}
	for _, c := range rivals {
		if c.err == nil && (res.peer == "" || c.time < res.theirs.time) {
			res.peer, res.theirs = c.name, c.cost
		}
	}
	var disjoint answer
	if r.form == offsetRows {
		if disjoint, err = t.disjointAnswer(ctx, r); err != nil {
			return result{}, fmt.Errorf("kmpgrep --no-overlap: %w", err)
		}
	}
	res.faults = faults(append(rivals, oneThread), ours.answer, disjoint)
	return res, nil
}

// takeTurns runs the commands in rounds, so that a slow spell of the machine
// falls on all of them.
func (t track) takeTurns(ctx context.Context, runners []*runner) {
	for range t.meter.runs {
		for _, c := range runners {
			if c.err != nil || !c.wantsMore(t.meter.runs) {
				continue
			}
			var took cost
			if took, c.err = t.meter.once(ctx, c.command); c.err != nil {
				continue
			}
			c.add(took)
			if c.runs == 1 {
				c.answer, c.err = t.meter.lastAnswer(c.form)
			}
		}
	}
	for _, c := range runners {
		if c.err == nil {
			log.Printf("  %-12s %9s %10s %9d results", c.name, formatTime(c.time), formatMemory(c.peak), c.answer.count)
		}
	}
}

// faults lists the runners that failed or that disagree with kmpgrep. The
// greps are held to its disjoint matches, the others to all of them.
func faults(runners []*runner, all, disjoint answer) []string {
	var list []string
	for _, c := range runners {
		ours := all
		if c.form == withinLines {
			ours = disjoint
		}
		if c.err != nil {
			list = append(list, fmt.Sprintf("%s failed: %v", c.name, c.err))
		} else if how := disagreement(c.answer, c.form, ours); how != "" {
			list = append(list, c.name+" "+how)
		}
	}
	return list
}

// disjointAnswer asks kmpgrep for the matches that a grep would print.
func (t track) disjointAnswer(ctx context.Context, r race) (answer, error) {
	if _, err := t.meter.clock(ctx, t.ourCommand(r, "--no-overlap")); err != nil {
		return answer{}, err
	}
	return t.meter.lastAnswer(withinLines)
}

func (t track) ourCommand(r race, options ...string) command {
	argv := slices.Concat([]string{t.kmpgrep.path}, options, strings.Fields(r.args))
	if r.patterns != "" {
		argv = append(argv, "-f", t.data.path(r.patterns))
	}
	return t.withInput(r, argv...)
}

// rivals returns a runner for each of r's rivals that is installed.
func (t track) rivals(r race) ([]*runner, error) {
	var runners []*runner
	for _, v := range r.rivals {
		i := slices.IndexFunc(t.peers, func(p program) bool { return p.name == v.peer })
		if i < 0 {
			continue
		}
		argv := append([]string{t.peers[i].path}, strings.Fields(v.args)...)
		if r.patterns != "" {
			list := t.data.path(r.patterns)
			if v.peer == ripgrep {
				var err error
				if list, err = copyLongestFirst(list, t.meter.scratch); err != nil {
					return nil, err
				}
			}
			argv = append(argv, "-f", list)
		}
		f := r.form
		if v.peer == hyperscan {
			f = oneNumber
		} else if f == offsetRows {
			f = withinLines
		}
		runners = append(runners, &runner{name: v.peer, command: t.withInput(r, argv...), form: f})
	}
	return runners, nil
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

// withInput makes a command that gets r's input, as an operand or from cat.
func (t track) withInput(r race, argv ...string) command {
	input := t.data.path(r.input)
	if !r.piped {
		return command{argv: append(argv, input)}
	}
	return command{argv: argv, feed: func(ctx context.Context, pipe *os.File) error {
		cat := exec.CommandContext(ctx, "cat", input)
		cat.Stdout = pipe
		return cat.Run()
	}}
}
