package automaton

import (
	"errors"
	"fmt"
)

// Compile builds the automaton of the patterns. A pattern is literal text, and
// may not be empty or only wildcards. No patterns at all match nothing.
//
// A fault in one pattern is a [*PatternError].
func Compile(patterns []string, opt Options) (*Set, error) {
	return CompileFunc(len(patterns), rosterOf(patterns).text, opt)
}

// CompileFunc is [Compile] for the patterns pattern(0) to pattern(n-1), which it
// may ask for several times. A slice of many short ones takes as much memory as
// their text.
func CompileFunc(n int, pattern func(i int) string, opt Options) (*Set, error) {
	if err := opt.check(); err != nil {
		return nil, err
	}
	given := roster{n, pattern}
	set, err := newCompiler(opt, false).compile(given)
	if tooBig, ok := errors.AsType[*MemoryError](err); ok && tooBig.Need <= opt.MaxMemory {
		// A table that only adds speed took the room of one that is needed.
		return newCompiler(opt, true).compile(given)
	}
	return set, err
}

// A roster is the patterns as they are given.
type roster struct {
	count int
	text  func(i int) string
}

func rosterOf(patterns []string) roster {
	return roster{len(patterns), func(i int) string { return patterns[i] }}
}

func (r roster) all(yield func(int, string) bool) {
	for i := 0; i < r.count && yield(i, r.text(i)); {
		i++
	}
}

func newCompiler(opt Options, lean bool) *compiler {
	c := &compiler{parser: newParser(opt), stats: Stats{Nodes: 1}, lean: lean}
	if opt.Trace != nil {
		c.trace = &tracer{opt.Trace}
	}
	return c
}

func (c *compiler) compile(patterns roster) (*Set, error) {
	if c.large(patterns) {
		if set, err := newCompiler(c.Options, c.lean).list(patterns); err != errNoList {
			return set, err
		}
	}
	if err := c.parseAll(patterns); err != nil {
		return nil, err
	}
	tables, err := c.engine(patterns.count)
	if err != nil {
		return nil, err
	}
	return c.finish(tables), nil
}

// A compiler builds one Set.
type compiler struct {
	parser
	parsed

	stats  Stats
	needed int64 // the memory that smaller tables would not save
	lean   bool  // there is no room for tables that only add speed
	trace  *tracer
}

// textbook reports whether the engine is to run with no shortcut.
func (c *compiler) textbook() bool { return c.Algorithm != Auto || c.trace != nil }

func (c *compiler) wholeChars() bool {
	return c.Kind == Text && !c.inexact && (len(c.templates) > 0 || len(c.runes) > 0)
}

// engine chooses the simplest engine that serves the patterns, and builds it.
func (c *compiler) engine(patterns int) (tables, error) {
	switch {
	case c.Algorithm == KMP:
		return c.onePattern("kmp", c.kmp, patterns)
	case c.Algorithm == BoyerMoore:
		return c.onePattern("boyer-moore", c.boyerMoore, patterns)
	case c.inexact:
		c.stats.Algorithm = "mismatch counting"
		return c.motifs(c.templates)
	case len(c.templates) > 0:
		c.stats.Algorithm = "aho-corasick and wildcard counters"
		return c.wildcards(c.templates, c.keywords)
	case c.Algorithm == Auto && len(c.keywords) == 1:
		return c.onePattern("kmp", c.kmp, patterns)
	default:
		c.stats.Algorithm = "aho-corasick"
		return c.ahoCorasick(c.keywords, 0)
	}
}

func (c *compiler) onePattern(name string, build func(keyword) (tables, error), patterns int) (tables, error) {
	if patterns != 1 || len(c.templates) > 0 {
		return nil, fmt.Errorf("%s takes one exact pattern; aho-corasick takes any", name)
	}
	c.stats.Algorithm = name
	first, err := build(c.keywords[0])
	if err != nil || len(c.keywords) == 1 {
		return first, err
	}
	second, err := build(c.keywords[1])
	return &strandTables{forward: first, reverse: second}, err
}
