package patterns

import "strings"

const (
	// Chunks double in size from minChunk, so that a tiny list stays tiny, up
	// to maxChunk, which bounds the room left unused in the last.
	minChunk = 256
	maxChunk = 64 << 10

	// A line this long gets a chunk of its own size, as a few such lines could
	// leave much of a shared one unused.
	longLine = maxChunk / 16
)

// A store packs lines into a few big strings, each line with a '\n' after it.
// It never moves what it holds, and needs no index while it grows.
type store struct {
	chunks  []string
	last    strings.Builder // the last of chunks
	planned int             // its size, unless it was made for a long line
}

// add appends line, which holds no '\n'.
func (s *store) add(line []byte) {
	if s.last.Cap()-s.last.Len() <= len(line) {
		s.planned = min(max(2*s.planned, minChunk), maxChunk)
		if len(line) >= longLine {
			s.planned = 0
		}
		s.last.Reset()
		s.last.Grow(max(s.planned, len(line)+1))
		s.chunks = append(s.chunks, "")
	}
	s.last.Write(line)
	s.last.WriteByte('\n')
	s.chunks[len(s.chunks)-1] = s.last.String()
}

// all yields the lines in order.
func (s *store) all(yield func(string) bool) {
	for _, chunk := range s.chunks {
		for chunk != "" {
			end := strings.IndexByte(chunk, '\n')
			if !yield(chunk[:end]) {
				return
			}
			chunk = chunk[end+1:]
		}
	}
}
