package stream

import (
	"errors"
	"io"
	"iter"

	"github.com/kmpgrep/kmpgrep/internal/decode"
	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/source"
)

// firstLookBack is how far before a cut the search for a record begins. It takes
// in a whole block of BGZF.
const firstLookBack = 128 << 10

// shardRecords narrows p to the records that start in the stored bytes [from, to),
// or in the blocks of BGZF that do. A pair starts where its first read does.
func (p *part) shardRecords(from, to int64, paired bool) error {
	if err := p.rewind(0); err != nil {
		return err
	}
	// Only counting tells which read is the first of a pair, or where its mate is.
	if paired || p.transcoder != nil || p.records == fastx.FASTQ && !fastx.HasFourLines(p.Input) {
		return p.shardByParsing(from, to, paired)
	}
	start, err := p.findRecord(from)
	if err != nil {
		return err
	}
	end, err := p.findRecord(to)
	p.fault, p.seam = err, end != textEnd
	return p.view(start, end)
}

// findRecord returns the place of the first record that does not start before a
// stored offset, and reads only what lies near that.
func (p *part) findRecord(offset int64) (place, error) {
	switch offset {
	case 0:
		return place{}, nil
	case p.file.Size():
		return textEnd, nil
	}
	for back := int64(firstLookBack); ; back *= 2 {
		found, err := p.findRecordFrom(max(offset-back, 0), offset)
		switch {
		case err == nil:
			return found, nil
		case err == io.EOF:
			return textEnd, nil
		case !errors.Is(err, fastx.ErrMidLine):
			return textEnd, err
		}
	}
}

func (p *part) findRecordFrom(base, offset int64) (found place, err error) {
	if p.decompressor != nil {
		if base, err = decode.BlockAt(p.whole(), p.file.Size(), base); err != nil {
			return found, err
		}
	}
	lead, err := p.textLen(base, offset)
	if err != nil {
		return found, err
	}
	if base > 0 && lead <= int64(fastx.MaxUnparsed) { // blocks may be empty
		return found, fastx.ErrMidLine
	}
	if err := p.rewind(base); err != nil {
		return found, err
	}
	if found.base = base; p.records == fastx.FASTA {
		found.skip, err = fastx.NextFASTA(p.text.buffered(), lead, base == 0)
	} else {
		found.skip, err = fastx.NextFourLines(p.text.buffered(), lead)
	}
	return found, err
}

// shardByParsing is shardRecords from the start of the file. A fault ends the
// file: the part in which it lies reports it, and later parts are empty, as the
// whole output is.
func (p *part) shardByParsing(from, to int64, paired bool) error {
	var cuts [2]int64
	for i, offset := range [2]int64{from, to} {
		var err error
		if cuts[i], err = p.textLen(0, offset); err != nil {
			return err
		}
	}
	if to == p.file.Size() {
		cuts[1] = source.NoEnd
	}
	group := int64(1)
	if paired && p.mates == nil {
		group = 2
	}
	indexes, err := p.viewRecords(p.records, cuts, func(index, start int64) int64 {
		if index%group != 0 {
			return -1
		}
		return start
	})
	if err == nil && p.mates != nil {
		if _, err = p.mates.viewRecords(p.records, indexes, func(index, _ int64) int64 { return index }); err != nil {
			err = &MateError{err}
		}
	}
	return err
}

// viewRecords narrows the text to the records from the first whose key reaches
// cuts[0], up to the first whose key reaches cuts[1]. It returns their indexes.
func (in *Input) viewRecords(format fastx.Format, cuts [2]int64, key func(index, start int64) int64) ([2]int64, error) {
	places, indexes := [2]place{textEnd, textEnd}, [2]int64{source.NoEnd, source.NoEnd}
	if err := in.rewind(0); err != nil {
		return indexes, err
	}
	i := 0
	for ; i < len(cuts) && cuts[i] == 0; i++ {
		places[i], indexes[i] = place{}, 0
	}
	for index, start := range in.recordStarts(format) {
		for ; i < len(cuts) && key(index, start) >= cuts[i]; i++ {
			places[i], indexes[i] = place{skip: start}, index
		}
		if i == len(cuts) || cuts[i] == source.NoEnd {
			break
		}
	}
	return indexes, in.view(places[0], places[1])
}

// recordStarts returns the index and the offset of each record before any fault.
func (in *Input) recordStarts(format fastx.Format) iter.Seq2[int64, int64] {
	return func(yield func(index, start int64) bool) {
		reader := fastx.NewReader(in.text.buffered(), format, fastx.Options{SkipNames: true})
		discard := make([]byte, stageSize)
		var batch fastx.Batch
		index, last, lastEnd := int64(0), int64(-1), int64(0)
		for err := error(nil); err == nil; {
			_, err = reader.Read(discard, &batch)
			for _, record := range batch.Records {
				if start := record.RawStart; start > last {
					if format == fastx.FASTA && index > 0 {
						start = lastEnd // a BOM would pass for sequence at the end of a part
					}
					if !yield(index, start) {
						return
					}
					index, last = index+1, record.RawStart
				}
				lastEnd = record.RawEnd
			}
		}
	}
}
