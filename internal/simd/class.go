package simd

// A Class is a set of bytes. A byte is in it if its nibbles' entries share a bit.
// The bit stands for two high nibbles, one of them ASCII, so a class that goes
// beyond ASCII may hold more than was put into it.
type Class struct {
	low, high [1]Lookup
}

// NewClass returns the class of the bytes that pass a test.
func NewClass(has func(byte) bool) *Class {
	c := new(Class)
	for b := range 256 {
		if has(byte(b)) {
			c.Insert(byte(b))
		}
	}
	return c
}

// Insert adds a byte.
func (c *Class) Insert(b byte) {
	bit := byte(1) << (b >> 4 & 7)
	c.low[0].Table[b&15] |= bit
	c.high[0].Table[b>>4] = bit
}

// Mark is a Mark kernel for the bytes in the class.
func (c *Class) Mark(marks []uint64, text []byte) { MarkBuckets(marks, text, c.low[:], c.high[:]) }

// Unmark clears the marks of the bytes in the class.
func (c *Class) Unmark(marks []uint64, text []byte) {
	for i := range marks {
		marks[i] = ^marks[i]
	}
	c.Mark(marks, text)
	for i := range marks {
		marks[i] = ^marks[i]
	}
}
