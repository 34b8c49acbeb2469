package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
)

// A corpus is the directory that holds the races' inputs.
type corpus string

const kmerLength = 24

func (c corpus) path(name string) string { return filepath.Join(string(c), name) }

// ensure makes the named input, unless it is there already.
func (c corpus) ensure(ctx context.Context, name string) error {
	path := c.path(name)
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	log.Printf("making %s", path)
	content, copies, err := c.recipe(ctx, name)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	// An interrupted run must not leave half a file for the next to reuse.
	f, err := os.Create(path + ".part")
	if err != nil {
		return err
	}
	for i := 0; i < copies && err == nil; i++ {
		_, err = f.Write(content)
	}
	if err := errors.Join(err, f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}

// recipe returns what the named input holds, and how many times over.
func (c corpus) recipe(ctx context.Context, name string) (content []byte, copies int, err error) {
	words := func(n int) ([]byte, error) {
		dictionary, err := c.unpack(ctx, "wamerican-huge", "usr/share/dict/american-english-huge")
		return joinLines(sampleWords(dictionary, n)), err
	}
	derive := func(source string, convert func([]byte) []byte) ([]byte, error) {
		if err := c.ensure(ctx, source); err != nil {
			return nil, err
		}
		content, err := os.ReadFile(c.path(source))
		return convert(content), err
	}
	copies = 1
	switch name {
	case "english.txt":
		content, err = c.unpack(ctx, "dict-gcide", "usr/share/dictd/gcide.dict.dz")
		copies = 8
	case "words10.txt":
		content, err = words(10)
	case "words1000.txt":
		content, err = words(1000)
	case "words100000.txt":
		content, err = words(100000)
	case "genomes.fa":
		content, err = c.genomes(ctx)
	case "genomes4.fa":
		content, err = derive("genomes.fa", func(fasta []byte) []byte { return fasta })
		copies = 4
	case "genomes.fa.gz":
		content, err = derive("genomes.fa", compress)
	case "oneline.txt":
		content, err = derive("genomes.fa", basesOf)
		copies = 4
	case "kmers3000.txt":
		content, err = derive("genomes.fa", func(fasta []byte) []byte { return joinLines(sampleKmers(basesOf(fasta), 3000)) })
	case "kmers3000.fa":
		content, err = derive("kmers3000.txt", listAsFASTA)
	case "reads.fq":
		content, err = c.unpack(ctx, "bowtie2-examples", "usr/share/doc/bowtie2/examples/reads/reads_1.fq.gz")
		copies = 100
	case "periodic.txt": // every stretch of it falls just short of the pattern
		content, copies = append(bytes.Repeat([]byte("ab"), 499), 'c'), 100000
	case "periodic-pattern.txt":
		content = append(bytes.Repeat([]byte("ab"), 500), '\n')
	default:
		err = errors.New("no such input")
	}
	return content, copies, err
}

// genomes returns the bacterial genomes that three packages ship as examples.
func (c corpus) genomes(ctx context.Context) ([]byte, error) {
	var all []byte
	for _, source := range []struct{ pkg, glob string }{
		{"bowtie-examples", "usr/share/doc/bowtie/examples/genomes/*.fna.gz"},
		{"kleborate-examples", "usr/share/doc/kleborate/examples/data/*.fna.xz"},
		{"ragout-examples", "usr/share/doc/ragout/examples/*/references/*.fasta.gz"},
	} {
		files, err := c.unpackAll(ctx, source.pkg, source.glob)
		if err != nil {
			return nil, err
		}
		for _, fasta := range files {
			all = append(append(all, bytes.TrimSpace(fasta)...), '\n')
		}
	}
	return all, nil
}

// seeded returns a generator that gives the same numbers on every machine.
func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }

// sampleWords draws up to n words of eight or more lower-case letters.
func sampleWords(dictionary []byte, n int) [][]byte {
	words := regexp.MustCompile(`(?m)^[a-z]{8,}$`).FindAll(dictionary, -1)
	seeded().Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	return words[:min(n, len(words))]
}

// sampleKmers draws up to n distinct stretches of bases that hold no ambiguity code.
func sampleKmers(bases []byte, n int) [][]byte {
	var kmers [][]byte
	random, seen := seeded(), map[string]bool{}
	starts := len(bases) - kmerLength + 1
	for draws := 0; draws < starts && len(kmers) < n; draws++ {
		kmer := bases[random.IntN(starts):][:kmerLength]
		if len(bytes.Trim(kmer, "ACGT")) == 0 && !seen[string(kmer)] {
			seen[string(kmer)] = true
			kmers = append(kmers, kmer)
		}
	}
	return kmers
}

// basesOf returns the sequences of a FASTA file as one upper-case run.
func basesOf(fasta []byte) []byte {
	bases := make([]byte, 0, len(fasta))
	for line := range bytes.Lines(fasta) {
		if line[0] != '>' {
			bases = append(bases, bytes.TrimSpace(line)...)
		}
	}
	return bytes.ToUpper(bases)
}

func listAsFASTA(list []byte) []byte {
	var fasta []byte
	for i, sequence := range bytes.Fields(list) {
		fasta = fmt.Appendf(fasta, ">k%d\n%s\n", i, sequence)
	}
	return fasta
}

func joinLines(lines [][]byte) []byte {
	return append(bytes.Join(lines, []byte("\n")), '\n')
}

// compress returns data as one gzip member.
func compress(data []byte) []byte {
	var member bytes.Buffer // writes to it cannot fail
	w := gzip.NewWriter(&member)
	_, _ = w.Write(data)
	_ = w.Close()
	return member.Bytes()
}
