package decode

import (
	"bufio"
	"bytes"
)

// IsCompressed reports whether [Decompress] would decompress r.
func IsCompressed(r *bufio.Reader) bool { return formatOf(r) != nil }

// IsUTF32 reports whether head begins with the byte order mark of UTF-32, which
// is not decoded.
func IsUTF32(head []byte) bool {
	return bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff"))
}
