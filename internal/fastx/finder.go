package fastx

import "bytes"

// A finder finds one byte value in a stream. It remembers how far it has
// looked, so a byte that is rare or absent costs one pass over the stream, not
// one pass over the window for every line.
type finder struct {
	target byte
	clear  int64 // there is no target between the last query and this offset
}

// index returns the index of the first target in window[from:], counted from
// the start of window, or len(window). The window lies at offset start in the
// stream; neither start+from nor the window's end may go back between calls.
func (f *finder) index(window []byte, start int64, from int) int {
	from = int(max(int64(from), f.clear-start))
	if from < len(window) && window[from] != f.target {
		if i := bytes.IndexByte(window[from:], f.target); i >= 0 {
			from += i
		} else {
			from = len(window)
		}
	}
	f.clear = start + int64(from)
	return from
}
