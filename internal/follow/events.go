package follow

import (
	"os"

	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
)

// News is what the system has told of the files.
type news struct {
	renamed  bool           // a name that matters has come or gone
	arrivals map[string]int // how many files came to each log's name
	written  map[int32]bool // by their watches
}

// A catch is a file that was opened the moment it came to a log's name or left it,
// however far behind the search was: an open file cannot be rotated out of reach.
type catch struct {
	name string
	file *os.File
	info os.FileInfo
}

// A watch has the writes to one file told, under whatever name.
type watch struct {
	id   int32 // 0 for none
	file checkpoint.FileID
}
