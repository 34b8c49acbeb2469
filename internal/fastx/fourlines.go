package fastx

import "slices"

// takeReads is a shortcut through FASTQ as nearly all of it is written. It takes
// the plain reads that follow each other from the header at the cursor on, and
// reports whether there was one. All else it leaves to the steps.
//
// Its work is in several small loops, each of which fits in the registers.
func (p *Parser) takeReads() bool {
	if !hasShortcut(p.format, p.opt) {
		return false
	}
	b, s := p.batch, &p.batch.survey
	reads := s.from(p.in, p.at, p.opt)
	at := p.at + len(s.block) - len(p.in)
	reads = adjoining(reads[:min(len(reads), batchRecords-len(b.Records))], int32(at))
	records := slices.Grow(b.Records, len(reads))
	fresh := records[len(records):][:len(reads)]
	var n int
	if p.opt.Field == Sequence {
		n = putSequences(p.out[p.n:], s.block, reads, fresh)
	} else {
		n = putLabels(p.out[p.n:], s.block, reads, fresh, p.opt.Field)
	}
	if n == 0 {
		return false
	}
	last, written := reads[n-1], int(fresh[n-1].End)+1
	describe(fresh[:n], s.block, reads, p.outOffset(), p.inOffset()-int64(at))
	b.Records, p.name = records[:len(records)+n], firstWord(s.block[last.start+1:])
	p.at, p.n, s.next = p.at+int(last.end)-at, p.n+written, s.next+n
	return true
}

func hasShortcut(format Format, opt Options) bool {
	return format == FASTQ && opt.Wrap == 0 && !opt.WholeHeader
}

// adjoining returns the first reads, as far as they leave no gap from at on.
func adjoining(reads []plainRead, at int32) []plainRead {
	for i := range reads {
		if reads[i].start != at {
			return reads[:i]
		}
		at = reads[i].end
	}
	return reads
}

// putSequences writes the sequences of as many reads as fit in dst, each with its
// '\n', and returns how many. It sets each record's End to an index in dst.
func putSequences(dst, block []byte, reads []plainRead, records []Record) int {
	at := 0
	for i := range reads {
		bases := block[reads[i].bases:reads[i].basesEnd]
		end := at + len(bases)
		if end >= len(dst) {
			return i
		}
		dst[end], records[i].End = '\n', int64(end)
		copy(dst[at:end], bases)
		at = end + 1
	}
	return len(reads)
}

// putLabels is putSequences for the field [Name] or [Header].
func putLabels(dst, block []byte, reads []plainRead, records []Record, field Field) int {
	out := dst[:0]
	for i := range reads {
		read := &reads[i]
		if len(out)+2*int(read.headerEnd-read.start) > len(dst) {
			return i
		}
		if field == Name {
			out = appendName(out, block[read.start+1:read.nameEnd])
		} else {
			out = append(out, trimBlanks(block[read.start+1:read.headerEnd])...)
		}
		records[i].End, out = int64(len(out)), append(out, '\n')
	}
	return len(reads)
}

// describe completes the records of reads, given the offsets of dst and block.
func describe(records []Record, block []byte, reads []plainRead, dstStart, blockStart int64) {
	start := dstStart
	for i := range records {
		r, read := &records[i], &reads[i]
		r.Name = block[read.start+1 : read.nameEnd]
		r.RawStart, r.RawEnd = blockStart+int64(read.start), blockStart+int64(read.end)
		r.Start, r.End = start, dstStart+r.End
		start = r.End + 1
	}
}
