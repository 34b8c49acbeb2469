package stream_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"strings"
	"time"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/stream"
)

// One Input and one Scanner serve any number of files, compressed or not.
func ExampleScanner_Matches() {
	set, err := automaton.Compile([]string{"GAATTC"}, automaton.Options{Kind: automaton.Sequence})
	if err != nil {
		log.Fatal(err)
	}
	scanner := stream.NewScanner(set, stream.Options{})
	var in stream.Input
	defer in.Close()
	for _, path := range []string{"../testdata/sample.fa", "../testdata/primers.fa"} {
		if err := in.Open(context.Background(), path, stream.InputOptions{}); err != nil {
			log.Fatal(err)
		}
		n, err := scanner.Matches(&in, func(hit *stream.Hit) bool {
			fmt.Printf("%s %d\n", hit.Record, hit.Start)
			return true
		})
		fmt.Println(n, "in all", err)
	}
	// Output:
	// chr1 57
	// chr1 140
	// chr3 130
	// 3 in all <nil>
	// EcoRI 0
	// 1 in all <nil>
}

func ExampleScanner_Lines() {
	set, err := automaton.Compile([]string{"error"}, automaton.Options{IgnoreCase: true})
	if err != nil {
		log.Fatal(err)
	}
	var in stream.Input
	defer in.Close()
	if err := in.Reset(context.Background(), strings.NewReader("start\nwrite\nERROR: disk\nstop\n"), stream.InputOptions{}); err != nil {
		log.Fatal(err)
	}
	scanner := stream.NewScanner(set, stream.Options{LineNumbers: true, Before: 1})
	_, err = scanner.Lines(&in, func(line *stream.Excerpt) bool {
		fmt.Printf("%d %d ", line.Line+1, line.Selected)
		_, err := line.WriteTo(os.Stdout)
		return err == nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 2 0 write
	// 3 1 ERROR: disk
}

func ExampleScanner_LineMatches() {
	set, err := automaton.Compile([]string{"ab"}, automaton.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var in stream.Input
	defer in.Close()
	if err := in.Reset(context.Background(), strings.NewReader("x\nab ab\nab\n"), stream.InputOptions{}); err != nil {
		log.Fatal(err)
	}
	lines, err := stream.NewScanner(set, stream.Options{Limit: 1}).LineMatches(&in, func(hit *stream.Hit) bool {
		fmt.Println(hit.Start)
		return true
	})
	fmt.Println(lines, "line", err)
	// Output:
	// 2
	// 5
	// 1 line <nil>
}

// A line of any length comes in pieces, so none need be held whole.
func ExampleExcerpt_Each() {
	set, err := automaton.Compile([]string{"end"}, automaton.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var in stream.Input
	defer in.Close()
	if err := in.Reset(context.Background(), strings.NewReader(strings.Repeat("-", 5<<20)+"end\n"), stream.InputOptions{}); err != nil {
		log.Fatal(err)
	}
	length := 0
	_, err = stream.NewScanner(set, stream.Options{}).Lines(&in, func(line *stream.Excerpt) bool {
		for piece := range line.Each {
			length += len(piece)
		}
		return true
	})
	fmt.Println(length, err)
	// Output: 5242884 <nil>
}

// What an input holds may decide which set it is searched for.
func ExampleInput_Detect() {
	var in stream.Input
	defer in.Close()
	if err := in.Open(context.Background(), "../testdata/plasmid.fa", stream.InputOptions{}); err != nil {
		log.Fatal(err)
	}
	content, err := in.Detect()
	if err != nil {
		log.Fatal(err)
	}
	head, whole, _ := in.Head()
	fmt.Println(content.Format == stream.FASTA, content.Compressed, whole && int64(len(head)) == in.Size())
	// Output: true false true
}

// An Input is also a reader of the text, in UTF-8.
func ExampleInput_Read() {
	var in stream.Input
	defer in.Close()
	if err := in.Reset(context.Background(), strings.NewReader("caf\xe9"), stream.InputOptions{Encoding: "latin1"}); err != nil {
		log.Fatal(err)
	}
	text, err := io.ReadAll(&in)
	fmt.Println(string(text), err)
	// Output: café <nil>
}

// A program that prints what it finds must not search its own output.
func ExampleInput_SameFile() {
	var in stream.Input
	defer in.Close()
	if err := in.Open(context.Background(), "../testdata/app.log", stream.InputOptions{}); err != nil {
		log.Fatal(err)
	}
	output, err := os.Stdout.Stat()
	fmt.Println(err == nil && in.SameFile(output))
	// Output: false
}

// A search ends with its context, even while it waits for input.
func ExampleInput_Reset() {
	set, err := automaton.Compile([]string{"ready"}, automaton.Options{})
	if err != nil {
		log.Fatal(err)
	}
	silent, writer := io.Pipe()
	defer func() { _ = writer.Close() }()
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()

	var in stream.Input
	defer in.Close()
	if err := in.Reset(ctx, silent, stream.InputOptions{}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(stream.NewScanner(set, stream.Options{Any: true}).Matches(&in, nil))
	// Output: 0 context deadline exceeded
}

// A Scanner keeps its memory for the next set, and tells how much that is.
func ExampleScanner_Reset() {
	var scanner stream.Scanner
	var in stream.Input
	defer in.Close()
	for _, word := range []string{"a", "an"} {
		set, err := automaton.Compile([]string{word}, automaton.Options{})
		if err != nil {
			log.Fatal(err)
		}
		if err := in.Reset(context.Background(), strings.NewReader("banana"), stream.InputOptions{}); err != nil {
			log.Fatal(err)
		}
		scanner.Reset(set, stream.Options{})
		n, err := scanner.Matches(&in, nil)
		fmt.Println(n, err, scanner.ThreadBytes() < 1<<20)
	}
	// Output:
	// 3 <nil> true
	// 2 <nil> true
}
