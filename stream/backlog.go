package stream

import "bytes"

// A backlog is the last few lines that were passed over, which may yet be
// context. It knows only where they start and how many they are.
type backlog struct {
	size   int64 // the most lines that it holds
	keeper *keeper

	start int64
	lines int64
}

// restart empties the backlog. The next line starts at the given offset.
func (b *backlog) restart(start int64) { b.start, b.lines = start, 0 }

// add takes in the lines that end in text, whose own end is a line's.
func (b *backlog) add(text []byte, end int64) {
	if len(text) == 0 {
		return // the input's last line has no line end, and is context to nothing
	}
	rest, lines := text[:len(text)-1], int64(0)
	for ; lines < b.size; lines++ {
		i := bytes.LastIndexByte(rest, '\n')
		if i < 0 { // too few to replace all the older ones
			b.lines += lines + 1
			b.drop(b.lines-b.size, end)
			return
		}
		rest = rest[:i]
	}
	b.start, b.lines = end-int64(len(text)-len(rest)-1), lines
}

// drop forgets the oldest n lines of a backlog that has the given end.
func (b *backlog) drop(n, end int64) {
	if n <= 0 {
		return
	}
	b.lines -= n
	b.keeper.each(b.start, end, func(piece []byte) bool {
		for ; n > 0; n-- {
			i := bytes.IndexByte(piece, '\n')
			if i < 0 {
				b.start += int64(len(piece))
				return true
			}
			b.start, piece = b.start+int64(i)+1, piece[i+1:]
		}
		return false
	})
}
