package automaton

// strandTables let an algorithm for one pattern search both of its strands.
type strandTables struct {
	forward, reverse tables
}

func (t *strandTables) newEngine(out *output) engine {
	return &strands{t.forward.newEngine(out), t.reverse.newEngine(out)}
}

// strands steps two engines in turn. Their patterns are of one length, so
// matches that end in order also start in order.
type strands struct {
	forward, reverse engine
}

func (s *strands) step(text []byte, at int64, _ int) int {
	for i := range text {
		s.forward.step(text[i:i+1], at+int64(i), watchAll)
		s.reverse.step(text[i:i+1], at+int64(i), watchAll)
	}
	return len(text)
}

func (s *strands) settle(at int64) int64 {
	return min(s.forward.settle(at), s.reverse.settle(at))
}

func (s *strands) restart(at int64) {
	s.forward.restart(at)
	s.reverse.restart(at)
}
