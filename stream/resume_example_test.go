package stream_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/stream"
)

// A log is searched twice as it grows. The first search ends within a match, which
// the second finds.
func ExampleInput_Resume() {
	set, err := automaton.Compile([]string{"error"}, automaton.Options{})
	if err != nil {
		log.Fatal(err)
	}
	scanner := stream.NewScanner(set, stream.Options{LineNumbers: true})
	var in stream.Input
	defer in.Close()
	var at stream.Bookmark
	for run, text := range []string{"error\nan err", "error\nan error\n"} {
		if err := in.Reset(context.Background(), strings.NewReader(text), stream.InputOptions{}); err != nil {
			log.Fatal(err)
		}
		in.Resume(at, true)
		_, err := scanner.Matches(&in, func(h *stream.Hit) bool {
			fmt.Printf("run %d: offset %d, line %d\n", run+1, h.Start, h.Line+1)
			return true
		})
		if err != nil {
			log.Fatal(err)
		}
		at = in.Bookmark()
	}
	// Output:
	// run 1: offset 0, line 1
	// run 2: offset 9, line 2
}
