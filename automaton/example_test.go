package automaton_test

import (
	"fmt"
	"log"
	"os"
	"strings"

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

func mustCompile(opt automaton.Options, patterns ...string) *automaton.Set {
	set, err := automaton.Compile(patterns, opt)
	if err != nil {
		log.Fatal(err)
	}
	return set
}

func printStart(m automaton.Match) bool {
	fmt.Println("match at", m.Start)
	return true
}

func ExampleSet_All() {
	set := mustCompile(automaton.Options{}, "AKIA", "ghp_")
	line := []byte("token=ghp_x1 key=AKIA42")
	for m := range set.All(line) {
		fmt.Printf("%s at %d\n", line[m.Start:m.End], m.Start)
	}
	// Output:
	// ghp_ at 6
	// AKIA at 17
}

func ExampleSet_Contains() {
	set := mustCompile(automaton.Options{Boundary: automaton.WholeWord}, "error")
	fmt.Println(set.Contains([]byte("an error, again")), set.Contains([]byte("no errors")))
	// Output: true false
}

func ExampleSet_Count() {
	fmt.Println(mustCompile(automaton.Options{}, "ana").Count([]byte("bananas")))
	// Output: 2
}

func ExampleMatcher_Count() {
	matcher := mustCompile(automaton.Options{}, "ana").NewMatcher(printStart)
	fmt.Println(matcher.Count([]byte("ban")) + matcher.Count([]byte("anas")))
	// Output: 2
}

func ExampleMatcher_CountLines() {
	matcher := mustCompile(automaton.Options{}, "a").NewMatcher(printStart)
	fmt.Println(matcher.CountLines([]byte("bana")) + matcher.CountLines([]byte("na\ncherry\npapaya\n")))
	// Output: 2
}

func ExampleSet_Span() {
	set := mustCompile(automaton.Options{Wildcard: "?"}, "a?c")
	fmt.Println(set.Span()) // a character may take four bytes
	// Output: 6
}

func ExampleSet_Margin() {
	fmt.Println(mustCompile(automaton.Options{}, "cat").Margin())
	fmt.Println(mustCompile(automaton.Options{Boundary: automaton.WholeWord}, "cat").Margin())
	// Output:
	// 0
	// 4
}

func ExampleSet_WithinLine() {
	fmt.Println(mustCompile(automaton.Options{}, "one").WithinLine(), mustCompile(automaton.Options{}, "one\ntwo").WithinLine())
	// Output: true false
}

func ExampleSet_Kind() {
	fmt.Println(mustCompile(automaton.Options{Kind: automaton.Hex}, "cafe").Kind() == automaton.Hex)
	// Output: true
}

func ExampleSet_Stats() {
	stats := mustCompile(automaton.Options{Algorithm: automaton.AhoCorasick}, "he", "she").Stats()
	fmt.Println(stats.Algorithm, stats.Nodes)
	// Output: aho-corasick 6
}

func ExampleSet_WriteDot() {
	var dot strings.Builder
	if err := mustCompile(automaton.Options{}, "ab").WriteDot(&dot); err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(dot.String()) {
		if strings.Contains(line, "->") {
			fmt.Println(strings.TrimSpace(line))
		}
	}
	// Output:
	// n0 -> n1 [label="a"]
	// n1 -> n2 [label="b"]
}

func ExampleSet_NewMatcher() {
	matcher := mustCompile(automaton.Options{}, "a").NewMatcher(func(m automaton.Match) bool {
		fmt.Println("first at", m.Start)
		return false
	})
	fmt.Println(matcher.Feed([]byte("banana")))
	// Output:
	// first at 1
	// false
}

func ExampleMatcher_Feed() {
	matcher := mustCompile(automaton.Options{}, "needle").NewMatcher(printStart)
	matcher.Feed([]byte("a nee"))
	matcher.Feed([]byte("dle"))
	// Output: match at 2
}

func ExampleMatcher_FeedByte() {
	matcher := mustCompile(automaton.Options{}, "OK").NewMatcher(printStart)
	for _, b := range []byte("> OK") {
		matcher.FeedByte(b)
	}
	// Output: match at 2
}

func ExampleMatcher_End() {
	matcher := mustCompile(automaton.Options{Boundary: automaton.WholeWord}, "cat").NewMatcher(printStart)
	matcher.Feed([]byte("a cat"))
	fmt.Println("it could be a catalogue")
	matcher.End()
	// Output:
	// it could be a catalogue
	// match at 2
}

func ExampleMatcher_Reset() {
	matcher := mustCompile(automaton.Options{}, "ab").NewMatcher(printStart)
	for _, file := range []string{"aba", "bab"} {
		matcher.Reset(0)
		matcher.Feed([]byte(file))
		matcher.End()
	}
	// Output:
	// match at 0
	// match at 1
}

func ExampleMatcher_SkipTo() {
	var matcher *automaton.Matcher
	matcher = mustCompile(automaton.Options{}, "aa").NewMatcher(func(m automaton.Match) bool {
		matcher.SkipTo(m.End) // so that no two overlap
		return printStart(m)
	})
	matcher.Feed([]byte("aaaaa"))
	// Output:
	// match at 0
	// match at 2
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

func ExampleCompileFunc() {
	const digests, size = "9f86d081" + "60303ae2" + "fd61a03a", 8
	set, _ := automaton.CompileFunc(len(digests)/size, func(i int) string { return digests[i*size:][:size] }, automaton.Options{})
	for m := range set.All([]byte("blob 60303ae2")) {
		fmt.Println(m.Pattern, m.Start)
	}
	// Output: 1 5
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
