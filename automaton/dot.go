package automaton

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
)

// WriteDot draws the automaton in the language of Graphviz. Goto edges are
// solid, fail links dashed and red, and output links dotted and blue. Fail links
// to the root are left out. For wildcards it draws the trie of the solid pieces,
// and for mismatches and ambiguity codes that of the seeds.
//
// It is an error if the engine is no automaton, as with [BoyerMoore].
func (s *Set) WriteDot(w io.Writer) error {
	var g graph
	if g.addTables(s.tables); len(g) == 0 {
		return errors.New("this search has no automaton to draw")
	}
	out := bufio.NewWriter(w) // keeps the first error for Flush
	printf := func(format string, args ...any) { _, _ = fmt.Fprintf(out, format+"\n", args...) }
	printf("digraph automaton {")
	printf("\trankdir=LR")
	printf("\tnode [shape=circle, fontname=\"Helvetica\"]")
	printf("\tedge [fontname=\"Helvetica\"]")
	printf("\tgraph [fontname=\"Helvetica\", label=\"solid: goto    dashed: fail (to the root if none)    dotted: output\"]")
	for i, v := range g {
		if v.final {
			printf("\tn%d [label=\"%d\", shape=doublecircle]", i, v.number)
		} else {
			printf("\tn%d [label=\"%d\"]", i, v.number)
		}
		if v.number == 0 {
			continue
		}
		root := i - v.number
		printf("\tn%d -> n%d [label=\"%s\"]", root+v.parent, i, dotLabel(v.label))
		if v.fail != 0 {
			printf("\tn%d -> n%d [style=dashed, color=red, constraint=false]", i, root+v.fail)
		}
		if v.output != 0 {
			printf("\tn%d -> n%d [style=dotted, color=blue, penwidth=2, constraint=false]", i, root+v.output)
		}
	}
	printf("}")
	return out.Flush()
}

// A graph is the states of one automaton after another.
type graph []vertex

// A vertex is a state. Its links are numbers within its own automaton.
type vertex struct {
	number, parent, fail, output int
	label                        byte
	final                        bool
}

func (g *graph) addTables(t tables) {
	switch t := t.(type) {
	case *kmpTables:
		*g = append(*g, vertex{})
		for i, border := range t.prefix {
			*g = append(*g, vertex{number: i + 1, parent: i, fail: int(border), label: t.text[i], final: i+1 == len(t.text)})
		}
	case *ahoCorasickTables:
		g.addTrie(t.trie)
	case *wildcardTables:
		if g.addTrie(t.pieces); t.exact.longest > 0 {
			g.addTrie(t.exact.trie)
		}
	case *motifTables:
		if t.seeds != nil {
			g.addTables(t.seeds.tables)
		}
	case *strandTables:
		g.addTables(t.forward)
		g.addTables(t.reverse)
	case *foldingTables:
		g.addTables(t.inner)
	}
}

func (g *graph) addTrie(t *trie) {
	root := len(*g)
	for i, n := range t.nodes {
		final := n.word != 0 && t.words[n.word].length == n.depth
		*g = append(*g, vertex{number: i, fail: int(n.fail), label: t.spelling[n.label], final: final})
	}
	states := (*g)[root:]
	for i, n := range t.nodes {
		for child := range uint32(n.children) {
			states[n.child+child].parent = i
		}
		if t.nodes[n.fail].word != 0 {
			output := states[i].fail
			for !states[output].final {
				output = states[output].fail
			}
			states[i].output = output
		}
	}
}

func dotLabel(b byte) string {
	label := quote(b)
	if b != ' ' {
		label = label[1 : len(label)-1]
	}
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(label)
}
