package stream_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/stream"
)

func printPiece(piece []byte) bool {
	fmt.Print(string(piece))
	return true
}

// Keep the pairs in which neither read has an adapter.
func ExampleScanner_Pairs() {
	set, err := automaton.Compile([]string{"AGATCG"}, automaton.Options{Kind: automaton.Sequence})
	if err != nil {
		log.Fatal(err)
	}
	var mates [2]stream.Input
	for i, reads := range []string{
		"@a/1\nCCCC\n+\nIIII\n@b/1\nTTTT\n+\nIIII\n",
		"@a/2\nAGATCG\n+\nIIIIII\n@b/2\nGGGG\n+\nIIII\n",
	} {
		if err := mates[i].Reset(context.Background(), strings.NewReader(reads), stream.InputOptions{}); err != nil {
			log.Fatal(err)
		}
		defer mates[i].Close()
	}
	scanner := stream.NewScanner(set, stream.Options{Invert: true})
	_, err = scanner.Pairs(&mates[0], &mates[1], func(first, second *stream.Excerpt) bool {
		first.Each(printPiece)
		second.Each(printPiece)
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// @b/1
	// TTTT
	// +
	// IIII
	// @b/2
	// GGGG
	// +
	// IIII
}

// Pick a record by its name.
func ExampleScanner_Records_byName() {
	set, err := automaton.Compile([]string{"chr1"}, automaton.Options{WithinLine: true, Boundary: automaton.WholeLine})
	if err != nil {
		log.Fatal(err)
	}
	var in stream.Input
	if err := in.Reset(context.Background(), strings.NewReader(">chr10\nGG\n>chr1 first\nAC\n"), stream.InputOptions{}); err != nil {
		log.Fatal(err)
	}
	defer in.Close()
	_, err = stream.NewScanner(set, stream.Options{In: stream.InName}).Records(&in, func(record *stream.Excerpt) bool {
		record.Each(printPiece)
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// >chr1 first
	// AC
}

// Count the reads that hold each barcode.
func ExampleScanner_Records_tally() {
	barcodes := []string{"AAGTC", "GGCAT"}
	set, err := automaton.Compile(barcodes, automaton.Options{Kind: automaton.Sequence})
	if err != nil {
		log.Fatal(err)
	}
	var in stream.Input
	if err := in.Reset(context.Background(), strings.NewReader(">a\nAAGTCAAGTC\n>b\nAAGTCGGCAT\n"), stream.InputOptions{}); err != nil {
		log.Fatal(err)
	}
	defer in.Close()
	reads := make([]int, len(barcodes))
	if _, err := stream.NewScanner(set, stream.Options{EachPattern: func(i int) { reads[i]++ }}).Records(&in, nil); err != nil {
		log.Fatal(err)
	}
	fmt.Println(reads)
	// Output: [2 1]
}
