package hashtrie

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// askForHugePages covers only those that lie wholly within some memory, so they
// take no more of it. A lookup then misses the cache, but not the TLB as well.
func askForHugePages(memory []byte) {
	if lead := int(-uintptr(unsafe.Pointer(&memory[0])) % hugePage); len(memory) >= lead+hugePage {
		_ = unix.Madvise(memory[lead:][:(len(memory)-lead)&^(hugePage-1)], unix.MADV_HUGEPAGE) // it is only advice
	}
}
