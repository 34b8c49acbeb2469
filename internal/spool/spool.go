// Package spool holds the bytes of a stream that have left the scan window but
// may still be printed: a long line, lines of context, a record.
package spool

import (
	"errors"
	"fmt"
	"io"
)

const (
	// pageSize is the step by which memory grows and the unit of disk traffic:
	// large enough to hide the cost of a system call.
	pageSize = 64 << 10

	// maxMemory is how much is held in memory. Few lines or reads are longer.
	maxMemory = 1 << 20

	// maxHeld stops an endless line before it fills the disk.
	maxHeld = 16 << 30
)

var (
	errTooLong = errors.New("a line or record to be held is longer than the limit of 16 GiB")
	errShrunk  = errors.New("the file shrank while it was being read")
)

// A Spool holds one range of a stream, which only moves forward. Its newest
// bytes are in memory. Older ones are read again from the stream's source if
// that is possible, and are otherwise in a temporary file.
type Spool struct {
	// The range held is [from, end). What lies at or after base is in pages,
	// and base is the offset of the first page's first byte.
	from, base, end int64
	pages           [][]byte

	reread io.ReaderAt
	file   tempFile

	// cache is the last page read from either, which begins at cacheStart.
	cache      []byte
	cacheStart int64
}

// Reset empties a Spool that is new or closed, and keeps its memory. Unless it
// is nil, reread gives the stream's bytes again by their offset, and no
// temporary file is needed.
func (s *Spool) Reset(reread io.ReaderAt) {
	*s = Spool{reread: reread, pages: s.pages, cache: s.cache[:0]}
}

// Keep makes the spool hold the stream from offset from to the end of window,
// which begins at windowStart. From one call to the next, from must not
// decrease, and whatever is not yet held must lie in the window.
func (s *Spool) Keep(from int64, window []byte, windowStart int64) error {
	end := windowStart + int64(len(window))
	switch {
	case from < s.from || max(from, s.end) < windowStart:
		return notHeld(from)
	case end-from > maxHeld:
		return errTooLong
	}
	if err := s.drop(from); err != nil {
		return err
	}
	if end <= s.end {
		return nil
	}
	if s.reread != nil && end-from > maxMemory {
		// Most of it must be read again anyway, so copying is wasted work.
		s.base, s.end = end, end
		return nil
	}
	return s.add(window[s.end-windowStart:])
}

// drop lets go of what lies before from.
func (s *Spool) drop(from int64) error {
	s.from = from
	if from >= s.end {
		s.base, s.end = from, from
	}
	for from-s.base >= pageSize {
		s.recyclePage()
	}
	if s.file.isMostlyBefore(from) {
		return s.file.dropBefore(from, s.takeCache())
	}
	return nil
}

// add appends data, and moves the oldest pages out of memory to make room.
func (s *Spool) add(data []byte) error {
	for len(data) > 0 {
		if s.end-s.base == maxMemory {
			if s.reread == nil {
				if err := s.file.write(s.pages[0], s.base); err != nil {
					return err
				}
			}
			s.recyclePage()
		}
		if s.end-s.base == int64(len(s.pages))*pageSize {
			s.pages = append(s.pages, make([]byte, pageSize))
		}
		n := copy(s.pageFrom(s.end), data)
		data = data[n:]
		s.end += int64(n)
	}
	return nil
}

// recyclePage forgets the first page's bytes and makes it the last page.
func (s *Spool) recyclePage() {
	first := s.pages[0]
	s.pages[copy(s.pages, s.pages[1:])] = first
	s.base += pageSize
}

// pageFrom returns the memory from the given offset to the end of its page.
func (s *Spool) pageFrom(offset int64) []byte {
	i := offset - s.base
	return s.pages[i/pageSize][i%pageSize:]
}

// takeCache empties the cache and returns its storage.
func (s *Spool) takeCache() []byte {
	if s.cache == nil {
		s.cache = make([]byte, pageSize)
	}
	s.cache = s.cache[:0]
	return s.cache[:pageSize]
}

// Each calls visit with the bytes [from, to) of the stream, in order and in
// pieces, until it returns false. They come from window, which begins at
// windowStart, or else from the spool. A piece is valid only during the visit.
func (s *Spool) Each(from, to int64, window []byte, windowStart int64, visit func([]byte) bool) error {
	for from < to {
		var piece []byte
		if i := from - windowStart; 0 <= i && i < int64(len(window)) {
			piece = window[i:]
		} else {
			var err error
			if piece, err = s.heldFrom(from); err != nil {
				return err
			}
		}
		n := min(int64(len(piece)), to-from)
		if !visit(piece[:n]) {
			break
		}
		from += n
	}
	return nil
}

// heldFrom returns one or more held bytes, beginning at the given offset.
func (s *Spool) heldFrom(offset int64) ([]byte, error) {
	if offset < s.from || offset >= s.end {
		return nil, notHeld(offset)
	}
	if offset >= s.base {
		page := s.pageFrom(offset)
		return page[:min(int64(len(page)), s.end-offset)], nil
	}
	if i := offset - s.cacheStart; 0 <= i && i < int64(len(s.cache)) {
		return s.cache[i:], nil
	}
	source := s.reread
	if source == nil {
		source = &s.file
	}
	page := s.takeCache()[:min(pageSize, s.base-offset)]
	n, err := source.ReadAt(page, offset)
	s.cache, s.cacheStart = page[:n], offset
	switch {
	case n > 0:
		return s.cache, nil
	case err == io.EOF:
		return nil, errShrunk
	}
	return nil, err
}

func notHeld(offset int64) error {
	return fmt.Errorf("internal error: the spool does not hold byte %d", offset)
}

// Close removes the temporary file, if there is one.
func (s *Spool) Close() error {
	return s.file.close()
}
