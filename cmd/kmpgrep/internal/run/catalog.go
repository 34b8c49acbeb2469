package run

import (
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"unsafe"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/input"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/patterns"
	"github.com/kmpgrep/kmpgrep/internal/scan"
)

const (
	// distinctBytes is what [automaton.Distinct] takes for each pattern.
	distinctBytes = 20
	// From largeList patterns on, that is worth collecting before the tables are
	// built, so that it does not add to the peak.
	largeList = 50_000
	// keptBytes is what a list with repeats takes for each pattern that is kept:
	// its index, and its place in the shorter list.
	keptBytes = int64(unsafe.Sizeof(0) + unsafe.Sizeof(""))
)

// A catalog holds the patterns as given. What they mean depends on the kind of
// input, so it compiles them once for each kind that is met.
type catalog struct {
	*command
	list patterns.List

	mu       sync.Mutex
	compiled [2]*compiled // for text, and for sequences
}

// A compiled is the list as it applies to one kind of input.
type compiled struct {
	*engine
	err  error
	kept []int // the list's index of each pattern of the set; nil if all are kept
	used bool  // an input of this kind was searched
}

// index returns where a pattern of the set is in the list.
func (c *compiled) index(pattern int) int {
	if c.kept == nil {
		return pattern
	}
	return c.kept[pattern]
}

// load reads the patterns of -e and -f.
func (c *catalog) load() error {
	for _, source := range c.Patterns {
		if !source.IsFile {
			if err := c.list.Add(source.Value); err != nil {
				return err
			}
		} else if err := c.loadFile(source.Value); err != nil {
			return fmt.Errorf("%s: %w", input.Name(source.Value), err)
		}
	}
	return nil
}

func (c *catalog) loadFile(path string) error {
	file, err := input.Open(c.ctx, path, c.stdin)
	if err != nil {
		return err
	}
	defer file.Close()
	return c.list.Read(file, input.Name(path), patterns.Options{
		Encoding:  c.Encoding,
		Sequences: c.SequenceOption != "",
		MaxMemory: c.Search.MaxMemory,
	})
}

// expectsSequences reports whether the options allow no other input.
func (c *command) expectsSequences() bool {
	return c.SequenceOption != "" || c.Input == cli.InputFASTA || c.Input == cli.InputFASTQ
}

// forKind returns the patterns compiled for sequences or for other input. If
// use is set, it notes that such an input is searched.
func (c *catalog) forKind(sequences, use bool) *compiled {
	c.mu.Lock()
	defer c.mu.Unlock()
	slot := &c.compiled[0]
	if sequences {
		slot = &c.compiled[1]
	}
	if *slot == nil {
		*slot = c.build(sequences)
	}
	(*slot).used = (*slot).used || use && (*slot).err == nil
	return *slot
}

func (c *catalog) build(sequences bool) *compiled {
	opt := c.Search
	opt.WithinLine = c.Lines
	switch {
	case sequences:
		opt.Kind = automaton.Sequence
	case c.Hex:
		opt.Kind = automaton.Hex
	case c.Input == cli.InputRaw:
		opt.Kind = automaton.Bytes
	}
	held := c.list.Size()
	for _, other := range c.compiled {
		if other != nil && other.err == nil {
			held += other.set.Stats().TableBytes + keptBytes*int64(len(other.kept))
		}
	}
	if need := held + distinctBytes*int64(len(c.list.Texts)); need > c.budget() {
		return &compiled{err: c.memoryError(need)}
	}
	if sequences {
		if err := c.list.CheckSequences(); err != nil {
			return &compiled{err: err}
		}
	}
	result, texts := &compiled{kept: c.distinct(opt)}, c.list.Texts
	if held += keptBytes * int64(len(result.kept)); held > c.budget() {
		return &compiled{err: c.memoryError(held)}
	}
	if len(texts) >= largeList {
		debug.FreeOSMemory()
	}
	if result.kept != nil {
		texts = make([]string, len(result.kept))
		for i, index := range result.kept {
			texts[i] = c.list.Texts[index]
		}
	}
	result.engine, result.err = c.compile(texts, held, opt, c.scanOptions(opt.Kind))
	if bad, ok := errors.AsType[*automaton.PatternError](result.err); ok {
		i := result.index(bad.Pattern)
		result.err = patternError(c.list.Origin(i), c.list.Texts[i], bad.Err)
	}
	return result
}

// distinct returns the indexes of the patterns that are named or repeat no
// earlier unnamed one, or nil if that is all of them.
func (c *catalog) distinct(opt automaton.Options) []int {
	all := c.list.Texts
	var named, unnamed []int
	for i := range all {
		if c.list.Named(i) {
			named = append(named, i)
		}
	}
	texts := all
	if named != nil {
		texts = nil
		for i, text := range all {
			if !c.list.Named(i) {
				texts, unnamed = append(texts, text), append(unnamed, i)
			}
		}
	}
	kept := automaton.Distinct(texts, opt)
	if len(kept) == len(texts) {
		return nil
	}
	if named == nil {
		return kept
	}
	for _, i := range kept {
		named = append(named, unnamed[i])
	}
	slices.Sort(named)
	return named
}

func (c *command) scanOptions(kind automaton.Kind) scan.Options {
	opt := scan.Options{
		Bytes:      kind != automaton.Text,
		Overlap:    c.overlap(),
		Circular:   c.Circular,
		Around:     max(c.Around, 0),
		CountLines: c.LineNumber && c.printsEach(),
		Any:        c.wantsAny() && !c.Invert && c.Shards == 0,
	}
	if c.WholeLine {
		opt.Boundary = scan.WholeLine
	} else if c.Word {
		opt.Boundary = scan.WholeWord
	}
	return opt
}

// patternError names the pattern at fault, and where it came from.
func patternError(origin, pattern string, cause error) error {
	if origin != "" {
		origin += ": "
	}
	remedy := ""
	if errors.Is(cause, automaton.ErrNotSequence) {
		remedy = "; --input text searches the file as text, headers too"
	}
	return fmt.Errorf("%spattern %.60q: %w%s", origin, pattern, cause, remedy)
}
