package main

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
)

const kmerLength = 24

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

// mates returns what picks the first or the second mates from interleaved FASTQ.
func mates(which int) func([]byte) []byte {
	return func(fastq []byte) (picked []byte) {
		for i, line := range slices.Collect(bytes.Lines(fastq)) {
			if i/4%2 == which {
				picked = append(picked, line...)
			}
		}
		return picked
	}
}

func namesOf(fastq []byte) []byte {
	var names [][]byte
	for record := range slices.Chunk(slices.Collect(bytes.Lines(fastq)), 4) {
		names = append(names, bytes.Fields(record[0][1:])[0])
	}
	return joinLines(names)
}

// compress returns data as one gzip member.
func compress(data []byte) []byte { return gzipMember(data, nil) }

// compressBlocks returns data as BGZF, at bgzip's level.
func compressBlocks(data []byte) (stored []byte) {
	const textSize, sizeOffset = 0xff00, 16
	for _, text := range append(slices.Collect(slices.Chunk(data, textSize)), nil) {
		block := gzipMember(text, []byte("BC\x02\x00.."))
		binary.LittleEndian.PutUint16(block[sizeOffset:], uint16(len(block)-1))
		stored = append(stored, block...)
	}
	return stored
}

func gzipMember(data, extra []byte) []byte {
	var member bytes.Buffer // writes to it cannot fail
	w := gzip.NewWriter(&member)
	w.Extra = extra
	_, _ = w.Write(data)
	_ = w.Close()
	return member.Bytes()
}
