package stream

import (
	"errors"
	"math/bits"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// shard narrows p to the part of its file that the options ask for.
func (s *Scanner) shard(p *part, selects unit) error {
	switch {
	case p.resumed:
		return errors.New("a search that goes on from a bookmark has no shards")
	case p.decompressor != nil:
		return errors.New("a compressed file cannot be split into shards: decompress it first")
	case !p.plain():
		if _, err := p.text.buffered().Peek(1); err != nil && p.file.Regular() {
			return nil // every part of an empty file is empty
		}
		return errors.New("shards need a plain file, whose size is known")
	case p.records == fastx.FASTQ && p.transcoder != nil:
		return errors.New("FASTQ that is not UTF-8 cannot be split into shards: convert it first")
	}
	size := p.file.Size()
	from, to := share(size, s.opt.Shard-1, s.opt.Shards), share(size, s.opt.Shard, s.opt.Shards)
	var start, end int64
	if p.records == fastx.None && selects == matches {
		unit := int64(p.encoding.Unit())
		margin := int64(s.reach()) * unit
		start, end = max(from-margin, 0)/unit*unit, min((to+margin)/unit*unit, size)
		p.from, p.to = from, to
	} else {
		var err error
		if start, err = p.nextStart(from, 0); err != nil {
			return err
		}
		if end = start; start < to {
			end, p.fault = p.nextStart(to, start)
		}
	}
	p.narrow(start, end)
	p.origin.Offset = start
	return nil
}

// share returns size*i/n, which may not fit in 64 bits on the way.
func share(size int64, i, n int) int64 {
	high, low := bits.Mul64(uint64(size), uint64(i))
	quotient, _ := bits.Div64(high, low, uint64(n))
	return int64(quotient)
}

// nextStart returns where the first line or record starts that does not start
// before offset, or else the size of the file. One is known to start at known.
func (p *part) nextStart(offset, known int64) (int64, error) {
	size := p.file.Size()
	switch {
	case offset == 0 || offset == size:
		return offset, nil
	case p.records == fastx.FASTQ:
		return p.nextRead(offset, known), nil
	}
	marks := []string{"\n"}
	if p.records == fastx.FASTA {
		marks = []string{"\n>", "\r>", "\n\ufeff>", "\r\ufeff>"}
	}
	set, err := automaton.Compile(marks, automaton.Options{})
	if err != nil {
		return 0, err
	}
	unit, start := int64(p.encoding.Unit()), size
	lineEnd := (offset - 1) / unit * unit // the first place for the one before the start
	p.narrow(lineEnd, size)
	_, err = NewScanner(set, Options{Limit: 1, Threads: 1}).Matches(p.Input, func(h *Hit) bool {
		start = lineEnd + h.Start + unit
		return true
	})
	return start, err
}

// nextRead is nextStart for FASTQ, which must be parsed from a known start, as
// a line of quality can look like a header. A fault ends the file: the part in
// which it lies reports it, and later parts are empty, as the whole output is.
func (p *part) nextRead(offset, known int64) int64 {
	p.narrow(known, p.file.Size())
	reads := fastx.NewReader(p.text.buffered(), fastx.FASTQ, fastx.Options{})
	var batch fastx.Batch
	discard := make([]byte, stageSize)
	for {
		_, err := reads.Read(discard, &batch)
		for _, record := range batch.Records {
			if known+record.RawStart >= offset {
				return known + record.RawStart
			}
		}
		if err != nil {
			return p.file.Size()
		}
	}
}
