package decode

import (
	"bufio"
	"slices"
)

// IsCompressed reports whether [Decompress] would decompress r.
func IsCompressed(r *bufio.Reader) bool {
	return slices.ContainsFunc(formats, func(f format) bool { return f.begins(r) })
}
