package stream_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/stream"
)

func ExampleMatches() {
	patterns := []string{"disk", "disk full"}
	set, err := automaton.Compile(patterns, automaton.Options{IgnoreCase: true})
	if err != nil {
		log.Fatal(err)
	}
	for match, err := range stream.Matches(strings.NewReader("disk ok\nDisk full\n"), set) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(match.Start, match.End, patterns[match.Pattern])
	}
	// Output:
	// 0 4 disk
	// 8 12 disk
	// 8 17 disk full
}

func ExampleSequences() {
	set, err := automaton.Compile([]string{"GATTACA"}, automaton.Options{
		Kind:       automaton.Sequence,
		Strand:     automaton.Both,
		Mismatches: 1,
	})
	if err != nil {
		log.Fatal(err)
	}
	fasta := strings.NewReader(">chr1 a sample\nCCGATT\nACAGG\n>chr2\nAATGTCATCGG\n")
	for hit, err := range stream.Sequences(fasta, set, stream.SequenceOptions{Flank: 2}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s:%d reverse=%t mismatches=%d %s[%s]%s\n",
			hit.Record, hit.Start, hit.Reverse, hit.Mismatches, hit.Before, hit.Text, hit.After)
	}
	// Output:
	// chr1:2 reverse=false mismatches=0 CC[GATTACA]GG
	// chr2:2 reverse=true mismatches=1 CC[GATGACA]TT
}

// The EcoRI site of this plasmid lies across its origin.
func ExampleSequences_circular() {
	set, err := automaton.Compile([]string{"GAATTC"}, automaton.Options{Kind: automaton.Sequence})
	if err != nil {
		log.Fatal(err)
	}
	plasmid := strings.NewReader(">plasmid\nTTCAAAAGAA\n")
	for hit, err := range stream.Sequences(plasmid, set, stream.SequenceOptions{Circular: true}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %d %d %s\n", hit.Record, hit.Start, hit.End, hit.Text)
	}
	// Output:
	// plasmid 7 13 GAATTC
}
