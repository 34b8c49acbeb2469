// Package stream searches readers and files for a set of patterns, in memory
// that depends only on the set:
//
//	set, err := automaton.Compile(patterns, automaton.Options{IgnoreCase: true})
//	for match, err := range stream.Matches(reader, set) { ... }
//
// [Matches] and [Sequences] serve the common cases. For all else there is an
// [Input], which opens, decompresses, decodes and detects, and a [Scanner],
// which finds matches, lines or records in it, on several threads if that pays.
// Both can be used again, so that a small file costs only its system calls.
//
// A result is given as soon as the bytes read so far settle it, before another
// read can block. An error is given once, after the results before it.
package stream

import (
	"context"
	"io"
	"iter"
	"sync"

	"github.com/kmpgrep/kmpgrep/automaton"
)

// Matches returns the matches in the bytes of r, as they are: nothing is
// decompressed or decoded. The loop body runs on the caller's goroutine, and
// leaving it stops the reading.
func Matches(r io.Reader, set *automaton.Set) iter.Seq2[automaton.Match, error] {
	return func(yield func(automaton.Match, error) bool) {
		err := eachHit(r, InputOptions{Format: Raw}, set, Options{}, func(h *Hit) bool { return yield(h.Match, nil) })
		if err != nil {
			yield(automaton.Match{}, err)
		}
	}
}

// A search is what the iterators keep from one loop to the next.
type search struct {
	reader  struct{ io.Reader } // hides that it could be read by offset
	input   Input
	scanner Scanner
}

var searches = sync.Pool{New: func() any { return new(search) }}

// eachHit reads r in order, and only on the caller's goroutine.
func eachHit(r io.Reader, how InputOptions, set *automaton.Set, opt Options, visit func(*Hit) bool) error {
	s := searches.Get().(*search)
	s.reader.Reader, how.Threads, opt.Threads = r, 1, 1
	if err := s.input.Reset(context.Background(), &s.reader, how); err != nil {
		return err
	}
	defer func() {
		s.input.Close()
		s.reader.Reader = nil
		searches.Put(s)
	}()
	s.scanner.Reset(set, opt)
	_, err := s.scanner.Matches(&s.input, visit)
	return err
}
