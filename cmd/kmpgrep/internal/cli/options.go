// Package cli is the command line of kmpgrep. One table of flags feeds the
// parser, the help, the man page and the shell completions.
package cli

import (
	"time"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/patterns"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/task"
	"github.com/kmpgrep/kmpgrep/internal/walk"
	"github.com/kmpgrep/kmpgrep/stream"
)

// Stdin is the operand that names standard input.
const Stdin = "-"

// Options are a command line whose values are in range and go together, sorted
// by who uses them. What depends on the patterns or on the kind of input is left
// to the caller.
type Options struct {
	// Topic, unless NoTopic, is what to print instead of searching. The other
	// fields are then unchecked.
	Topic Topic

	// Patterns are -e and -f in the order given, or else the PATTERN operand.
	Patterns []patterns.Source
	// Files are the inputs, at least one.
	Files []string

	// Outputs take the results in place of standard output: one file, or one for
	// each mate.
	Outputs []string

	Walk   walk.Options
	Input  stream.InputOptions
	Search automaton.Options // its Kind is that for input other than sequences
	Scan   stream.Options
	Report report.Options
	Select Selection

	Follow    Follow
	State     string        // the file that remembers how far each input was searched
	Timeout   time.Duration // 0 when not given
	MaxMemory int64         // 0 when not given
	Progress  report.When

	Stats    bool
	Trace    bool
	Dot      bool
	Rotation bool
	Task     task.Kind // 0 when not given
}

// A Selection says what is taken from each file, and what is said of it.
type Selection struct {
	Unit     Unit
	Summary  Summary
	MaxCount int64 // -1 for no limit

	SkipBinary bool
	NoMessages bool

	// SequenceOption is the first option that only sequences take, and
	// LineOption the first that they refuse: as typed, or empty.
	SequenceOption, LineOption string
}

// A Unit is what is selected.
type Unit uint8

// The units. LineMatches are lines, of which only the matches are printed.
const (
	Matches Unit = iota
	Lines
	LineMatches
	Records
	Pairs
)

// A Summary is what is printed in place of the selections.
type Summary uint8

// The summaries. From ListMatching on, one selection answers for a file.
const (
	NoSummary Summary = iota
	Count
	CountByPattern
	ListMatching
	ListOthers
	Quiet
)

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

// Follow says from where a growing file is followed.
type Follow uint8

// The values of --follow.
const (
	NoFollow Follow = iota
	FollowAll
	FollowNew
)
