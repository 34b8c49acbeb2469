package decode

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
)

var (
	errGarbage  = errors.New("trailing garbage")
	errChecksum = errors.New("wrong checksum")
)

// An archive is the compressed input, as a format's reader sees it.
type archive struct {
	*bufio.Reader // of source
	source        source
	format        format
	maxWindow     uint64
}

// A source records how the compressed input ended. The buffer above it reads
// only when it has too little, so err is set only once a decompressor has
// wanted bytes that are not there. Whatever a library then makes of the error,
// err is the cause.
type source struct {
	r   io.Reader
	err error

	// beforeRead, if not nil, runs before each read of r, which may block.
	beforeRead func() error
}

func (s *source) Read(p []byte) (n int, err error) {
	if s.err == nil && s.beforeRead != nil {
		s.err = s.beforeRead()
	}
	if s.err != nil {
		return 0, s.err
	}
	if n, s.err = s.r.Read(p); n > 0 {
		return n, nil
	}
	return 0, s.err
}

// nextMember moves from the end of a member to the start of the next, over any
// zero padding. It returns io.EOF if there is none.
func (a *archive) nextMember() error {
	for {
		head, err := a.Peek(1)
		if err != nil {
			return err
		}
		if head[0] != 0 {
			break
		}
		if _, err := a.ReadByte(); err != nil {
			return err
		}
	}
	switch {
	case a.format.begins(a.Reader):
		return nil
	case a.source.err != nil: // it ended in the middle of a signature
		return io.ErrUnexpectedEOF
	}
	return errGarbage
}

// explain turns the error of a format's reader, which is io.EOF only at the
// end of a member, into one for the user.
func (a *archive) explain(err error) error {
	var window *WindowError
	switch {
	case a.source.err != nil && a.source.err != io.EOF:
		return a.source.err
	case err == io.EOF, err == errZstdDictionary, err == errXzUnsupported, errors.As(err, &window):
		return err
	case err == errGarbage:
		return fmt.Errorf("%w after %s data", err, a.format.name)
	case a.source.err == io.EOF:
		return fmt.Errorf("truncated %s data", a.format.name)
	}
	cause := err.Error()
	for _, library := range []string{"flate: ", "bzip2 data invalid: ", "xz: "} {
		cause = strings.TrimPrefix(cause, library)
	}
	return fmt.Errorf("damaged %s data: %s", a.format.name, cause)
}

// take consumes n bytes, which stay valid until the next read.
func (a *archive) take(n int) ([]byte, error) {
	b, err := a.Peek(n)
	if err != nil {
		return nil, unexpected(err)
	}
	_, err = a.Discard(n)
	return b, err
}

// unexpected is for an error met inside a member, where the input may not end.
func unexpected(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}
