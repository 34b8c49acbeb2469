package automaton

// A Boundary says what must lie on both sides of a match. The start and the end
// of a stream serve as any boundary.
type Boundary uint8

const (
	// Anywhere asks for nothing.
	Anywhere Boundary = iota
	// WholeWord asks that no letter, digit, combining mark or '_' touch the
	// match. In Bytes and Hex, only those of ASCII count.
	WholeWord
	// WholeLine asks for line ends. A CR before the LF is no part of a line,
	// nor, in Text, is a BOM at its start.
	WholeLine
)
