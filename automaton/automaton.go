package automaton

import (
	"slices"
	"strings"
	"sync"

	"github.com/kmpgrep/kmpgrep/internal/chars"
	"github.com/kmpgrep/kmpgrep/internal/skip"
)

// A Match is one occurrence of a pattern. Matches are ordered by Start, then by
// Pattern, then forward before reverse.
type Match struct {
	Start, End int64 // offsets in the stream; End is exclusive
	Pattern    int   // an index of the slice given to Compile
	Mismatches int   // its substitutions or, with [Options.Edits], all its edits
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
	withinLine bool

	searchers sync.Pool // of *searcher
	piece     int       // how much of a text All takes at a time
}

// finish makes a set of an engine's tables, and gives it a skip where one pays.
func (c *compiler) finish(tables tables) *Set {
	set := &Set{kind: c.Kind, tables: tables, span: c.span, margin: c.margin, wholeChars: c.wholeChars(), trace: c.trace}
	set.withinLine, set.piece = c.withinLine(), maxBatch
	if t, ok := tables.(*ahoCorasickTables); ok {
		set.piece = max(maxBatch/max(t.nested, 1), skip.Group)
	}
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
		switch tables.(type) {
		case *kmpTables, *ahoCorasickTables:
			set.skip.lexicon = c.lexicon(c.keywords)
		}
	}
	set.stats = c.stats
	return set
}

func (c *compiler) withinLine() bool {
	return c.WithinLine || c.Kind == Sequence ||
		len(c.templates) == 0 && !slices.ContainsFunc(c.keywords, func(k keyword) bool { return strings.Contains(k.text, "\n") })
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

// WithinLine reports whether no match can hold a '\n', by [Options.WithinLine]
// or by what the patterns are.
func (s *Set) WithinLine() bool { return s.withinLine }

// Kind returns the kind of input that the set was compiled for.
func (s *Set) Kind() Kind { return s.kind }

// Stats describes the set.
func (s *Set) Stats() Stats { return s.stats }
