package automaton

import (
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/hashtrie"
)

// From either size on, counting both strands, a set is a list. A full trie takes
// some 30 times its bytes, which is then megabytes and no longer in the cache.
const (
	listKeywords = 1 << 14
	listBytes    = 128 << 10
)

// errNoList says that the patterns need another engine.
var errNoList = errors.New("not a list of keywords")

func (o *Options) strands() int {
	if o.Strand == Both {
		return 2
	}
	return 1
}

// large reports whether the patterns are worth trying as a list.
func (c *compiler) large(patterns roster) bool {
	if c.textbook() || c.Mismatches+c.Edits+c.ExactStart+c.ExactEnd > 0 {
		return false
	}
	total := 0
	for i, pattern := range patterns.all {
		if total += len(pattern); (i+1)*c.strands() >= listKeywords || total*c.strands() >= listBytes {
			return true
		}
	}
	return false
}

// list compiles exact patterns without a copy of their bytes.
func (c *compiler) list(patterns roster) (*Set, error) {
	if err := c.reserve(hashtrie.PatternBytes*int64(patterns.count), 0); err != nil {
		return nil, err
	}
	b := listBuilder{compiler: c, keys: hashtrie.NewKeys(patterns.count, (*[256]byte)(&c.fold), c.Strand != Reverse, c.Strand != Forward)}
	b.keys.Lines = c.Boundary == WholeLine
	if err := b.sort(patterns); err != nil {
		return nil, err
	}
	t, err := b.tables()
	if err != nil {
		return nil, err
	}
	c.runes = nil // the engine folds for itself
	set := c.finish(t)
	set.wholeChars, set.withinLine = len(t.runes) > 0, !b.newlines
	set.piece = max(maxBatch/t.nested(), 1)
	return set, nil
}

// A listBuilder parts the patterns between a hashed trie and a full one.
type listBuilder struct {
	compiler *compiler
	keys     *hashtrie.Keys
	rest     []keyword
	newlines bool // some pattern holds one
}

// sort makes each pattern a key, or else a keyword of the rest.
func (b *listBuilder) sort(patterns roster) error {
	c := b.compiler
	var listed, total int64
	for i, text := range patterns.all {
		if !c.plain(text) {
			t, err := c.parse(text)
			if err != nil || !t.exact() || c.IUPAC && t.degenerate() {
				return errNoList
			}
			if parsed := t.pieces[0].text; !c.foldsTo(text, parsed) {
				text = parsed
				if err := c.reserve(int64(len(text)), 0); err != nil {
					return err
				}
			}
		}
		c.span, b.newlines = max(c.span, len(text)), b.newlines || strings.Contains(text, "\n")
		b.keys.Lines = b.keys.Lines && !b.newlines && !strings.Contains(text, "\r")
		if total += int64(len(text)); total > maxPatternBytes {
			return errTooMuchText
		}
		if hashtrie.Suits(text) {
			b.keys.Set(i, text)
			listed += int64(len(text))
		} else if err := b.addRest(i, text); err != nil {
			return err
		}
	}
	if listed <= total/4 { // little would be saved, and the full trie has a skip
		return errNoList
	}
	return c.reserve(4*int64(len(c.runes)), 0)
}

// addRest gives the full trie a pattern, on each strand that is searched.
func (b *listBuilder) addRest(pattern int, text string) error {
	c := b.compiler
	if err := c.reserve(int64(c.strands())*(2*bytesOf[keyword](1)+int64(len(text))), 0); err != nil {
		return err
	}
	t := template{pieces: []piece{{text: c.folded(text)}}}
	if c.Strand != Reverse {
		b.rest = append(b.rest, keyword{t.pieces[0].text, rankOf(pattern, false)})
	}
	if c.Strand != Forward {
		t.reverse()
		b.rest = append(b.rest, keyword{t.pieces[0].text, rankOf(pattern, true)})
	}
	return nil
}

func (b *listBuilder) tables() (*listTables, error) {
	c := b.compiler
	trie, report, err := hashtrie.New(b.keys, hashtrie.Budget{
		Reserve: func(bytes int64) error { return c.reserve(bytes, 0) },
		Room:    c.room,
		Spend:   func(bytes int64) { c.spare(bytes) },
	})
	if err != nil {
		return nil, err
	}
	t := &listTables{keys: b.keys, trie: trie, span: c.span, runes: c.runes}
	if c.Boundary != Anywhere {
		edge := c.edge()
		for b := range byte(utf8.RuneSelf) {
			if !edge.Opens([]byte{b}) {
				t.joining = append(t.joining, b)
			}
		}
	}
	c.stats.Algorithm, c.stats.Nodes = "hashed trie, with a sieve", 1+report.Nodes
	if err := c.reserve(0, trie.SearcherBytes()+int64(t.windowSize()+hashtrie.Padding)); err != nil {
		return nil, err
	}
	for _, id := range report.LeftOut {
		length := b.keys.Length(id)
		if err := c.reserve(2*bytesOf[keyword](1)+int64(length), 0); err != nil {
			return nil, err
		}
		b.rest = append(b.rest, keyword{string(b.keys.Spell(make([]byte, length), id)), t.rank(id)})
	}
	if len(b.rest) > 0 {
		c.stats.Algorithm += ", and aho-corasick"
		if t.rest, err = c.ahoCorasick(b.rest, t.windowSize()); err != nil {
			return nil, err
		}
		t.restSkip = c.planSkip(b.rest, nil)
	}
	c.stats.TableBytes -= report.Scratch
	return t, nil
}

// plain reports whether a pattern is a keyword as it stands, once each byte is
// folded, in an exact search. It is much quicker than parsing, and makes no garbage.
func (p *parser) plain(pattern string) bool {
	switch {
	case pattern == "" || p.Kind == Hex:
		return false
	case p.Kind == Sequence:
		return p.classesIn(pattern)&mark == 0 && (!p.IUPAC || strings.Trim(pattern, "ACGTUacgtu") == "")
	case p.WithinLine && strings.Contains(pattern, "\n"), p.Wildcard != "" && strings.Contains(pattern, p.Wildcard):
		return false
	}
	return !p.IgnoreCase || p.Kind != Text || !strings.ContainsFunc(pattern, func(r rune) bool { return r >= utf8.RuneSelf })
}

// foldsTo reports whether folding each byte of a pattern gives a text.
func (p *parser) foldsTo(pattern, text string) bool {
	if len(pattern) != len(text) {
		return false
	}
	for i := range len(text) {
		if p.fold[pattern[i]] != text[i] {
			return false
		}
	}
	return true
}
