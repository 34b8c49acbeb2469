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
const mateText = 32 << 10

// Mates reads two inputs as if they were one, in which their records alternate.
// Offsets are those of that interleaved input.
type Mates struct {
	inputs  [2]mate
	turn    int   // the index of the input whose record comes next
	surplus bool  // the first input has ended, and so must the second
	err     error // final

	offset, rawOffset int64 // how much has been put out
}

// A mate is one input, and what has been parsed of it but not yet put out.
type mate struct {
	reader Reader
	batch  Batch
	err    error // follows the batch

	storage           []byte
	text, raw         []byte
	offset, rawOffset int64 // of those
	records           []Record
}

// Reset readies m for two inputs in the given format, and keeps its memory.
func (m *Mates) Reset(first, second *bufio.Reader, format Format, opt Options) {
	*m = Mates{inputs: m.inputs}
	for i, src := range []*bufio.Reader{first, second} {
		in := &m.inputs[i]
		*in = mate{reader: in.reader, batch: in.batch, storage: in.storage}
		in.reader.Reset(src, format, opt)
		if in.storage == nil {
			in.storage = make([]byte, mateText)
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
	b.Records, b.names, b.Raw, b.RawStart = b.Records[:0], b.names[:0], b.merged[:0:len(dst)], m.rawOffset
	out := dst[:0:len(dst)]
	if in := &m.inputs[m.turn]; m.err == nil && in.isSpent() {
		in.fill()
	}
	for whole := true; whole && m.err == nil && b.hasRoom(); {
		out, whole = m.take(out, b)
	}
	b.Unfinished = m.rawOffset
	if in := &m.inputs[m.turn]; len(in.records) > 0 {
		b.Unfinished += min(in.records[0].RawStart-in.rawOffset, 0)
	} else {
		b.Unfinished += min(in.batch.Unfinished-in.rawOffset, 0)
	}
	return len(out), m.err
}

// take moves the record whose turn it is to out and b, or as much of it as has
// been parsed and fits. It reports whether the turn has passed.
func (m *Mates) take(out []byte, b *Batch) (_ []byte, passed bool) {
	in := &m.inputs[m.turn]
	if m.surplus && len(in.records) > 0 {
		m.err = NoMateError(in.records[0].Name)
		return out, false
	}
	text, raw := in.text, in.raw
	if len(in.records) > 1 {
		text = text[:in.records[1].Start-in.offset]
	}
	whole := len(in.records) > 0 && in.records[0].RawEnd != Open
	if whole {
		raw = raw[:in.records[0].RawEnd-in.rawOffset]
	}
	fits := len(text) <= cap(out)-len(out) && len(raw) <= cap(b.Raw)-len(b.Raw)
	if len(in.records) > 0 {
		m.list(b, in, fits)
	}
	text, raw = text[:min(len(text), cap(out)-len(out))], raw[:min(len(raw), cap(b.Raw)-len(b.Raw))]
	out, b.Raw = append(out, text...), append(b.Raw, raw...)
	in.text, in.offset, m.offset = in.text[len(text):], in.offset+int64(len(text)), m.offset+int64(len(text))
	in.raw, in.rawOffset, m.rawOffset = in.raw[len(raw):], in.rawOffset+int64(len(raw)), m.rawOffset+int64(len(raw))

	switch {
	case !fits:
		return out, false
	case whole:
		in.records = in.records[1:]
	case in.err == io.EOF && m.turn == 0:
		m.surplus = true
	default:
		m.err = in.err
		return out, false
	}
	m.turn = 1 - m.turn
	return out, true
}

// list adds the first record of in to b, as open unless all that is left of it fits.
func (m *Mates) list(b *Batch, in *mate, fits bool) {
	r := in.records[0]
	b.names = append(b.names, r.Name...)
	r.Name = b.names[len(b.names)-len(r.Name):]
	shift, rawShift := m.offset-in.offset, m.rawOffset-in.rawOffset
	r.Start, r.RawStart = r.Start+shift, r.RawStart+rawShift
	if r.End != Open {
		r.End += shift
	}
	if fits && r.RawEnd != Open {
		r.RawEnd += rawShift
	} else {
		r.RawEnd = Open
	}
	b.Records = append(b.Records, r)
}

// isSpent reports whether the batch has nothing more to give, and another follows.
func (in *mate) isSpent() bool {
	return in.err == nil && len(in.text) == 0 && len(in.raw) == 0 && (len(in.records) == 0 || in.records[0].RawEnd == Open)
}

func (in *mate) fill() {
	var n int
	n, in.err = in.reader.Read(in.storage, &in.batch)
	in.text, in.raw, in.records = in.storage[:n], in.batch.Raw, in.batch.Records
}
