package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"
)

// A track has all that a race needs.
type track struct {
	meter   *meter
	data    corpus
	kmpgrep program
	peers   map[string]installed
}

// A result is the outcome of a race.
type result struct {
	race             string
	ours             cost
	oneThread        cost
	bareRead         cost
	peer             string // the fastest; "" if none finished
	theirs           cost
	reading, mapping cost     // ripgrep's two ways, if the race has both
	faults           []string // peers that failed, and answers that differ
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
	e, err := t.enter(r)
	if err != nil {
		return result{}, err
	}
	ours := &runner{name: "kmpgrep", command: e.ours(), form: r.form}
	oneThread := &runner{name: "kmpgrep -j 1", command: e.ours("-j", "1"), form: r.form}
	bareRead := &runner{name: "bare read", command: e.command([]string{self, "-drain"}, nil)}
	if _, err := t.meter.clock(ctx, bareRead.command); err != nil { // warms the cache
		return result{}, fmt.Errorf("%s: %w", bareRead.name, err)
	}
	rivals, err := e.rivals(t.peers, t.meter.scratch)
	if err != nil {
		return result{}, err
	}
	own := []*runner{ours, oneThread, bareRead}
	t.takeTurns(ctx, own, rivals)
	for _, c := range own {
		if c.err != nil {
			return result{}, fmt.Errorf("%s: %w", c.name, c.err)
		}
	}

	res := result{race: r.name, ours: ours.cost, oneThread: oneThread.cost, bareRead: bareRead.cost}
	for _, c := range rivals {
		if c.err != nil {
			continue
		}
		if res.peer == "" || c.time < res.theirs.time {
			res.peer, res.theirs = c.name, c.cost
		}
		switch c.name {
		case ripgrep:
			res.reading = c.cost
		case ripgrepMmap:
			res.mapping = c.cost
		}
	}
	var disjoint answer
	if r.form == offsetRows {
		if disjoint, err = t.disjointAnswer(ctx, e); err != nil {
			return result{}, fmt.Errorf("kmpgrep --no-overlap: %w", err)
		}
	}
	res.faults = faults(append(rivals, oneThread), ours.answer, disjoint)
	return res, nil
}

// outrun is how many times slower than another a peer must be to be run only once.
const outrun = 3

// takeTurns runs the commands in rounds, so that a slow spell of the machine
// falls on all of them.
func (t track) takeTurns(ctx context.Context, own, rivals []*runner) {
	runners := slices.Concat(own, rivals)
	for range t.meter.runs {
		for i, c := range runners {
			isOutrun := i >= len(own) && slices.ContainsFunc(rivals, func(other *runner) bool {
				return other.runs > 0 && c.time > outrun*other.time
			})
			if c.err != nil || isOutrun || !c.wantsMore(t.meter.runs) {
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
			log.Printf("  %-16s %9s %10s %9d results", c.name, formatTime(c.time), formatMemory(c.peak), c.answer.count)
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
func (t track) disjointAnswer(ctx context.Context, e entry) (answer, error) {
	if _, err := t.meter.clock(ctx, e.ours("--no-overlap")); err != nil {
		return answer{}, err
	}
	return t.meter.lastAnswer(withinLines)
}
