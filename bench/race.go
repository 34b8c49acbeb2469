package main

import (
	"fmt"
	"slices"
	"strings"
)

// A race is one search, as kmpgrep and each of its peers spell it. Commands run
// in the corpus, and an argument with blanks stands in double quotes.
type race struct {
	name     string
	input    string // files or directories of the corpus
	given    delivery
	oneCore  bool   // all programs are pinned to the same core
	args     string // kmpgrep's
	patterns string // a file of the corpus, given to every program
	form     form   // of kmpgrep's output
	rivals   []rival
}

// A delivery is how a program gets its input.
type delivery int

const (
	asOperands delivery = iota
	onPipe              // from cat
	fileByFile          // each file under the directory is an operand
)

// A rival is a peer's way to run a race.
type rival struct {
	peer     string
	args     string
	unpacker *rival // if not nil, decompresses the input into a pipe
}

// files returns the files and trees of the corpus that r reads.
func (r race) files() []string {
	var files []string
	for _, path := range strings.Fields(r.input + " " + r.patterns) {
		top, _, _ := strings.Cut(path, "/")
		files = append(files, top)
	}
	return files
}

// split cuts args at the blanks that are not between double quotes.
func split(args string) (words []string) {
	for i, part := range strings.Split(args, `"`) {
		if i%2 == 1 {
			words = append(words, part)
		} else {
			words = append(words, strings.Fields(part)...)
		}
	}
	return words
}

// selectRaces returns the races whose names begin with one of the prefixes,
// or all of them if there is no prefix.
func selectRaces(prefixes []string) ([]race, error) {
	if len(prefixes) == 0 {
		return races, nil
	}
	for _, prefix := range prefixes {
		if strings.HasPrefix(prefix, "-") {
			return nil, fmt.Errorf("%s: flags go before the races", prefix)
		}
		if !slices.ContainsFunc(races, func(r race) bool { return strings.HasPrefix(r.name, prefix) }) {
			return nil, fmt.Errorf("no race begins with %q; -h lists them", prefix)
		}
	}
	return slices.DeleteFunc(slices.Clone(races), func(r race) bool {
		return !slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(r.name, prefix) })
	}), nil
}
