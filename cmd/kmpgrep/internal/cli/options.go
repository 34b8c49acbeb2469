// Package cli is the command line of kmpgrep. One table of flags feeds the
// parser, the help, the man page and the shell completions.
package cli

import (
	"time"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/decode"
)

// Options are a command line whose values are in range and go together. What
// depends on the patterns or on the kind of input is left to the caller.
type Options struct {
	// Topic, unless NoTopic, is what to print instead of searching. The other
	// fields are then unchecked.
	Topic Topic

	// Patterns are -e and -f in the order given, or else the PATTERN operand.
	Patterns []PatternSource
	// Files are the inputs, at least one. Standard input is "-".
	Files []string

	// Search lacks Kind, WithinLine and Trace, which depend on the run.
	Search automaton.Options

	Hex          bool
	Word         bool
	WholeLine    bool
	NoOverlap    bool
	Intersecting bool
	Circular     bool
	Records      bool
	Lines        bool // also when implied by context, or by -v without --records
	Invert       bool

	// MismatchesGiven tells -k 0 from no -k.
	MismatchesGiven bool
	// SequenceOption is the first option that only sequences take, and
	// LineOption the first that they refuse: as typed, or empty.
	SequenceOption, LineOption string

	Input         Input
	Encoding      decode.Encoding
	EncodingGiven bool

	Format        Format
	Around        int // -1 when not given
	Before, After int64
	Context       bool  // whether -A, -B or -C was given, even as 0
	MaxCount      int64 // -1 when not given

	LineNumber     bool
	ByteOffset     bool
	Count          bool
	CountByPattern bool
	Quiet          bool
	ListMatching   bool
	ListOthers     bool
	NoMessages     bool
	Null           bool
	FileNames      When
	Color          When

	Follow        Follow
	Timeout       time.Duration // 0 when not given
	Threads       int           // 0 when not given
	Shard, Shards int           // part Shard, from 1, of Shards; both 0 when not given

	Stats    bool
	Trace    bool
	Dot      bool
	Rotation bool
	Task     Task
}

// A PatternSource is one pattern, or the name of a file of them.
type PatternSource struct {
	Value  string
	IsFile bool
}

// A Topic is something that [Describe] can print.
type Topic uint8

// The topics of --help, --version and --generate.
const (
	NoTopic Topic = iota
	TopicHelp
	TopicVersion
	TopicMan
	TopicBash
	TopicZsh
	TopicFish
)

// An Input says how the input is read.
type Input uint8

// The values of --input. InputRaw is also what --hex means.
const (
	InputAuto Input = iota
	InputText
	InputRaw
	InputFASTA
	InputFASTQ
)

// A Format is the shape of an output row.
type Format uint8

// The values of --format. FormatDefault leaves it to the kind of input.
const (
	FormatDefault Format = iota
	FormatText
	FormatOffsets
	FormatJSON
	FormatBED
)

// When forces a feature on or off.
type When uint8

// The values of --color, and the effect of -H and -h.
const (
	Auto When = iota
	Always
	Never
)

// Follow says from where a growing file is followed.
type Follow uint8

// The values of --follow.
const (
	NoFollow Follow = iota
	FollowAll
	FollowNew
)

// A Task is a classical problem whose statement is the input.
type Task uint8

// The values of --task.
const (
	NoTask Task = iota
	TaskFind
	TaskRotation
	TaskSet
	TaskWildcard
)
