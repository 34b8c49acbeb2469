package stream

import (
	"cmp"
	"math"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/simd"
)

const (
	// defaultBlockSize makes the cost of a read and of a turn small, and leaves
	// the window in the L2 cache between the kernel's copy and the search.
	defaultBlockSize = 256 << 10

	cacheLine = 64 // reads are fastest into aligned memory

	// maxExpansion is the most bytes of UTF-8 that one unit of an offset can be.
	maxExpansion = utf8.UTFMax
)

// A Scanner searches one input after another for a set, and keeps its memory
// between them. It is not safe for concurrent use. The zero value has no set, and
// must be [Scanner.Reset] before any other call.
//
// Each search returns how much it selected, and calls visit with each selection
// until that returns false. With a nil visit it only counts, which is faster.
// A fault in the input is returned after the results before it.
//
// A set of kind [automaton.Sequence] searches the sequences of FASTA or FASTQ.
// Any other searches the text as it is written, or the field of [Options.In].
type Scanner struct {
	set *automaton.Set
	opt Options

	// There is one scan loop:
	//
	//	blocks -> window -> matcher -> selector -> sink
	//
	// Each worker takes the next block of the input into its own window and
	// searches it. The workers then take turns, in the order of their blocks, to
	// pass their matches through the selector to a sink, which makes hits, lines
	// or records of them. One thread is the same loop with one worker.
	job     job
	workers []*worker
	hits    hitSink
	lines   *lineSink
	records *recordSink
}

// NewScanner returns a Scanner for a set.
func NewScanner(set *automaton.Set, opt Options) *Scanner {
	s := new(Scanner)
	s.Reset(set, opt)
	return s
}

// Reset changes the set and the options for the searches to come.
func (s *Scanner) Reset(set *automaton.Set, opt Options) {
	opt.blockSize = cmp.Or(opt.blockSize, defaultBlockSize)
	s.set, s.opt = set, opt
}

// ThreadBytes returns the memory that each thread of a search takes.
func (s *Scanner) ThreadBytes() int64 {
	return s.set.Stats().MatcherBytes + int64(2*s.history()+s.opt.blockSize) + heldMatchBytes + s.recordBytes()
}

// context returns the most bytes on either side of a match that are looked at.
func (s *Scanner) context() int {
	return maxExpansion*s.opt.Flank + s.set.Margin() + 2*utf8.UTFMax
}

// replay returns how far before a block a matcher must start to find the matches
// that the blocks before could not pass on: unsettled, or without their context.
func (s *Scanner) replay() int {
	return s.set.Margin() + s.set.Span() + s.context() + utf8.UTFMax
}

// reach returns how far from its start the bytes can lie on which a hit depends.
func (s *Scanner) reach() int {
	return s.replay() + s.set.Span() + s.context()
}

// history returns how many bytes a window keeps before its block.
func (s *Scanner) history() int {
	history := s.replay() + s.context()
	if s.opt.Overlap != KeepAll {
		history += s.set.Span()
	}
	return (history + cacheLine - 1) &^ (cacheLine - 1)
}

// A unit is what a search selects.
type unit uint8

const (
	matches unit = iota
	lines
	records
	pairs
)

// A part is what a search reads of an input.
type part struct {
	*Input
	mates   *Input       // unless nil, has the second read of each pair
	records fastx.Format // None for text
	bytes   bool         // a character is one byte

	// origin is that of the byte at lead. Those before it are only context.
	origin Bookmark
	lead   int64

	// measure, unless nil, returns how far some whole characters advance an
	// offset. For lines the lengths must add up wherever the text is cut.
	measure func(text []byte) int

	from, to int64 // a hit counts if its offset is in this range
	fault    error // met while the end was sought, so it follows the part
	seam     bool  // the end is a guess at the start of a read
}

// begin starts a job for the part of the input that the options ask for.
func (s *Scanner) begin(in, mates *Input, selects unit) (*job, error) {
	if err := s.opt.check(); err != nil {
		return nil, err
	}
	if err := in.prepare(); err != nil {
		return nil, err
	}
	j := &s.job
	j.reset(part{Input: in, mates: mates, origin: in.bookmark, from: math.MinInt64, to: math.MaxInt64}, s.opt.limit())
	p := &j.part
	p.bytes = s.set.Kind() != automaton.Text
	if s.set.Kind() == automaton.Sequence || selects >= records {
		p.records = fastx.FASTA // whose reader accepts empty input, and explains any other
		if content, _ := in.Detect(); content.Format == FASTQ || content.Format != FASTA && mates.holdsFASTQ() {
			p.records = fastx.FASTQ
		}
	}
	if s.opt.Characters && selects == matches {
		p.measure = countCharacters
	} else if in.transcoder != nil {
		p.measure = in.encoding.SourceLen
	}
	var err error
	switch {
	case s.opt.Shards > 0:
		err = s.shard(p, selects)
	case !in.resumed:
	case p.records != fastx.None:
		err = errResumeSequences
	case selects == matches:
		p.lead, err = in.seek(s.reach())
	default: // nothing before a line bears on it
		_, err = in.seek(0)
	}
	return j, err
}

func countCharacters(text []byte) int {
	if simd.IsASCII(text) {
		return len(text)
	}
	return utf8.RuneCount(text)
}

// run scans the job's part to its end, or until the sink has had enough.
func (s *Scanner) run(j *job, out sink) (selected int64, err error) {
	if j.part.begun = true; j.part.mates != nil {
		j.part.mates.begun = true
	}
	j.selector.reset(s, &j.part, out)
	j.progress, j.replay, j.margin = s.opt.Progress, s.replay(), s.set.Margin()
	first := j.selector.passesFirst()
	j.oneALine = j.oneALine && first
	j.eager = s.opt.Any && first && !s.opt.Invert && s.opt.Shards == 0 && j.margin == 0 && s.history() <= defaultBlockSize
	s.staff(j)
	s.work(0)
	j.crew.others.Wait()
	return j.tally.selected, cmp.Or(j.err, j.part.fault)
}

// work runs one worker.
func (s *Scanner) work(i int) {
	// Each processor allocates from its own pages. Made here, workers do not
	// share cache lines, which they would then fight over at every match.
	if s.workers[i] == nil {
		s.workers[i] = new(worker)
	}
	s.workers[i].work(s.set, &s.job)
}
