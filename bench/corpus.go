package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A corpus is the directory that holds the races' inputs.
type corpus string

func (c corpus) path(name string) string { return filepath.Join(string(c), name) }

// ensure makes the named input, unless it is there already.
func (c corpus) ensure(ctx context.Context, name string) error {
	path := c.path(name)
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	log.Printf("making %s", path)
	create := c.maker(name)
	if create == nil {
		return fmt.Errorf("%s: no such input", name)
	}
	// An interrupted run must not leave half an input for the next to reuse.
	part := path + ".part"
	if err := os.RemoveAll(part); err != nil {
		return err
	}
	if err := create(ctx, part); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return os.Rename(part, path)
}

// A maker creates a file or a tree.
type maker func(ctx context.Context, path string) error

// A recipe returns what a file holds.
type recipe func(context.Context) ([]byte, error)

// times returns the maker of a file that holds so many copies.
func (r recipe) times(copies int) maker {
	return func(ctx context.Context, path string) error {
		content, err := r(ctx)
		if err != nil {
			return err
		}
		f, err := os.Create(path)
		if err != nil {
			return err
		}
		for i := 0; i < copies && err == nil; i++ {
			_, err = f.Write(content)
		}
		return errors.Join(err, f.Close())
	}
}

func (r recipe) then(convert func([]byte) []byte) recipe {
	return func(ctx context.Context) ([]byte, error) {
		content, err := r(ctx)
		if err != nil {
			return nil, err
		}
		return convert(content), nil
	}
}

func generated(generate func() []byte) recipe {
	return func(context.Context) ([]byte, error) { return generate(), nil }
}

func literal(text string) recipe { return generated(func() []byte { return []byte(text) }) }

// packaged is the recipe of the files of a Debian package that match glob, joined.
func (c corpus) packaged(pkg, glob string) recipe {
	return func(ctx context.Context) ([]byte, error) {
		files, err := c.unpackAll(ctx, pkg, glob)
		return slices.Concat(files...), err
	}
}

// copied is the recipe of another input.
func (c corpus) copied(name string) recipe {
	return func(ctx context.Context) ([]byte, error) {
		if err := c.ensure(ctx, name); err != nil {
			return nil, err
		}
		return os.ReadFile(c.path(name))
	}
}

// maker returns the maker of the named input, or nil.
func (c corpus) maker(name string) maker {
	words := func(n int) maker {
		return c.packaged("wamerican-huge", "usr/share/dict/american-english-huge").
			then(func(dictionary []byte) []byte { return joinLines(sampleWords(dictionary, n)) }).times(1)
	}
	genomes := c.copied("genomes.fa")
	bases := genomes.then(basesOf)
	kmers := func(n int) recipe {
		return bases.then(func(bases []byte) []byte { return joinLines(sampleKmers(bases, n)) })
	}
	pairs := c.packaged("gasic-examples", "usr/share/doc/gasic/examples/reads/SRR059298_subset.fastq.gz")
	const pairCopies = 8
	return map[string]maker{
		"english.txt":     c.packaged("dict-gcide", "usr/share/dictd/gcide.dict.dz").times(8),
		"words10.txt":     words(10),
		"words1000.txt":   words(1000),
		"words100000.txt": words(100000),

		// Every stretch of the text falls just short of the pattern.
		"periodic.txt":         literal(strings.Repeat("ab", 499) + "c").times(100000),
		"periodic-pattern.txt": literal(strings.Repeat("ab", 500) + "\n").times(1),

		"genomes.fa":    recipe(c.genomes).times(1),
		"genomes4.fa":   genomes.times(4),
		"genomes.fa.gz": genomes.then(compress).times(1),
		"oneline.txt":   bases.times(4),
		"chromosome.fa": bases.then(listAsFASTA).times(1), // edlib reads only one record
		"kmers3000.txt": kmers(3000).times(1),
		"kmers3000.fa":  kmers(3000).then(listAsFASTA).times(1),
		"guides16.fa":   kmers(16).then(listAsFASTA).times(1),
		"primer.fa":     literal(">16S\nGTGCCAGCAGCCGCGGTAATACG\n").times(1),

		"reads.fq":        c.packaged("bowtie2-examples", "usr/share/doc/bowtie2/examples/reads/reads_1.fq.gz").times(100),
		"illumina.fq":     pairs.times(pairCopies),
		"illumina.fq.gz":  pairs.then(compress).times(pairCopies),
		"illumina.fq.bgz": pairs.then(compressBlocks).times(pairCopies),
		"mate1.fq.gz":     pairs.then(mates(0)).then(compress).times(pairCopies),
		"mate2.fq.gz":     pairs.then(mates(1)).then(compress).times(pairCopies),
		"names.txt":       pairs.then(mates(0)).then(namesOf).times(1),
		"nanopore.fq":     c.packaged("qcat-examples", "usr/share/doc/qcat/examples/*/test/data/barcode_1k.fastq.gz").times(12),

		"access.log":           generated(func() []byte { return accessLog(seeded(), 1_500_000) }).times(1),
		"addresses100000.txt":  generated(func() []byte { return listOf(address, listedAddresses) }).times(1),
		"checksums1000000.txt": generated(func() []byte { return listOf(checksum, listedChecksums) }).times(1),
		"logs":                 makeRotatedLogs,
		"linux":                c.makeLinux,
	}[name]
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
