package main

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
)

// A stream is an input of any size: a head, then one block again and again.
type stream struct {
	head, block []byte
	gzipped     bool // each block is a gzip member
}

const (
	blockSize = 1_000_000

	// Each generated block holds one of these, once. The word is its only
	// text with a capital, and the site is too long to occur by chance.
	plantedWord = "Needlework"
	plantedSite = "GGATTAGATACCCTGGTAGTCCACGC"

	letters = "abcdefghijklmnopqrstuvwxyz"
)

// feed returns a function that writes the stream with so many blocks.
func (s stream) feed(blocks int64) func(context.Context, *os.File) error {
	block := s.block
	if s.gzipped {
		block = compress(block)
	}
	return func(_ context.Context, pipe *os.File) error {
		_, err := pipe.Write(s.head)
		for i := int64(0); i < blocks && err == nil; i++ {
			_, err = pipe.Write(block)
		}
		return err
	}
}

func appendRandom(b []byte, random *rand.Rand, alphabet string, n int) []byte {
	for range n {
		b = append(b, alphabet[random.IntN(len(alphabet))])
	}
	return b
}

// textBlock returns random words, with lineEnd after about every tenth.
func textBlock(lineEnd byte) []byte {
	random := seeded()
	block := []byte(plantedWord + " ")
	for len(block) < blockSize {
		separator := byte(' ')
		if random.IntN(10) == 0 {
			separator = lineEnd
		}
		block = append(appendRandom(block, random, letters, 2+random.IntN(11)), separator)
	}
	return append(block[:blockSize-1], lineEnd)
}

// basesBlock returns lines of random bases.
func basesBlock() []byte {
	random := seeded()
	var block []byte
	for len(block) < blockSize {
		block = append(appendRandom(block, random, "ACGT", 79), '\n')
	}
	copy(block, plantedSite)
	return block
}

// readsBlock returns FASTQ records of random bases.
func readsBlock() []byte {
	const readLength = 150
	random := seeded()
	quality := bytes.Repeat([]byte("I"), readLength)
	var block []byte
	for i := 0; len(block) < blockSize; i++ {
		bases := appendRandom(nil, random, "ACGT", readLength)
		if i == 0 {
			copy(bases, plantedSite)
		}
		block = fmt.Appendf(block, "@read%d\n%s\n+\n%s\n", i, bases, quality)
	}
	return block
}

// wordList returns n words, one a line: the planted word and random ones of
// 8 to 12 letters.
func wordList(n int) []byte {
	random := rand.New(rand.NewPCG(2, 2)) // not the text's own sequence
	list := []byte(plantedWord + "\n")
	for range n - 1 {
		list = append(appendRandom(list, random, letters, 8+random.IntN(5)), '\n')
	}
	return list
}
