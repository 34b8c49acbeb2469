package fastx

import (
	"math"
	"strconv"
	"unsafe"
)

// Open stands for an end that is not known yet. It is greater than any offset.
const Open = math.MaxInt64

const (
	// maxName bounds the one part of a record that must be held whole.
	maxName = 64 << 10

	// A Batch takes no further record once it has this many records or bytes of
	// copied names, so that it stays small however short the sequences are.
	batchRecords = 2048
	batchNames   = 64 << 10

	// BatchBytes is about the most memory that a Batch takes.
	BatchBytes = batchRecords*int64(unsafe.Sizeof(Record{})+unsafe.Sizeof(plainRead{})) + batchNames + maxName

	// shownName is how much of a name fits in a one-line error.
	shownName = 100
)

// A Record says where one record lies.
type Record struct {
	// Name is the header up to its first blank, less the mark and the blanks
	// right after that.
	Name []byte

	// Start and End bound the record's [Field], without its wrap, in the joined
	// stream. End is Open until the field is known to be over.
	Start, End int64

	// RawStart and RawEnd bound the record as written in the input: FASTA up to
	// the next header, FASTQ through the line end of its quality. RawEnd is
	// Open until the record is whole and sound and its '\n' has been put out.
	RawStart, RawEnd int64
}

// A Batch describes what one call of [Parser.Parse] went through. It shares
// memory with that call's input, and none with the Parser.
type Batch struct {
	// Records are those that the call touched, in order. A record is listed
	// from the call that completes its name to the one that sets its RawEnd.
	Records []Record

	// Raw is the input that the call consumed, which begins at offset RawStart.
	Raw      []byte
	RawStart int64

	// Unfinished is the offset of the first record that is not over, even if
	// only a part of its name has come, or else the end of Raw.
	Unfinished int64

	// Full says that the call stopped for want of room, not of input.
	Full bool

	survey survey
	names  []byte // storage for the names that are not in Raw
	merged []byte // storage for Raw, where that comes from two inputs
}

// RawEnd returns the offset just after Raw.
func (b *Batch) RawEnd() int64 { return b.RawStart + int64(len(b.Raw)) }

// clear empties b, and keeps its memory.
func (b *Batch) clear() {
	b.Records, b.names, b.Raw = b.Records[:0], b.names[:0], nil
	b.RawStart, b.Unfinished, b.Full = 0, 0, false
}

// hasRoom reports whether b can take another record.
func (b *Batch) hasRoom() bool {
	return len(b.Records) == 0 || len(b.Records) < batchRecords && len(b.names) < batchNames
}

// ShowName returns a record's name as it should appear in an error: cut to fit
// a line, and with nothing in it that could drive a terminal.
func ShowName(name string) string {
	if name == "" {
		return `""`
	}
	if len(name) > shownName {
		name = name[:shownName] + "..."
	}
	quoted := strconv.Quote(name)
	return quoted[1 : len(quoted)-1]
}
