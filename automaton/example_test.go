package automaton_test

import (
	"fmt"
	"log"
	"os"

	"github.com/kmpgrep/kmpgrep/automaton"
)

func Example() {
	patterns := []string{"he", "she", "his", "hers"}
	set, err := automaton.Compile(patterns, automaton.Options{IgnoreCase: true})
	if err != nil {
		log.Fatal(err)
	}
	matcher := set.NewMatcher(func(m automaton.Match) bool {
		fmt.Println(m.Start, patterns[m.Pattern])
		return true
	})
	matcher.Feed([]byte("USH"))
	matcher.Feed([]byte("ERS"))
	matcher.End()
	// Output:
	// 1 she
	// 2 he
	// 2 hers
}

func ExampleCompile_primer() {
	set, err := automaton.Compile([]string{"GATYACA"}, automaton.Options{
		Kind: automaton.Sequence, Strand: automaton.Both, IUPAC: true, Mismatches: 1,
	})
	if err != nil {
		log.Fatal(err)
	}
	matcher := set.NewMatcher(func(m automaton.Match) bool {
		fmt.Printf("%+v\n", m)
		return true
	})
	matcher.Feed([]byte("GATTACACCtgtgagc"))
	matcher.End()
	// Output:
	// {Start:0 End:7 Pattern:0 Mismatches:0 Reverse:false}
	// {Start:9 End:16 Pattern:0 Mismatches:1 Reverse:true}
}

func ExampleMatcher_Settled() {
	set, err := automaton.Compile([]string{"ca fe ?? be"}, automaton.Options{Kind: automaton.Hex})
	if err != nil {
		log.Fatal(err)
	}
	matcher := set.NewMatcher(func(m automaton.Match) bool {
		fmt.Println("match at", m.Start)
		return true
	})
	matcher.Reset(100)
	matcher.Feed([]byte{0x00, 0xca, 0xfe, 0xba})
	fmt.Println("settled up to", matcher.Settled())
	matcher.FeedByte(0xbe)
	fmt.Println("settled up to", matcher.Settled())
	// Output:
	// settled up to 101
	// match at 101
	// settled up to 105
}

func ExampleOptions_trace() {
	set, err := automaton.Compile([]string{"aab"}, automaton.Options{Trace: os.Stdout})
	if err != nil {
		log.Fatal(err)
	}
	set.NewMatcher(func(automaton.Match) bool { return true }).Feed([]byte("aaab"))
	// Output:
	// prefix function of "aab"
	//   prefix[0] = 0: "a" has no proper border
	//   prefix[1] = 1: the longest border of "aa" is "a"
	//   'b' does not extend the border "a": fall back to prefix[0] = 0
	//   prefix[2] = 0: the longest border of "aab" is ""
	// text[0] = 'a', pattern[0] = 'a': equal, advance to 1
	// text[1] = 'a', pattern[1] = 'a': equal, advance to 2
	// text[2] = 'a', pattern[2] = 'b': differ, fall back to prefix[1] = 1
	// text[2] = 'a', pattern[1] = 'a': equal, advance to 2
	// text[3] = 'b', pattern[2] = 'b': equal, advance to 3
	// match: pattern 1 at 1
	//   go on from prefix[2] = 0
}

func ExampleDistinct() {
	fmt.Println(automaton.Distinct([]string{"disk", "full", "DISK"}, automaton.Options{IgnoreCase: true}))
	// Output: [0 1]
}

func ExamplePrefixTable() {
	fmt.Println(automaton.PrefixTable("ababaca"))
	// Output: [0 0 1 2 3 0 1]
}

func ExampleRotation() {
	fmt.Println(automaton.Rotation("defabc", "abcdef"), automaton.Rotation("abc", "acb"))
	// Output: 3 -1
}
