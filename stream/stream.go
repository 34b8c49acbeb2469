// Package stream searches a reader for a set of patterns, in memory that
// depends only on the set:
//
//	set, err := automaton.Compile(patterns, automaton.Options{IgnoreCase: true})
//	for match, err := range stream.Matches(reader, set) { ... }
//
// A match is yielded as soon as the bytes read so far settle it, before another
// read can block. An error is yielded once, after the matches before it. The
// loop body runs on the caller's goroutine, and leaving it stops the reading.
package stream

import (
	"io"
	"iter"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/scan"
)

// bufferSize is as much as the detection of a format looks at.
const bufferSize = 64 << 10

// Matches returns the matches in the bytes of r, as they are: nothing is
// decompressed or decoded.
func Matches(r io.Reader, set *automaton.Set) iter.Seq2[automaton.Match, error] {
	return func(yield func(automaton.Match, error) bool) {
		in := scan.Input{Reader: decode.NewReader(r, bufferSize)}
		err := scan.New(set, scan.Options{}).Matches(in, func(h *scan.Hit) bool {
			return yield(matchOf(h), nil)
		})
		if err != nil {
			yield(automaton.Match{}, err)
		}
	}
}

func matchOf(h *scan.Hit) automaton.Match {
	return automaton.Match{Start: h.Offset, End: h.End(), Pattern: h.Pattern, Mismatches: h.Mismatches, Reverse: h.Reverse}
}
