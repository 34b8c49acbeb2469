package stream

import (
	"bytes"
	"errors"
	"io"

	"github.com/kmpgrep/kmpgrep/internal/source"
)

var (
	errPastTheEnd      = errors.New("the input ends before the place where its search was to go on")
	errResumeSequences = errors.New("a search of sequences cannot go on from a bookmark")
)

// A Bookmark is where a search of text stands. A later one, with the same set
// and options, can go on from it, and loses and repeats nothing. The zero value
// is the start.
type Bookmark struct {
	// Position is that of the first match or line that may still be given.
	Position

	// Patterns is how many of the set's first patterns have had their matches
	// at that very place given.
	Patterns int

	// Reach is how many bytes of the text from there on lie in an earlier
	// match, where [Options.Overlap] must know.
	Reach int64

	// Hits is how many matches of the line there [Scanner.LineMatches] has given.
	Hits int64

	// Context is how many lines of context are still due.
	Context int64

	// Adjacent says that the line before was given.
	Adjacent bool
}

// A resumption is where the search of an input begins, and where it has got to.
type resumption struct {
	bookmark Bookmark
	resumed  bool
	rest     int64 // where a borrowed file is left
}

// Resume makes the next search of the text go on from a bookmark. If the text
// is growing, its end is only a pause: a line without its end is not judged,
// and a match that more text could change is not given. So is any fault.
//
// It must be called before anything is read, Detect included. A text that
// ends within its byte order mark or magic number is misread, so let it grow first.
func (in *Input) Resume(from Bookmark, growing bool) {
	in.bookmark, in.resumed, in.file.Growing = from, true, growing
}

// Bookmark returns where the search of a resumed text stands. It may be called
// from [Options.Progress], and after the search.
func (in *Input) Bookmark() Bookmark { return in.bookmark }

// seek makes the text begin up to margin characters before the bookmark, and
// returns how many of its bytes come before that.
func (in *Input) seek(margin int) (lead int64, err error) {
	at, unit := in.bookmark.Offset, int64(in.encoding.Unit())
	from := max(at-int64(margin)*unit, 0)
	switch {
	case at == 0:
		return 0, nil
	case in.plain() && at > in.file.Size():
		return 0, errPastTheEnd
	case in.plain() && in.transcoder == nil:
		in.narrow(from, source.NoEnd)
		return at - from, nil
	case in.plain():
		in.narrow(from, at)
		if lead, err = io.Copy(io.Discard, in); isEnd(err) {
			err = nil
		}
		in.narrow(from, source.NoEnd)
		return lead, err
	}
	return in.discard(at, margin)
}

// discard is seek for a text that can only be read through.
func (in *Input) discard(length int64, margin int) (lead int64, err error) {
	text := in.text.buffered()
	var kept []byte
	for length > 0 {
		if _, err := text.Peek(1); isEnd(err) {
			return 0, errPastTheEnd
		} else if err != nil {
			return 0, err
		}
		piece, _ := text.Peek(text.Buffered())
		n := in.prefixLen(piece, length)
		kept = append(kept[max(len(kept)-margin, 0):], piece[max(n-margin, 0):n]...)
		length -= int64(in.encoding.SourceLen(piece[:n]))
		_, _ = text.Discard(n) // cannot fail: the bytes are buffered
	}
	in.text = new(stage).reset(io.MultiReader(bytes.NewReader(kept), text))
	return int64(len(kept)), nil
}

// prefixLen returns how many bytes of text were made of length bytes of input.
func (in *Input) prefixLen(text []byte, length int64) int {
	if in.transcoder == nil {
		return int(min(int64(len(text)), length))
	}
	if int64(in.encoding.SourceLen(text)) < length {
		return len(text)
	}
	n := 0
	for ; n < len(text) && (length > 0 || in.encoding.SourceLen(text[n:n+1]) == 0); n++ {
		length -= int64(in.encoding.SourceLen(text[n : n+1]))
	}
	return n
}
