package main

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

var repeatedPiece = regexp.MustCompile(`\A\{(\d+|forever)\}`)

// data returns the pieces one after another.
func (s *script) data(pieces []string) io.Reader {
	readers := make([]io.Reader, len(pieces))
	for i, piece := range pieces {
		if name, ok := strings.CutPrefix(piece, "<"); ok {
			readers[i] = strings.NewReader(s.ReadFile(name))
		} else if prefix := repeatedPiece.FindStringSubmatch(piece); prefix != nil {
			times, err := strconv.Atoi(prefix[1])
			if err != nil {
				times = math.MaxInt
			}
			readers[i] = &repeater{text: piece[len(prefix[0]):], times: times}
		} else {
			readers[i] = strings.NewReader(piece)
		}
	}
	return io.MultiReader(readers...)
}

// A repeater gives a text so many times, with the number of each for its verb.
type repeater struct {
	text        string
	times, done int
	ready       bytes.Buffer
}

func (r *repeater) Read(p []byte) (int, error) {
	for r.ready.Len() < len(p) && r.done < r.times {
		if strings.Contains(r.text, "%") {
			r.done++
			fmt.Fprintf(&r.ready, r.text, r.done)
		} else {
			n := min(r.times-r.done, len(p)/len(r.text)+1)
			r.done += n
			r.ready.WriteString(strings.Repeat(r.text, n))
		}
	}
	return r.ready.Read(p)
}

func (s *script) setInput(pieces []string) { s.input = pieces }

func (s *script) create(name string, mode int) *os.File {
	file, err := os.OpenFile(s.MkAbs(name), os.O_WRONLY|os.O_CREATE|mode, 0o666)
	s.Check(err)
	return file
}

func (s *script) write(name string, mode int, content io.Reader) {
	file := s.create(name, mode)
	_, err := io.Copy(file, content)
	s.Check(errors.Join(err, file.Close()))
}

func (s *script) put(args []string) { s.write(args[0], os.O_TRUNC, s.data(args[1:])) }

func (s *script) append(args []string) { s.write(args[0], os.O_APPEND, s.data(args[1:])) }

func (s *script) resize(args []string) {
	size, err := strconv.ParseInt(args[1], 10, 64)
	s.Check(err)
	s.Check(os.Truncate(s.MkAbs(args[0]), size))
}

func (s *script) convert(args []string) {
	for _, name := range args[1:] {
		content, err := converted(args[0], []byte(s.ReadFile(name)))
		s.Check(err)
		s.write(name, os.O_TRUNC, bytes.NewReader(content))
	}
}

func converted(how string, content []byte) ([]byte, error) {
	switch how {
	case "gzip":
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err := w.Write(content)
		err = errors.Join(err, w.Close())
		return packed.Bytes(), err
	case "zstd":
		w, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
		if err != nil {
			return nil, err
		}
		return w.EncodeAll(content, nil), nil
	case "utf-16le":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().Bytes(content)
	case "utf-16be":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().Bytes(content)
	case "windows-1251":
		return charmap.Windows1251.NewEncoder().Bytes(content)
	case "unhex":
		return hex.AppendDecode(nil, bytes.Join(bytes.Fields(content), nil))
	case "first-half":
		return content[:len(content)/2], nil
	}
	return nil, fmt.Errorf("unknown conversion %q", how)
}
