package decode

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

// ErrTrailing is in the error for bytes that follow the compressed data.
var ErrTrailing = errors.New("trailing garbage")

var errChecksum = errors.New("wrong checksum")

// A refusal says what sound data needs and cannot have here.
type refusal string

func (r refusal) Error() string { return string(r) }

// An explained is a format's reader whose errors are put into words. That must
// happen on the goroutine that reads the archive.
type explained struct {
	raw content
	in  *archive
}

func (e explained) Read(p []byte) (int, error) {
	n, err := e.raw.Read(p)
	if err != nil && err != errTrailerNext {
		err = e.in.explain(err)
	}
	return n, err
}

func (e explained) release() { e.raw.release() }

// explain turns the error of a format's reader, which is io.EOF only at the
// end of a member, into one for the user.
func (a *archive) explain(err error) error {
	if a.source.err != nil && a.source.err != io.EOF {
		return a.source.err
	}
	switch err.(type) {
	case refusal, *WindowError:
		return err
	}
	switch {
	case err == io.EOF, err == errNoEndMarker, a.lease.refused:
		return err
	case err == ErrTrailing:
		return fmt.Errorf("%w after %s data", err, a.format.name)
	case a.source.err == io.EOF:
		return truncated(a.format.name)
	}
	return damaged(a.format.name, err)
}

func truncated(format string) error { return fmt.Errorf("truncated %s data", format) }

func damaged(format string, err error) error {
	cause := err.Error()
	for _, library := range []string{"flate: ", "bzip2 data invalid: ", "xz: ", "lz4: "} {
		cause = strings.TrimPrefix(cause, library)
	}
	return fmt.Errorf("damaged %s data: %s", format, cause)
}

// unexpected is for an error met inside a member, where the input may not end.
func unexpected(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}
