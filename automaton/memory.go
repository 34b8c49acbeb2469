package automaton

import (
	"math"
	"unsafe"
)

// reserve accounts for memory that the set and each matcher cannot do without,
// before it is taken.
func (c *compiler) reserve(tableBytes, matcherBytes int64) error {
	c.stats.TableBytes += tableBytes
	c.stats.MatcherBytes += matcherBytes
	c.needed += tableBytes + matcherBytes
	if c.MaxMemory > 0 && c.stats.TableBytes+c.stats.MatcherBytes > c.MaxMemory {
		return &MemoryError{Need: c.needed}
	}
	return nil
}

// bytesOf returns the size of n values of a type.
func bytesOf[T any](n int) int64 {
	var value T
	return int64(n) * int64(unsafe.Sizeof(value))
}

// room returns the memory that may go into a table that only adds speed. It
// leaves most of what is free for the tables still to come.
func (c *compiler) room() int64 {
	switch {
	case c.lean:
		return 0
	case c.MaxMemory <= 0:
		return math.MaxInt32
	}
	return min((c.MaxMemory-c.stats.TableBytes-c.stats.MatcherBytes)/4, math.MaxInt32)
}

// spare takes as much of wanted as there is room for.
func (c *compiler) spare(wanted int64) int64 {
	granted := min(wanted, c.room())
	c.stats.TableBytes += granted
	return granted
}
