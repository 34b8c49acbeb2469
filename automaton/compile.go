package automaton

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"
	"unsafe"
)

const (
	maxMismatches = 16
	// maxPatternBytes keeps every index of a table within 32 bits.
	maxPatternBytes = 1 << 28
)

// Compile builds the automaton of the patterns. A pattern is literal text, and
// may not be empty or only wildcards. No patterns at all match nothing.
//
// A fault in one pattern is a [*PatternError].
func Compile(patterns []string, opt Options) (*Set, error) {
	if err := opt.check(); err != nil {
		return nil, err
	}
	set, err := newCompiler(opt, false).compile(patterns)
	if tooBig, ok := errors.AsType[*MemoryError](err); ok && tooBig.Need <= opt.MaxMemory {
		// A table that only adds speed took the room of one that is needed.
		return newCompiler(opt, true).compile(patterns)
	}
	return set, err
}

func newCompiler(opt Options, lean bool) *compiler {
	c := &compiler{parser: newParser(opt), stats: Stats{Nodes: 1}, lean: lean}
	if opt.Trace != nil {
		c.trace = &tracer{opt.Trace}
	}
	return c
}

func (c *compiler) compile(patterns []string) (*Set, error) {
	if err := c.parseAll(patterns); err != nil {
		return nil, err
	}
	tables, err := c.engine(len(patterns))
	if err != nil {
		return nil, err
	}
	if len(c.runes) > 0 {
		tables = &foldingTables{inner: tables, runes: c.runes}
	}
	set := &Set{kind: c.Kind, tables: tables, span: c.span, wholeChars: c.wholeChars(), trace: c.trace}
	if !c.inexact {
		set.skip = c.planSkip(c.keywords, c.templates)
	}
	if set.skip != nil {
		c.stats.Algorithm += ", with a skip"
	}
	set.stats = c.stats
	return set, nil
}

func (o *Options) check() error {
	switch {
	case o.Kind > Sequence || o.Strand > Both || o.Algorithm > AhoCorasick:
		return errors.New("unknown kind, strand or algorithm")
	case utf8.RuneCountInString(o.Wildcard) > 1:
		return errors.New("the wildcard must be one character")
	case o.Kind == Hex && o.Wildcard != "":
		return errors.New("the wildcard of hex patterns is ??")
	case o.Kind != Sequence && (o.Strand != Forward || o.IUPAC || o.Mismatches != 0):
		return errors.New("strands, IUPAC codes and mismatches need patterns of kind Sequence")
	case o.Mismatches < 0 || o.Mismatches > maxMismatches:
		return fmt.Errorf("the mismatches must be from 0 to %d", maxMismatches)
	}
	return nil
}

// A compiler builds one Set.
type compiler struct {
	parser
	keywords  []keyword
	templates []template // by rank
	inexact   bool       // the patterns are motifs, and all are in templates
	span      int

	stats  Stats
	needed int64 // the memory that smaller tables would not save
	lean   bool  // there is no room for tables that only add speed
	trace  *tracer
}

// textbook reports whether the engine is to run with no shortcut.
func (c *compiler) textbook() bool { return c.Algorithm != Auto || c.trace != nil }

func (c *compiler) wholeChars() bool {
	return c.Kind == Text && (len(c.templates) > 0 || len(c.runes) > 0)
}

// reserve accounts for memory that the set and each matcher cannot do without,
// before it is taken.
func (c *compiler) reserve(tableBytes, matcherBytes int64) error {
	c.stats.TableBytes += tableBytes
	c.stats.MatcherBytes += matcherBytes
	c.needed += tableBytes + matcherBytes
	if c.MaxMemory > 0 && c.stats.TableBytes+c.stats.MatcherBytes > c.MaxMemory {
		return &MemoryError{Need: c.needed}
	}
	return nil
}

// bytesOf returns the size of n values of a type.
func bytesOf[T any](n int) int64 {
	var value T
	return int64(n) * int64(unsafe.Sizeof(value))
}

// room returns the memory that may go into a table that only adds speed. It
// leaves most of what is free for the tables still to come.
func (c *compiler) room() int64 {
	switch {
	case c.lean:
		return 0
	case c.MaxMemory <= 0:
		return math.MaxInt32
	}
	return min((c.MaxMemory-c.stats.TableBytes-c.stats.MatcherBytes)/4, math.MaxInt32)
}

// spare takes as much of wanted as there is room for.
func (c *compiler) spare(wanted int64) int64 {
	granted := min(wanted, c.room())
	c.stats.TableBytes += granted
	return granted
}

// parseAll sorts the patterns, on each strand, into keywords and templates.
func (c *compiler) parseAll(patterns []string) error {
	var total int64
	for _, pattern := range patterns {
		total += int64(len(pattern))
	}
	if total > maxPatternBytes {
		return fmt.Errorf("the patterns take more than %d MiB", maxPatternBytes>>20)
	}
	strands := 1
	if c.Strand == Both {
		strands = 2
	}
	copied := int64(0) // the text that decoding, folding and reversing may add
	if c.Kind == Sequence || c.Kind == Hex || c.IgnoreCase {
		copied = int64(strands) * total
	}
	wild, pieces := c.countWild(patterns)
	exact, wild, pieces := strands*(len(patterns)-wild), strands*wild, strands*pieces
	if err := c.reserve(bytesOf[keyword](exact)+bytesOf[template](wild)+bytesOf[piece](pieces)+copied, 0); err != nil {
		return err
	}
	c.keywords, c.templates = make([]keyword, 0, exact), make([]template, 0, wild)
	c.inexact = c.Mismatches > 0 && len(patterns) > 0
	for i, pattern := range patterns {
		t, err := c.parse(pattern)
		if err != nil {
			return &PatternError{Pattern: i, Err: err}
		}
		c.inexact = c.inexact || c.IUPAC && t.degenerate()
		if c.Strand != Reverse {
			c.add(t, rankOf(i, false))
		}
		if c.Strand != Forward {
			t.reverse()
			c.add(t, rankOf(i, true))
		}
	}
	if c.inexact {
		if err := c.reserve(bytesOf[template](exact+wild)+bytesOf[piece](exact), 0); err != nil {
			return err
		}
		c.templates = slices.Grow(c.templates, exact)
		for _, k := range c.keywords {
			c.templates = append(c.templates, template{[]piece{{text: k.text, length: len(k.text)}}, len(k.text), k.rank})
		}
		slices.SortFunc(c.templates, func(a, b template) int { return int(a.rank) - int(b.rank) })
		c.keywords = nil
	}
	return c.reserve(4*int64(len(c.runes)), 0)
}

func (c *compiler) add(t *template, r rank) {
	span := (t.length - t.solid()) * c.wildcardBytes()
	for _, p := range t.pieces {
		span += len(p.text)
	}
	c.span = max(c.span, span)
	if t.exact() {
		c.keywords = append(c.keywords, keyword{t.pieces[0].text, r})
	} else {
		c.templates = append(c.templates, template{slices.Clone(t.pieces), t.length, r})
	}
}

// wildcardBytes returns the most bytes that a wildcard takes.
func (c *compiler) wildcardBytes() int {
	if c.Kind == Text {
		return utf8.UTFMax
	}
	return 1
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
