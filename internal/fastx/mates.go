package fastx

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
)

// AreMates reports whether two names agree, less a last "/1", "/2", ".1" or ".2".
func AreMates(first, second []byte) bool { return bytes.Equal(stem(first), stem(second)) }

func stem(name []byte) []byte {
	if stem := trimMate(name, '/'); len(stem) < len(name) {
		return stem
	}
	return trimMate(name, '.')
}

// trimMate returns name less a last 1 or 2 and the separator before that.
func trimMate(name []byte, separator byte) []byte {
	if n := len(name) - 2; n >= 0 && name[n] == separator && (name[n+1] == '1' || name[n+1] == '2') {
		return name[:n]
	}
	return name
}

// NoMateError returns the error for a read that is alone.
func NoMateError(name []byte) error {
	return fmt.Errorf("record %s has no mate", ShowName(string(name)))
}

// mateText is the room for each input's own joined stream.
const mateText = 64 << 10

// Mates reads two inputs as if they were one, in which their records alternate.
// Offsets are those of that interleaved input.
type Mates struct {
	inputs  [2]mate
	turn    int   // the index of the input whose record comes next
	surplus bool  // the first input has ended, and so must the second
	err     error // final

	offset, rawOffset int64 // how much has been put out
}

// A mate is one input, and its latest batch.
type mate struct {
	reader Reader
	batch  Batch
	err    error // follows the batch

	text      []byte // the batch's part of the joined stream
	textStart int64

	// How much has been put out.
	offset, rawOffset int64
	records           int // of the batch
}

// Reset readies m for two inputs in the given format, and keeps its memory.
func (m *Mates) Reset(first, second *bufio.Reader, format Format, opt Options) {
	*m = Mates{inputs: m.inputs}
	for i, src := range []*bufio.Reader{first, second} {
		in := &m.inputs[i]
		*in = mate{reader: in.reader, batch: in.batch, text: in.text[:0]}
		in.batch.clear()
		in.reader.Reset(src, format, opt)
		if in.text == nil {
			in.text = make([]byte, 0, mateText)
		}
	}
}

// InSecond reports whether the error that Read has returned is in the second input.
func (m *Mates) InSecond() bool { return m.turn == 1 && m.err != nil }

// Read is like [Reader.Read], but the batch shares no memory with m, and takes
// no more of the input than dst is long.
func (m *Mates) Read(dst []byte, b *Batch) (n int, err error) {
	if cap(b.merged) < len(dst) {
		b.merged = make([]byte, len(dst))
	}
	b.clear()
	b.RawStart = m.rawOffset
	room := mateRoom{dst, b.merged[:len(dst)], m.offset, m.rawOffset}
	if in := &m.inputs[m.turn]; m.err == nil && in.isSpent() {
		in.fill()
	}
	for m.err == nil && b.hasRoom() && m.take(&room, b) {
	}
	in := &m.inputs[m.turn]
	unfinished := in.batch.Unfinished
	if record := in.record(); record != nil {
		unfinished = record.RawStart
	}
	b.Raw, b.Unfinished = b.merged[:m.rawOffset-b.RawStart], m.rawOffset+min(unfinished-in.rawOffset, 0)
	return int(m.offset - room.start), m.err
}

// A mateRoom is where a call of Read writes, and at what offsets that begins.
type mateRoom struct {
	text, raw       []byte
	start, rawStart int64
}

// take moves the record whose turn it is to room and b, or as much of it as has
// been parsed and fits. It reports whether the turn has passed.
func (m *Mates) take(room *mateRoom, b *Batch) bool {
	in := &m.inputs[m.turn]
	record, end, rawEnd := in.record(), in.textStart+int64(len(in.text)), in.batch.RawEnd()
	if m.surplus && record != nil {
		m.err = NoMateError(record.Name)
		return false
	}
	if in.records+1 < len(in.batch.Records) {
		end = in.batch.Records[in.records+1].Start
	}
	if record != nil {
		rawEnd = min(rawEnd, record.RawEnd)
	}
	shift, rawShift := m.offset-in.offset, m.rawOffset-in.rawOffset
	in.offset += int64(copy(room.text[m.offset-room.start:], in.text[in.offset-in.textStart:end-in.textStart]))
	in.rawOffset += int64(copy(room.raw[m.rawOffset-room.rawStart:], in.batch.Raw[in.rawOffset-in.batch.RawStart:rawEnd-in.batch.RawStart]))
	m.offset, m.rawOffset = in.offset+shift, in.rawOffset+rawShift

	fits := in.offset == end && in.rawOffset == rawEnd
	whole := fits && record != nil && record.RawEnd != Open
	if record != nil {
		b.addShifted(record, shift, rawShift, whole)
	}
	switch {
	case whole:
		in.records++
	case !fits:
		return false
	case in.err == io.EOF && m.turn == 0:
		m.surplus = true
	default:
		m.err = in.err
		return false
	}
	m.turn = 1 - m.turn
	return true
}

// addShifted lists a record of another batch, as open unless it is whole.
func (b *Batch) addShifted(from *Record, shift, rawShift int64, whole bool) {
	b.names = append(b.names, from.Name...)
	b.Records = append(b.Records, Record{})
	r := &b.Records[len(b.Records)-1]
	r.Name = b.names[len(b.names)-len(from.Name):]
	r.Start, r.End, r.RawStart, r.RawEnd = from.Start+shift, Open, from.RawStart+rawShift, Open
	if from.End != Open {
		r.End = from.End + shift
	}
	if whole {
		r.RawEnd = from.RawEnd + rawShift
	}
}

// record returns the first record of the batch that is not all put out, or nil.
func (in *mate) record() *Record {
	if in.records == len(in.batch.Records) {
		return nil
	}
	return &in.batch.Records[in.records]
}

// isSpent reports whether the batch has nothing more to give, and another follows.
func (in *mate) isSpent() bool {
	record := in.record()
	return in.err == nil && (record == nil || record.RawEnd == Open) &&
		in.offset == in.textStart+int64(len(in.text)) && in.rawOffset == in.batch.RawEnd()
}

func (in *mate) fill() {
	var n int
	n, in.err = in.reader.Read(in.text[:mateText], &in.batch)
	in.text, in.textStart, in.records = in.text[:n], in.offset, 0
}
