package main

import (
	"runtime"
	"slices"
	"strconv"
)

func by(peer, args string) []rival { return []rival{{peer: peer, args: args}} }

// ripgreps returns ripgrep as it reads a file, and as it maps one.
func ripgreps(args string) []rival { return slices.Concat(by(ripgrep, args), by(ripgrepMmap, args)) }

// greps returns all the greps with the same arguments.
func greps(args string, more ...rival) []rival {
	return slices.Concat(ripgreps(args), by(ugrep, args), by(gnuGrep, args), more)
}

func locate(args string) []rival { return by(seqkit, "locate --bed "+args) }

const (
	adapter         = "AGATCGGAAGAGC" // Illumina's
	nanoporeAdapter = "TACTTCGTTCAGTTACGTATTGCT"

	adapterReads = "--records --strand both " + adapter
	// The greps know nothing of records or strands.
	adapterLines = "-B1 -A2 -F -e " + adapter + " -e GCTCTTCCGATCT"
	// These have cutadapt filter, where it would trim. With -a, and an -O of the
	// adapter's length, it wants the whole adapter, anywhere in the read.
	onlyFilter = "-j 0 --quiet --action none --discard-untrimmed "
)

func adapterRipgrep(unpacker *rival) rival {
	return rival{ripgrep, "--no-context-separator " + adapterLines, unpacker}
}

var races = []race{
	{
		name: "one-word-pipe", input: "english.txt", given: onPipe, args: "Shakespeare",
		rivals: greps("-aobF Shakespeare", by(hyperscan, "-e Shakespeare")...),
	},
	{
		name: "one-word-file", input: "english.txt", args: "Shakespeare",
		rivals: greps("-aobF Shakespeare", by(hyperscan, "-e Shakespeare")...),
	},
	{
		name: "one-frequent-word", input: "english.txt", args: "the",
		rivals: greps("-aobF the"),
	},
	{
		name: "one-endless-line", input: "oneline.txt", given: onPipe, args: "GGATTAGATACCCT",
		rivals: slices.Concat(by(ripgrep, "-aobF GGATTAGATACCCT"), by(ugrep, "-aobF GGATTAGATACCCT"), by(hyperscan, "-e GGATTAGATACCCT")),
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
		rivals: slices.Concat(ripgreps("-acF"), by(gnuGrep, "-acF"), by(hyperscan, "")),
	},
	{
		name: "set-10-words", input: "english.txt", patterns: "words10.txt",
		rivals: greps("-aobF", by(hyperscan, "")...),
	},
	{
		name: "set-1000-words", input: "english.txt", patterns: "words1000.txt",
		rivals: greps("-aobF", by(hyperscan, "")...),
	},
	{
		name: "set-100000-words", input: "english.txt", patterns: "words100000.txt",
		rivals: greps("-aobF", by(hyperscan, "")...),
	},
	{
		name: "set-3000-kmers", input: "oneline.txt", given: onPipe, patterns: "kmers3000.txt",
		rivals: slices.Concat(by(ripgrep, "-aobF"), by(hyperscan, "")),
	},
	{
		name: "fasta-site", input: "genomes4.fa", given: onPipe, args: "GAATTC", form: bedRows,
		rivals: locate("-P -p GAATTC"),
	},
	{
		name: "bio-both-strands", input: "genomes4.fa", given: onPipe, args: "--strand both GGTCTC", form: bedRows,
		rivals: locate("-p GGTCTC"),
	},
	{
		name: "bio-primer", input: "genomes4.fa", given: onPipe, args: "--strand both --iupac GTGYCAGCMGCCGCGGTAA", form: bedRows,
		rivals: locate("-d -p GTGYCAGCMGCCGCGGTAA"),
	},
	{
		name: "bio-mismatches", input: "genomes.fa", given: onPipe, args: "--strand both -k 2 GTGCCAGCAGCCGCGGTAA", form: bedRows,
		rivals: locate("-m 2 -p GTGCCAGCAGCCGCGGTAA"),
	},
	{
		name: "bio-3000-probes", input: "genomes.fa", given: onPipe, args: "--strand both", patterns: "kmers3000.fa", form: bedRows,
		rivals: locate("-F"),
	},
	{
		name: "bio-gzip", input: "genomes.fa.gz", args: "--strand both GAATTC", form: bedRows,
		rivals: locate("-p GAATTC"),
	},
	{
		name: "bio-reads", input: "reads.fq", args: "--records --strand both GGCGGCGACCTC", form: fastqRecords,
		rivals: by(seqkit, "grep -s -p GGCGGCGACCTC"),
	},
	{
		name: "core-word", input: "english.txt", oneCore: true, args: "Shakespeare",
		rivals: greps("-aobF Shakespeare", by(hyperscan, "-e Shakespeare")...),
	},
	{
		name: "core-lines", input: "english.txt", oneCore: true, args: "--lines -n Milton", form: wholeLines,
		rivals: greps("-anF Milton"),
	},
	{
		name: "core-1000-words", input: "english.txt", oneCore: true, patterns: "words1000.txt",
		rivals: slices.Concat(ripgreps("-aobF"), by(ugrep, "-aobF"), by(hyperscan, "")),
	},
	{
		name: "dense-count", input: "english.txt", args: "-c e", form: oneNumber,
		rivals: slices.Concat(ripgreps("-aF --count-matches e"), by(hyperscan, "-e e")),
	},
	{
		name: "dense-lines", input: "english.txt", args: "--lines -c e", form: oneNumber,
		rivals: greps("-acF e"),
	},
	{
		name: "list-addresses", input: "access.log", args: "--lines -w", patterns: "addresses100000.txt", form: wholeLines,
		rivals: slices.Concat(ripgreps("-awF"), by(gnuGrep, "-awF")),
	},
	{
		// The greps are not made for so many. The awk program is told which field to look at.
		name: "list-checksums", input: "access.log", args: "--lines", patterns: "checksums1000000.txt", form: wholeLines,
		rivals: by(mawk, `"FNR == NR { listed[$1]; next } $NF in listed"`),
	},
	{
		name: "reads-plain", input: "illumina.fq", args: adapterReads, form: fastqRecords,
		rivals: slices.Concat(ripgreps("--no-context-separator "+adapterLines), by(seqkit, "grep -s -p "+adapter)),
	},
	{
		name: "reads-gzip", input: "illumina.fq.gz", args: adapterReads, form: fastqRecords,
		rivals: append(by(ugrep, "-z --no-group-separator "+adapterLines), adapterRipgrep(&rival{peer: igzip, args: "-dc"})),
	},
	{
		name: "reads-bgzf", input: "illumina.fq.bgz", args: adapterReads, form: fastqRecords,
		rivals: []rival{
			adapterRipgrep(&rival{peer: bgzip, args: "-dc -@ " + strconv.Itoa(runtime.NumCPU())}),
			adapterRipgrep(&rival{peer: igzip, args: "-dc"}),
		},
	},
	{
		name: "reads-names", input: "illumina.fq", args: "--in name", patterns: "names.txt", form: fastqRecords,
		rivals: by(seqkit, "grep"),
	},
	{
		name: "reads-pairs", input: "mate1.fq.gz mate2.fq.gz", args: "--paired " + adapter, form: fastqRecords,
		rivals: by(cutadapt, onlyFilter+"--pair-filter both --interleaved -e 0 -O 13 -a "+adapter+" -A "+adapter),
	},
	{
		name: "edits-primer", input: "chromosome.fa", args: "--edits 3", patterns: "primer.fa", form: exactBedEnds,
		rivals: by(edlib, "-m HW -k 3"),
	},
	{
		name: "edits-16-guides", input: "chromosome.fa", args: "--edits 3", patterns: "guides16.fa", form: exactBedEnds,
		rivals: by(edlib, "-m HW -k 3"),
	},
	{
		name: "edits-nanopore", input: "nanopore.fq", args: "--records --edits 3 " + nanoporeAdapter, form: fastqRecords,
		rivals: by(cutadapt, onlyFilter+"-e 3 -O 24 -a "+nanoporeAdapter),
	},
	{
		name: "edits-text", input: "english.txt", args: "--lines -c --edits 2 Shakespeare", form: oneNumber,
		rivals: by(ugrep, "-acF -Z2 Shakespeare"),
	},
	{
		name: "many-files", input: "linux/arch", given: fileByFile, args: "--lines -n PM_SUSPEND", form: wholeLines,
		rivals: greps("-anF PM_SUSPEND"),
	},
	{
		name: "tree-source", input: "linux", args: "-r --lines -n PM_RESUME", form: wholeLines,
		rivals: slices.Concat(by(ripgrep, "-uuu -anF PM_RESUME"), by(ugrep, "--hidden -ranF PM_RESUME"), by(gnuGrep, "-ranF PM_RESUME")),
	},
	{
		name: "tree-logs", input: "logs", args: `-r --lines " 503 "`, form: wholeLines,
		rivals: slices.Concat(by(ripgrep, `-uuu -zF " 503 "`), by(ugrep, `-rzF " 503 "`)),
	},
}
