package checkpoint

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// A disk is a working directory with a clock of its own, which ticks at each write.
type disk struct {
	*testing.T
	now    time.Time
	tick   time.Duration
	losses []string // of the last run
}

func newDisk(t *testing.T) *disk {
	t.Chdir(t.TempDir())
	return &disk{T: t, now: time.Unix(1e9, 0), tick: time.Second}
}

func (d *disk) read(name string) string {
	text, err := os.ReadFile(name)
	require.NoError(d, err)
	return string(text)
}

func (d *disk) write(name string, flag int, text string) {
	require.NoError(d, os.MkdirAll(filepath.Dir(name), 0o700))
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|flag, 0o600)
	require.NoError(d, err)
	_, err = f.WriteString(text)
	require.NoError(d, err)
	require.NoError(d, f.Close())
	d.now = d.now.Add(d.tick)
	require.NoError(d, os.Chtimes(name, d.now, d.now))
}

func (d *disk) put(name, text string) { d.write(name, os.O_TRUNC, text) }
func (d *disk) add(name, text string) { d.write(name, os.O_APPEND, text) }
func (d *disk) cp(from, to string)    { d.put(to, d.read(from)) }
func (d *disk) mv(from, to string)    { require.NoError(d, os.Rename(from, to)) }

// rm keeps the inode in use: the real clock is too slow to tell its next file from this one.
func (d *disk) rm(name string) { d.mv(name, filepath.Join(d.TempDir(), "removed")) }

// pack compresses a file as gzip -k does, which keeps its time.
func (d *disk) pack(name, to string) {
	var packed bytes.Buffer
	z, _ := gzip.NewWriterLevel(&packed, gzip.HuffmanOnly)
	_, err := z.Write([]byte(d.read(name)))
	require.NoError(d, err)
	require.NoError(d, z.Close())
	info, err := os.Stat(name)
	require.NoError(d, err)
	require.NoError(d, os.WriteFile(to, packed.Bytes(), 0o600))
	require.NoError(d, os.Chtimes(to, info.ModTime(), info.ModTime()))
}

func (d *disk) gzip(name string) {
	d.pack(name, name+".gz")
	d.rm(name)
}

// run returns what is new in the files that some globs name.
func (d *disk) run(globs ...string) string {
	d.Helper()
	var names []string
	for _, glob := range globs {
		found, _ := filepath.Glob(glob)
		if names = append(names, found...); !strings.Contains(glob, "*") && found == nil {
			names = append(names, glob)
		}
	}
	l, err := Open("state")
	require.NoError(d, err)
	defer l.Close()
	inputs, losses := l.Survey(slices.Values(names))
	d.losses = nil
	for _, loss := range losses {
		d.losses = append(d.losses, loss.Name)
	}
	var text strings.Builder
	for _, in := range inputs {
		if in.Entry != nil && in.Entry.Unread() {
			text.WriteString(d.search(in.Entry))
		}
	}
	require.NoError(d, l.Save(nothingToSecure))
	return text.String()
}

func nothingToSecure() error { return nil }

// search takes whole lines, and all of a file that has stopped growing.
func (d *disk) search(e *Entry) string {
	defer e.Close()
	var r io.Reader
	r, err := e.Text()
	require.NoError(d, err)
	if isCompressed(e.File()) {
		r, err = gzip.NewReader(r)
		require.NoError(d, err)
	}
	text, err := io.ReadAll(r)
	require.NoError(d, err)
	if !e.Rotated() {
		text = text[:bytes.LastIndexByte(text, '\n')+1]
	}
	from := e.Place().Offset
	e.Advance(Place{Offset: int64(len(text))})
	e.Finish()
	return string(text[from:])
}

// gives wants a run to give some text with no loss, and the next to give nothing.
func (d *disk) gives(text string, globs ...string) {
	d.Helper()
	require.Equal(d, text, d.run(globs...))
	require.Empty(d, d.losses)
	require.Empty(d, d.run(globs...), "the run after")
	require.Empty(d, d.losses)
}
