package automaton_test

import (
	"fmt"
	"log"

	"github.com/kmpgrep/kmpgrep/automaton"
)

// Each site gives one match, though shorter and longer stretches are near too.
func ExampleOptions_edits() {
	set, err := automaton.Compile([]string{"Shakespeare"}, automaton.Options{Edits: 2})
	if err != nil {
		log.Fatal(err)
	}
	text := []byte("Shakspere, Shakespeare or Shackespeare")
	for m := range set.All(text) {
		fmt.Printf("%s %d\n", text[m.Start:m.End], m.Mismatches)
	}
	// Output:
	// Shakspere 2
	// Shakespeare 0
	// Shackespeare 1
}

// The first record has a bulge in the guide, and the second a fault in the PAM.
func ExampleOptions_exactEnd() {
	opt := automaton.Options{Kind: automaton.Sequence, IUPAC: true, Edits: 1, ExactEnd: 3}
	set, err := automaton.Compile([]string{"GACGCATAAAGNGG"}, opt)
	if err != nil {
		log.Fatal(err)
	}
	records := []byte("TTGACGCTAAAGTGGTT\nTTGACGCATAAAGTGATT\n")
	for m := range set.All(records) {
		fmt.Printf("%s %d\n", records[m.Start:m.End], m.Mismatches)
	}
	// Output:
	// GACGCTAAAGTGG 1
}
