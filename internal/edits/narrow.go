package edits

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/kmpgrep/kmpgrep/internal/simd"
)

// postGap characters lie between two whose offsets a Narrow notes.
const postGap = 32

// A Narrow is a text with one byte for each character.
type Narrow struct {
	Bytes []byte

	wide   []byte  // the text itself
	posts  []int32 // the offset in it of every postGap-th character, if they differ
	buffer []byte
}

// NarrowSize returns the memory that [NewNarrow] takes.
func NarrowSize(size, padding int) int { return size + padding + 4*(size/postGap+1) }

// NewNarrow makes room for size bytes of UTF-8, and for padding in the capacity
// of Bytes. The zero Narrow serves other alphabets.
func NewNarrow(size, padding int) Narrow {
	return Narrow{buffer: make([]byte, size+padding), posts: make([]int32, 0, size/postGap+1)}
}

// Read takes up a text. It makes no copy if the text is narrow as it is.
func (n *Narrow) Read(a *Alphabet, text []byte) {
	n.Bytes, n.wide, n.posts = text, text, n.posts[:0]
	if !a.utf8 || simd.IsASCII(text) {
		return
	}
	count := 0
	for at := 0; at < len(text); {
		n.posts = append(n.posts, int32(at))
		if len(text)-at >= postGap && isASCII((*[postGap]byte)(text[at:])) {
			*(*[postGap]byte)(n.buffer[count:]) = [postGap]byte(text[at:])
			at, count = at+postGap, count+postGap
			continue
		}
		written, read := a.narrow(n.buffer[count:][:min(postGap, len(text)-at)], text[at:])
		at, count = at+read, count+written
	}
	n.Bytes = n.buffer[:count]
}

// narrow fills into, or reads all of text. Most alphabets mix characters of one
// and of two bytes in a way that no branch would foresee, so those share a path.
func (a *Alphabet) narrow(into, text []byte) (written, read int) {
	for ; written < len(into) && read < len(text); written++ {
		if read+1 < len(text) {
			first, second := uint(text[read]), uint(text[read+1])
			wide := first >> 7
			pair := first<<6 + second - (0xc0<<6 + 0x80) // a rune, if it is from 0x80 to 0x7ff
			malformed := ((pair-0x80)>>11 | pair>>11 | (second>>6 ^ 2)) & -wide
			if malformed == 0 {
				into[written] = a.short[(first^(first^pair)&-wide)%uint(len(a.short))]
				read += 1 + int(wide)
				continue
			}
		}
		size := 1
		if into[written] = text[read]; text[read] >= utf8.RuneSelf {
			var symbol Symbol
			symbol, size = a.firstWide(text[read:])
			into[written] = narrowByte(symbol)
		}
		read += size
	}
	return written, read
}

func isASCII(b *[postGap]byte) bool {
	word := binary.LittleEndian.Uint64
	return (word(b[:])|word(b[8:])|word(b[16:])|word(b[24:]))&0x8080808080808080 == 0
}

// Unchanged reports whether Bytes is the text itself.
func (n *Narrow) Unchanged() bool { return len(n.posts) == 0 }

// Offset returns where in the text Bytes[i] came from.
func (n *Narrow) Offset(i int) int {
	if n.Unchanged() {
		return i
	}
	if i == len(n.Bytes) {
		return len(n.wide)
	}
	post := i / postGap
	at := int(n.posts[post])
	if post+1 < len(n.posts) && int(n.posts[post+1]) == at+postGap {
		return at + i%postGap
	}
	for range i % postGap {
		_, size := utf8.DecodeRune(n.wide[at:])
		at += size
	}
	return at
}

// Index returns how many characters come before an offset in the text.
func (n *Narrow) Index(offset int) int {
	if n.Unchanged() {
		return offset
	}
	after, _ := slices.BinarySearch(n.posts, int32(offset+1))
	index := (after - 1) * postGap
	for at := int(n.posts[after-1]); at < offset; index++ {
		_, size := utf8.DecodeRune(n.wide[at:])
		at += size
	}
	return index
}
