package stream

import (
	"errors"
	"math"
)

// maxFlank bounds the text that is kept behind the read position.
const maxFlank = 1 << 20

// Options say which matches count, and what a [Scanner] tells of them. What a
// match is belongs to the set.
type Options struct {
	Overlap Overlap

	// Circular lets a match run over the end of a record into its start.
	Circular bool

	// Flank is the most bytes or bases that a [Hit] has on each side. It is
	// 1<<20 at most.
	Flank int

	// LineNumbers counts the lines before each hit or line.
	LineNumbers bool

	// Characters makes the offsets of hits count characters, not bytes.
	Characters bool

	// Invert selects the lines or records that hold no match.
	Invert bool

	// In is the part of a record in which [Scanner.Records] and [Scanner.Pairs]
	// look for matches.
	In Field

	// EachPattern, unless nil, is called for each record or pair that is selected,
	// once with each pattern that it holds.
	EachPattern func(pattern int)

	// Before and After are the lines of context around a selected line.
	Before, After int64

	// Spans asks where in each excerpt the matches are.
	Spans bool

	// Runs lets one excerpt be several selected lines in a row.
	Runs bool

	// Limit, unless zero, ends the search once so many are selected.
	Limit int64

	// Any ends the search at the first selection that is certain, which need
	// not be the first in the order.
	Any bool

	// Shard, from 1, is the one of Shards parts of a file that is searched. The
	// parts' results, in order, make up those of the whole. Both are 0 for none.
	Shard, Shards int

	// Threads is how many goroutines search. With 0 there are up to four, where
	// that pays. With more than one, the callbacks run on several goroutines,
	// though never at once.
	Threads int

	// MaxMemory, unless zero, allows fewer threads, so that their buffers fit in
	// it. There is always one; see [Scanner.ThreadBytes].
	MaxMemory int64

	// Progress, unless nil, is called after each block of the input, and so
	// before a read could hold up its results. The search ends if it returns false.
	Progress func(Progress) bool

	blockSize int // unless zero, how much is read at a time
}

// Progress is how far the search of an input has come.
type Progress struct {
	Read     int64   // bytes of text
	Selected int64   // matches, lines, records or pairs
	Done     float64 // the share of the file, from 0 to 1; negative for a stream
}

func (o *Options) check() error {
	switch {
	case o.Overlap > KeepIntersecting:
		return errors.New("unknown rule for overlaps")
	case o.Flank < 0 || o.Flank > maxFlank:
		return errors.New("the flank must be from 0 to 1<<20")
	case min(o.Before, o.After, o.Limit, int64(o.Threads)) < 0:
		return errors.New("context, limit and threads cannot be negative")
	case o.Circular && o.Overlap != KeepAll:
		return errors.New("a circle has no leftmost match to judge overlaps from")
	case o.Shard == 0 && o.Shards == 0:
		return nil
	case o.Shard < 1 || o.Shard > o.Shards:
		return errors.New("the shard must be from 1 to the number of shards")
	case o.Overlap == KeepApart || o.Characters || o.LineNumbers || o.Before > 0 || o.After > 0:
		return errors.New("a shard cannot know the numbers, context or overlaps that the parts before it have")
	}
	return nil
}

// limit returns how many selections end the search.
func (o *Options) limit() int64 {
	switch {
	case o.Any:
		return 1
	case o.Limit == 0:
		return math.MaxInt64
	}
	return o.Limit
}
