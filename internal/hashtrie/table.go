package hashtrie

import "unsafe"

// newTable returns memory that will all be used, and at random.
func newTable[T any](length int) []T {
	table := make([]T, length)
	if length > 0 {
		askForHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), uintptr(length)*unsafe.Sizeof(table[0])))
	}
	clear(table) // a page that is first read faults again when it is written
	return table
}
