package fastx

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDetect(t *testing.T) {
	for _, test := range []struct {
		input    string
		expected bool
		want     Format
		waits    bool // for the end of the input
	}{
		{"", true, None, true},
		{"o", false, None, false},
		{"\xef\xbbx", false, None, false},
		{"\n ", false, None, true},
		{" >", true, None, false},
		{";comment", false, None, true},
		{">", true, FASTA, false},
		{bom + "\r\n;x\r@r", true, FASTQ, false},
		{">s", false, None, true},
		{">s\nACGT", false, FASTA, true},
		{">s\nACGT ", false, FASTA, true},
		{">s\nACGT A", false, None, true},
		{">s\nACGT E", false, None, false},
		{">s\n ACGTACGTAC gtacgtacgn\n", false, FASTA, false},
		{">s\nACGTACGTAC GTACGTACG\n", false, None, false},
		{"\n> app start\n\n> ", false, None, false},
		{"> a\n>b\n> c\nACGT\n", false, FASTA, false},
		{"> a\n> b\nACGT\n", true, FASTA, false},
		{"#", false, None, false},
		{"# tool\n! 2\n>", true, FASTA, false},
		{"#!/bin/python\n@cache\ndef ", true, None, false},
		{"# tool\n@r\nACGT\n+", true, FASTQ, false},
		{">empty\n>s\nacgu \r", false, FASTA, false},
		{">p\nMKLV*\n", false, FASTA, false},
		{">s\n" + strings.Repeat("k", 19) + "\n", false, None, false},
		{">s\n" + strings.Repeat("k", 20) + "\n", false, FASTA, false},
		{">s\n" + strings.Repeat("A", 59), false, FASTA, true},
		{">s\n" + strings.Repeat("A", 59) + "7", false, None, false},
		{">s\n" + strings.Repeat("A", 60), false, FASTA, false},
		{">s\n" + strings.Repeat(" ", 70) + "\nACGT\n", false, FASTA, false},
		{"> see you at noon\nthanks ", false, None, false},
		{"@r\nACGT\n", false, FASTQ, true},
		{"@r\nACGT\n+", false, FASTQ, false},
		{"@r\nACGT\nACGT\n", false, FASTQ, false},
		{"@r\nACGT\n1", false, None, false},
		{"@r\n\n+\n\n", false, FASTQ, false},
		{"@r\r\n\r\n+r\r\n\r", false, FASTQ, false},
		{"@you\n\n+1\nt", false, None, false},
		{"@SQ\tSN:", true, None, false},
		{"@PG\tID:", true, None, false},
		{"@HD\tx", true, FASTQ, false},
		{"@r\tML:B:C" + strings.Repeat(",200", maxDetect/4), false, FASTQ, false},
		{">r\tx\tMM:Z:" + strings.Repeat(",200", maxDetect/4), false, FASTA, false},
		{"@r\tML:B:C", false, None, true},
		{"@charset\t" + strings.Repeat("a{b:c}", maxDetect/4), false, None, false},
		{"@HD\tVN:1.6\n@", false, None, false},
		{"@r\n" + strings.Repeat("A", maxDetect) + "\n1", false, FASTQ, false},
		{">" + strings.Repeat("x", maxDetect) + "\nACGT\n", false, None, false},
	} {
		for _, size := range []int{1, maxDetect} {
			src, in := newSource(test.input, always(size))
			assert.Equal(t, test.want, Detect(in, test.expected), "%.80q", test.input)
			assert.Equal(t, test.waits, src.asked, "waiting after %.80q", test.input)
		}
	}
}

func checkDetect(t *testing.T, rng *rand.Rand, input string) {
	for _, expected := range []bool{false, true} {
		_, in := newSource(input, randomSizes(rng))
		require.Equal(t, naiveDetect(input, expected), Detect(in, expected), "%q", input)
		unread, err := io.ReadAll(in)
		require.NoError(t, err)
		require.Equal(t, input, string(unread))
	}
}

func TestDetectAgreesWithNaive(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range rounds(1000) {
		file := randomFile(rng, pick(rng, FASTA, FASTQ))
		checkDetect(t, rng, file)
		checkDetect(t, rng, damage(rng, file))
	}
}

func TestDetectDoesNotAllocate(t *testing.T) {
	for _, input := range []string{"package main\n", ">s\nACGT\n", "@r\nACGT\n+\nIIII\n"} {
		_, in := newSource(input, always(maxDetect))
		assert.Zero(t, testing.AllocsPerRun(5, func() { Detect(in, HasExtension("linux/Makefile.FA.txt")) }), input)
	}
}

func FuzzDetect(f *testing.F) {
	f.Add(bom+";c\r\n\n>a\n>b\nACGT \n", uint64(1))
	f.Add("@r\nmklvmklvmklvmklvmklv\nACGT\n+\n", uint64(2))
	f.Fuzz(func(t *testing.T, input string, seed uint64) {
		checkDetect(t, rand.New(rand.NewPCG(seed, 0)), input)
	})
}

func TestHasExtension(t *testing.T) {
	for _, path := range []string{"a.fa", "a.b.FASTA", "dir/a.fna.gz", "a.faa.zst", "a.fq.bgz", "a.fastq.BZ2", "a.fa.xz", "a.fq.lz4"} {
		assert.True(t, HasExtension(path), path)
	}
	for _, path := range []string{"", "-", "fa", "a.gz", "a.fa.txt", "a.fa.gz.gz", "a.fa/b", "a.fai"} {
		assert.False(t, HasExtension(path), path)
	}
}

func TestFormatString(t *testing.T) {
	assert.Equal(t, "none FASTA FASTQ", None.String()+" "+FASTA.String()+" "+FASTQ.String())
}
