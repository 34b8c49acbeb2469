// Package automaton finds fixed patterns in a stream of bytes, in memory that
// depends only on the patterns.
//
// [Compile] turns patterns into a [Set], which is immutable and safe to share.
// Each stream has its own [Matcher], which takes the stream in pieces of any
// size and reports every match, overlapping and nested ones too, as soon as the
// input settles it. The package does no reading; package stream drives a
// matcher over an [io.Reader].
//
// The engines are the classical ones: Knuth-Morris-Pratt, Boyer-Moore,
// Aho-Corasick, and a ring of counters for wildcards. Exact search is linear in
// the worst case. Unless [Options.Algorithm] names an engine, a vector skip
// carries it over the text in which no match can start.
package automaton

import "github.com/kmpgrep/kmpgrep/internal/chars"

// A Match is one occurrence of a pattern. Matches are ordered by Start, then by
// Pattern, then forward before reverse.
type Match struct {
	Start, End int64 // offsets in the stream; End is exclusive
	Pattern    int   // an index of the slice given to Compile
	Mismatches int   // the substitutions in the match
	Reverse    bool  // the pattern's reverse complement matched
}

// A Set is a compiled set of patterns.
type Set struct {
	kind   Kind
	tables tables
	skip   *skipPlan   // nil to step through every byte
	edge   *chars.Edge // nil unless the matcher must judge boundaries
	span   int
	margin int
	stats  Stats
	trace  *tracer

	// wholeChars is set if the engine must not be given part of a character.
	wholeChars bool
}

// finish makes a set of an engine's tables, and gives it a skip where one pays.
func (c *compiler) finish(tables tables) *Set {
	set := &Set{kind: c.Kind, tables: tables, span: c.span, margin: c.margin, wholeChars: c.wholeChars(), trace: c.trace}
	if c.Boundary != Anywhere {
		set.margin = max(set.margin, chars.Margin)
		if t, ok := tables.(boundedTables); !ok || !t.judgesBoundary() {
			set.edge = new(c.edge())
		}
	}
	if len(c.runes) > 0 {
		set.tables = &foldingTables{inner: tables, runes: c.runes}
	}
	if !c.inexact {
		set.skip = c.planSkip(c.keywords, c.templates)
	}
	if set.skip != nil {
		c.stats.Algorithm += ", with a skip"
	}
	set.stats = c.stats
	return set
}

// Stats describe a [Set].
type Stats struct {
	Algorithm    string // the engine and skip, for people to read
	Nodes        int    // states of the automaton, the root included
	TableBytes   int64  // the memory that the set holds
	MatcherBytes int64  // the memory that each matcher adds
}

// Span returns the most bytes that a match can take. Unless the set has a
// [Set.Margin], a match depends on no other bytes, so parts of a stream that
// overlap by Span-1 bytes can be searched apart, if [Text] is cut between
// characters.
func (s *Set) Span() int { return s.span }

// Margin returns the most bytes on either side of a match that bear on it.
func (s *Set) Margin() int { return s.margin }

// Kind returns the kind of input that the set was compiled for.
func (s *Set) Kind() Kind { return s.kind }

// Stats describes the set.
func (s *Set) Stats() Stats { return s.stats }
