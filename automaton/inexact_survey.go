package automaton

import "bytes"

// A survey is one stretch of starts, with the input around it and its matches.
type survey struct {
	input  history
	origin int64 // the offset at which the stream started
	ended  bool  // it ends with the input

	from, to int64
	found    []finding // never grown
	full     bool      // some did not fit
}

// A finding is a match in a stretch.
type finding struct {
	order      uint64 // its start in the stretch, then its rank
	size, cost uint32
}

func (s *survey) add(p place, end int64, cost int) {
	if s.full = s.full || len(s.found) == cap(s.found); !s.full {
		s.found = append(s.found, finding{uint64(p.start-s.from)<<32 | uint64(p.rank), uint32(end - p.start), uint32(cost)})
	}
}

// startsRecord reports whether a record of a Sequence starts at an offset.
func (s *survey) startsRecord(at int64) bool {
	return at == s.origin || at > s.input.start && s.input.since(at - 1)[0] == '\n'
}

// endsRecord reports whether one is known to end there.
func (s *survey) endsRecord(at int64) bool {
	if at == s.input.end() {
		return s.ended
	}
	return s.input.since(at)[0] == '\n'
}

// records yields the bounds of the records that have a start of the stretch, cut
// off where the stretch begins and a span after it.
func (s *survey) records(span int, yield func(start, end int64)) {
	last := min(s.to+int64(span), s.input.end())
	for start := s.from; start < s.to && !s.full; {
		end := last
		if i := bytes.IndexByte(s.input.since(start)[:last-start], '\n'); i >= 0 {
			end = start + int64(i)
		}
		yield(start, end)
		start = end + 1
	}
}
