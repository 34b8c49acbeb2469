package main

import (
	"fmt"
	"slices"
	"strings"
)

// A race is one search, as kmpgrep and each of its peers spell it.
type race struct {
	name     string
	input    string // a file of the corpus
	piped    bool   // the input comes through a pipe, not as an operand
	args     string // kmpgrep's
	patterns string // a file of the corpus, given to every program with -f
	form     form   // of kmpgrep's output
	rivals   []rival
}

// A rival is a peer's way to run a race.
type rival struct {
	peer string
	args string
}

// greps returns the three greps with the same arguments. A mapped file would
// count as ripgrep's resident memory, so it reads, as the others do.
func greps(args string, more ...rival) []rival {
	return append([]rival{{ripgrep, "--no-config --no-mmap " + args}, {ugrep, args}, {gnuGrep, args}}, more...)
}

func locate(args string) []rival {
	return []rival{{seqkit, "locate --bed " + args}}
}

var races = []race{
	{
		name: "one-word-pipe", input: "english.txt", piped: true, args: "Shakespeare",
		rivals: greps("-aobF Shakespeare", rival{hyperscan, "-e Shakespeare"}),
	},
	{
		name: "one-word-file", input: "english.txt", args: "Shakespeare",
		rivals: greps("-aobF Shakespeare", rival{hyperscan, "-e Shakespeare"}),
	},
	{
		name: "one-frequent-word", input: "english.txt", args: "the",
		rivals: greps("-aobF the"),
	},
	{
		name: "one-endless-line", input: "oneline.txt", piped: true, args: "GGATTAGATACCCT",
		rivals: []rival{{ripgrep, "--no-config -aobF GGATTAGATACCCT"}, {ugrep, "-aobF GGATTAGATACCCT"}, {hyperscan, "-e GGATTAGATACCCT"}},
	},
	{
		name: "text-ignore-case", input: "english.txt", args: "-i shakespeare",
		rivals: greps("-aobFi shakespeare"),
	},
	{
		name: "text-wildcard", input: "english.txt", args: "-W . c.n.t.t.t",
		rivals: greps("-aob c.n.t.t.t"),
	},
	{
		name: "text-lines", input: "english.txt", args: "--lines -n Milton", form: wholeLines,
		rivals: greps("-anF Milton"),
	},
	{
		name: "text-periodic", input: "periodic.txt", args: "-c", patterns: "periodic-pattern.txt", form: oneNumber,
		rivals: []rival{{ripgrep, "--no-config --no-mmap -acF"}, {gnuGrep, "-acF"}, {hyperscan, ""}},
	},
	{
		name: "set-10-words", input: "english.txt", patterns: "words10.txt",
		rivals: greps("-aobF", rival{hyperscan, ""}),
	},
	{
		name: "set-1000-words", input: "english.txt", patterns: "words1000.txt",
		rivals: greps("-aobF", rival{hyperscan, ""}),
	},
	{
		name: "set-100000-words", input: "english.txt", patterns: "words100000.txt",
		rivals: greps("-aobF", rival{hyperscan, ""}),
	},
	{
		name: "set-3000-kmers", input: "oneline.txt", piped: true, patterns: "kmers3000.txt",
		rivals: []rival{{ripgrep, "--no-config -aobF"}, {hyperscan, ""}},
	},
	{
		name: "fasta-site", input: "genomes4.fa", piped: true, args: "GAATTC", form: bedRows,
		rivals: locate("-P -p GAATTC"),
	},
	{
		name: "bio-both-strands", input: "genomes4.fa", piped: true, args: "--strand both GGTCTC", form: bedRows,
		rivals: locate("-p GGTCTC"),
	},
	{
		name: "bio-primer", input: "genomes4.fa", piped: true, args: "--strand both --iupac GTGYCAGCMGCCGCGGTAA", form: bedRows,
		rivals: locate("-d -p GTGYCAGCMGCCGCGGTAA"),
	},
	{
		name: "bio-mismatches", input: "genomes.fa", piped: true, args: "--strand both -k 2 GTGCCAGCAGCCGCGGTAA", form: bedRows,
		rivals: locate("-m 2 -p GTGCCAGCAGCCGCGGTAA"),
	},
	{
		name: "bio-3000-probes", input: "genomes.fa", piped: true, args: "--strand both", patterns: "kmers3000.fa", form: bedRows,
		rivals: locate("-F"),
	},
	{
		name: "bio-gzip", input: "genomes.fa.gz", args: "--strand both GAATTC", form: bedRows,
		rivals: locate("-p GAATTC"),
	},
	{
		name: "bio-reads", input: "reads.fq", args: "--records --strand both GGCGGCGACCTC", form: wholeLines,
		rivals: []rival{{seqkit, "grep -s -p GGCGGCGACCTC"}},
	},
}

// files returns the files of the corpus that r reads.
func (r race) files() []string {
	if r.patterns == "" {
		return []string{r.input}
	}
	return []string{r.input, r.patterns}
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
