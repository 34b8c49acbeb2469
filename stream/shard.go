package stream

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
)

// shard narrows p to the part of its file that the options ask for.
func (s *Scanner) shard(p *part, selects unit) error {
	if err := p.checkShard(p.records); err != nil {
		return err
	}
	if p.mates != nil {
		if err := p.mates.checkShard(p.records); err != nil {
			return &MateError{err}
		}
	}
	if !p.file.Seekable() || p.mates != nil && !p.mates.file.Seekable() {
		return nil // every part of an empty file is empty
	}
	size := p.file.Size()
	from, to := share(size, s.opt.Shard-1, s.opt.Shards), share(size, s.opt.Shard, s.opt.Shards)
	if p.records != fastx.None {
		return p.shardRecords(from, to, selects == pairs)
	}
	var start, end int64
	if selects == matches {
		unit := int64(p.encoding.Unit())
		margin := int64(s.reach()) * unit
		start, end = max(from-margin, 0)/unit*unit, min((to+margin)/unit*unit, size)
		p.from, p.to = from, to
	} else {
		var err error
		if start, err = p.nextLine(from); err != nil {
			return err
		}
		if end = start; start < to {
			end, p.fault = p.nextLine(to)
		}
	}
	p.narrow(start, end)
	p.origin.Offset = start
	return nil
}

// checkShard returns why the input cannot be split, if it cannot.
func (in *Input) checkShard(records fastx.Format) error {
	switch {
	case in.resumed:
		return errors.New("a search that goes on from a bookmark has no shards")
	case !in.file.Seekable():
		if _, err := in.text.buffered().Peek(1); err != nil && in.file.Regular() {
			return nil
		}
		return errors.New("shards need a plain file, whose size is known")
	case in.decompressor != nil && records == fastx.None:
		return errors.New("compressed text cannot be split into shards: decompress it first")
	case in.decompressor != nil && !decode.IsBGZF(&in.file):
		return errors.New("only BGZF can be split into shards: compress the file anew with bgzip, or decompress it")
	case in.transcoder != nil && (records == fastx.FASTQ || in.decompressor != nil):
		return fmt.Errorf("this %v is not UTF-8, and cannot be split into shards: convert it first", records)
	}
	return nil
}

// share returns size*i/n, which may not fit in 64 bits on the way.
func share(size int64, i, n int) int64 {
	high, low := bits.Mul64(uint64(size), uint64(i))
	quotient, _ := bits.Div64(high, low, uint64(n))
	return int64(quotient)
}

// nextLine returns where the first line starts that does not start before
// offset, or else the size of the file.
func (p *part) nextLine(offset int64) (int64, error) {
	size := p.file.Size()
	if offset == 0 || offset == size {
		return offset, nil
	}
	set, err := automaton.Compile([]string{"\n"}, automaton.Options{})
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
