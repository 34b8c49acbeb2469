package report

// Options say how results are printed.
type Options struct {
	Format Format
	Color  When

	Named      bool // rows and lines begin with their file
	FileColumn bool // and in BED end with it
	Null       bool // a NUL follows a file's name

	Lines       bool // whole lines are selected
	Context     bool // their groups are parted by "--"
	LineNumbers bool
	ByteOffsets bool // of lines; a row has its own anyway

	Flanks  bool   // a row shows what is around its match
	Hex     bool   // matched text is printed in hex
	CostKey string // unless empty, JSON's key for a match's mismatches or edits
}

// A Format is the shape of a row.
type Format uint8

// The formats. DefaultFormat leaves it to the kind of input.
const (
	DefaultFormat Format = iota
	Text
	Offsets
	JSON
	BED
)

// When forces a feature on or off.
type When uint8

// The choices.
const (
	Auto When = iota
	Always
	Never
)
