package automaton

// tracedAhoCorasick tells where the trie leads with each byte, and then has the
// automaton read it.
type tracedAhoCorasick struct {
	*ahoCorasick
}

func (a tracedAhoCorasick) step(text []byte, at int64, _ int) int {
	for i := range text {
		a.traceNext(a.state, text[i], at+int64(i))
		a.ahoCorasick.step(text[i:i+1], at+int64(i), watchAll)
		prefix := a.names[a.state]
		for w := a.nodes[a.state].word; w != 0; w = a.words[w].suffix {
			length := int(a.words[w].length)
			a.trace.printf("  output: %q, from %d, ends here", prefix[len(prefix)-length:], at+int64(i+1-length))
		}
	}
	return len(text)
}

// traceNext tells how next gets on from a state, with b at offset at.
func (t *trie) traceNext(state uint32, b byte, at int64) {
	t.trace.printf("text[%d] = %s in node %d", at, quote(b), state)
	for ; state != 0 && t.child(&t.nodes[state], t.class[b]) == 0; state = t.nodes[state].fail {
		fail := t.nodes[state].fail
		t.trace.printf("  no goto from node %d: fail to node %d, %q", state, fail, t.names[fail])
	}
	if state = t.next(state, b); state == 0 {
		t.trace.printf("  no goto from the root: stay there")
	} else {
		t.trace.printf("  go to node %d, %q", state, t.names[state])
	}
}

func (b *trieBuilder) traceGoto(trace *tracer) {
	b.names = make([]string, len(b.nodes))
	trace.printf("trie of %d nodes, with the root as node 0", len(b.nodes))
	for _, k := range b.keywords {
		trace.printf("  insert %q", k.text)
		state := uint32(0)
		for i := range len(k.text) {
			child := b.nodes[state].child
			for b.nodes[child].label != b.class[k.text[i]] {
				child++
			}
			if b.names[child] == "" {
				b.names[child] = k.text[:i+1]
				trace.printf("    goto(%d, %s) = %d", state, quote(k.text[i]), child)
			}
			state = child
		}
	}
	trace.printf("fail links, level by level")
}

func (b *trieBuilder) traceLinks(trace *tracer, state, output uint32) {
	fail := b.nodes[state].fail
	trace.printf("  fail(%d) = %d: the longest proper suffix of %q in the trie is %q", state, fail, b.names[state], b.names[fail])
	if output != 0 {
		trace.printf("    output link: %q ends here too", b.keywords[output-1].text)
	}
}
