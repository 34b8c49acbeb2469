package checkpoint

import (
	"cmp"
	"crypto/sha256"
	"io"
	"os"
	"sync"
)

// window is how many bytes a digest covers: dozens of a log's lines, so that
// some hold a time or a number. It is part of the file format.
const window = 4096

// A digest is the first half of a SHA-256 sum.
type digest [sha256.Size / 2]byte

func digestOf(text []byte) digest {
	sum := sha256.Sum256(text)
	return digest(sum[:])
}

// A Mark identifies a content, and any longer one that begins with it, without
// holding its text. The zero Mark is that of nothing, and matches all.
type Mark struct {
	length     int64
	head, tail digest // of the first and the last window of that length
}

var buffers = sync.Pool{New: func() any { return new([window]byte) }}

// markOf returns the mark of what f holds.
func markOf(f *os.File) (Mark, error) {
	info, err := f.Stat()
	if err != nil {
		return Mark{}, err
	}
	return markAt(f, info.Size())
}

func markAt(r io.ReaderAt, length int64) (m Mark, err error) {
	if length == 0 {
		return Mark{}, nil
	}
	m.length = length
	if m.head, err = digestBefore(r, m.span()); err != nil || length <= window {
		m.tail = m.head
		return m, err
	}
	m.tail, err = digestBefore(r, length)
	return m, err
}

// span returns how many bytes each digest covers.
func (m Mark) span() int64 { return min(m.length, window) }

// digestBefore returns the digest of the window that ends at an offset.
func digestBefore(r io.ReaderAt, end int64) (digest, error) {
	buffer := buffers.Get().(*[window]byte)
	defer buffers.Put(buffer)
	text := buffer[:min(end, window)]
	if n, err := r.ReadAt(text, end-int64(len(text))); n < len(text) {
		if err == io.EOF {
			err = ErrChanged
		}
		return digest{}, err
	}
	return digestOf(text), nil
}

// matches reports whether r begins with the marked content.
func (m Mark) matches(r io.ReaderAt) bool { return m.check(r) == nil }

// check returns [ErrChanged] unless r begins with the marked content.
func (m Mark) check(r io.ReaderAt) error {
	if m.length > window {
		if head, err := digestBefore(r, window); err != nil || head != m.head {
			return cmp.Or(err, ErrChanged)
		}
	}
	return m.checkTail(r)
}

func (m Mark) checkTail(r io.ReaderAt) error {
	if m.length > 0 {
		if tail, err := digestBefore(r, m.length); err != nil || tail != m.tail {
			return cmp.Or(err, ErrChanged)
		}
	}
	return nil
}

// prefixDigests returns the digests of the prefixes of text that have the given
// lengths, which rise, as far as the text goes.
func prefixDigests(text []byte, lengths []int64) (digests []digest) {
	hash, done := sha256.New(), int64(0)
	var sum []byte
	for _, length := range lengths {
		if length > int64(len(text)) {
			break
		}
		hash.Write(text[done:length])
		sum, done = hash.Sum(sum[:0]), length
		digests = append(digests, digest(sum))
	}
	return digests
}
