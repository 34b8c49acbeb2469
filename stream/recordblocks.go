package stream

import (
	"errors"
	"io"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/turns"
)

// rawHistory keeps in view what the parser left of the block before.
const rawHistory = max(fastx.MaxUnparsed, cacheLine)

// recordBlocks give the joined stream of FASTA or FASTQ. Each worker reads and
// surveys a block of the input as it is written, parses that in its turn, and
// searches the result. So one parser goes through the input in order, and nothing
// rests on a guess at where a record starts, yet little work has to wait its turn.
type recordBlocks struct {
	raw       blocks // one of these two
	rawStream streamBlocks
	rawFile   fileBlocks
	format    fastx.Format
	opt       fastx.Options

	// The rest belongs to the worker whose block of raw has its turn.
	turns  turns.Order
	joined streamBlocks
	parser fastx.Parser
	seam   bool
	ended  bool
}

// rawBlockSize leaves room in the cache for both forms of a block.
func (s *Scanner) rawBlockSize() int { return max(s.opt.blockSize/2, 1) }

// recordBytes returns the memory that a thread takes for records alone.
func (s *Scanner) recordBytes() int64 {
	if s.set.Kind() != automaton.Sequence && s.opt.In == InSequence {
		return 0
	}
	return fastx.BatchBytes
}

// parsing returns what the options ask of the parser.
func (s *Scanner) parsing(j *job) fastx.Options {
	opt := fastx.Options{SkipNames: j.nameless}
	if s.set.Kind() != automaton.Sequence {
		opt.Field = fastx.Field(s.opt.In)
	}
	if s.opt.Circular {
		opt.Wrap = s.set.Span() - 1
	}
	return opt
}

// reset readies b for a job. With atOnce, its workers read their blocks side by side.
func (b *recordBlocks) reset(s *Scanner, j *job, atOnce bool) *recordBlocks {
	p, size := &j.part, s.rawBlockSize()
	if atOnce {
		b.raw = b.rawFile.reset(p, rawHistory, size)
	} else {
		b.raw = b.rawStream.reset(p.text, rawHistory, size)
	}
	b.turns.Reset(j.crew.size, nil)
	b.joined.reset(b, s.history(), rawHistory+size)
	b.format, b.opt = p.records, s.parsing(j)
	b.parser.Reset(b.format, b.opt)
	b.seam, b.ended = p.seam, false
	return b
}

// next keeps the turn for as many windows as a block of raw fills.
func (b *recordBlocks) next(w *window) bool {
	if w.raw == nil {
		w.raw = new(window)
	}
	if !w.parsing {
		if !b.raw.next(w.raw) {
			return false
		}
		w.batch.Survey(w.raw.text, b.format, b.opt)
		b.turns.Await(w.raw.ticket)
	}
	found := !b.ended && b.joined.next(w)
	if w.parsing = found && w.batch.Full; !w.parsing {
		b.turns.Finish(w.raw.ticket)
	}
	return found
}

func (b *recordBlocks) abandon(w *window) {
	if w.parsing {
		b.ended, w.parsing = true, false
		b.turns.Finish(w.raw.ticket)
	}
}

var errSeam = errors.New("the shard does not end where the next one starts, as not every read has four lines: " +
	"search the file whole, or unwrap it first")

func (b *recordBlocks) fill(w *window, room []byte) (int, error) {
	var src []byte
	if !w.raw.void {
		src = w.raw.slice(b.parser.Offset(), w.raw.end())
	}
	n, err := b.parser.Parse(room, src, w.raw.err, &w.batch)
	w.read, w.record = len(w.batch.Raw), 0
	if b.seam && errors.Is(err, fastx.ErrCutShort) {
		err = errSeam
	}
	return n, err
}

// A mateFiller gives the joined stream of two inputs whose records take turns.
type mateFiller struct{ mates fastx.Mates }

func (f *mateFiller) reset(s *Scanner, j *job) *mateFiller {
	p := &j.part
	f.mates.Reset(p.text.buffered(), p.mates.text.buffered(), p.records, s.parsing(j))
	return f
}

func (f *mateFiller) fill(w *window, room []byte) (int, error) {
	n, err := f.mates.Read(room, &w.batch)
	w.read, w.record = len(w.batch.Raw), 0
	if err != io.EOF && f.mates.InSecond() {
		err = &MateError{err}
	}
	return n, err
}

// cutRecords chooses the blocks of a job on FASTA or FASTQ.
func (s *Scanner) cutRecords(j *job, atOnce bool) blocks {
	if j.part.mates == nil {
		if j.recordBlocks == nil {
			j.recordBlocks = new(recordBlocks)
		}
		return j.recordBlocks.reset(s, j, atOnce)
	}
	if j.mateFiller == nil {
		j.mateFiller = new(mateFiller)
	}
	return j.streamBlocks.reset(j.mateFiller.reset(s, j), s.history(), s.rawBlockSize())
}
