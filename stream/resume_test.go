package stream

import (
	"context"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/kmpgrep/kmpgrep/automaton"
)

// A text is searched as it grows by any bytes, in searches that may stop after any
// block. Together they must give what one search of the whole does.
func TestResumedSearchesMakeUpTheWhole(t *testing.T) {
	trials(t, 800, func(d dice) {
		letters := []string{"a", "a", "b", "я", " ", "\n", "\r\n", "😀"}
		compile := automaton.Options{WithinLine: d.oneIn(2), Boundary: pick(d, automaton.Anywhere, automaton.Anywhere, automaton.WholeWord, automaton.WholeLine)}
		opt := Options{LineNumbers: true, Threads: 1 + d.IntN(2), blockSize: d.blockSize()}
		unit := d.IntN(2)
		switch {
		case !compile.WithinLine:
			unit, opt.Overlap, opt.Flank = 2, pick(d, KeepAll, KeepApart, KeepIntersecting), pick(d, 0, 0, 3)
		case unit == 0:
			opt.Invert, opt.Before, opt.After = d.oneIn(3), d.Int64N(3), d.Int64N(3)
		default:
			opt.Overlap = KeepApart
		}
		errors := d.IntN(2)
		*pick(d, &compile.Edits, &compile.Mismatches) = errors
		var patterns []string
		for range 1 + d.IntN(3) {
			patterns = append(patterns, d.text(letters[:4], 1+errors+d.IntN(3)))
		}
		set, err := automaton.Compile(patterns, compile)
		require.NoError(t, err)
		text := d.text(letters, d.IntN(60))
		if d.oneIn(3) {
			text, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
			require.NoError(t, err)
		}

		var in Input
		var rows []string
		hit := func(h *Hit) bool {
			rows = append(rows, fmt.Sprintf("%v %d %q %q %q", h.Match, h.Line, h.Before, h.Text, h.After))
			return true
		}
		search := func(opt Options) {
			switch s := NewScanner(set, opt); unit {
			case 0:
				_, err = s.Lines(&in, func(e *Excerpt) bool {
					row := fmt.Sprint(e.Position, e.Selected, e.Adjacent)
					e.Each(func(piece []byte) bool { row += string(piece); return true })
					rows = append(rows, row)
					return true
				})
			case 1:
				_, err = s.LineMatches(&in, hit)
			default:
				_, err = s.Matches(&in, hit)
			}
			require.NoError(t, err)
		}
		open := func(text string) {
			readers := []io.Reader{strings.NewReader(text), iotest.HalfReader(strings.NewReader(text))}
			require.NoError(t, in.Reset(context.Background(), pick(d, readers...), InputOptions{Format: Text}))
		}
		open(text)
		search(opt)
		want := rows

		rows = nil
		var at Bookmark
		for size := 2; size < len(text); size += d.IntN(12) {
			open(text[:size])
			in.Resume(at, true)
			stopping := opt
			stopping.Progress = func(Progress) bool { at = in.Bookmark(); return !d.oneIn(8) }
			search(stopping)
		}
		open(text)
		in.Resume(at, false)
		search(opt)
		require.Equal(t, want, rows, "%q in %q, %+v, %+v, unit %d", patterns, text, compile, opt, unit)
	})
}

func TestResumeRefusesWhatItCannotGoOnWith(t *testing.T) {
	for kind, want := range map[automaton.Kind]error{automaton.Text: errPastTheEnd, automaton.Sequence: errResumeSequences} {
		set, err := automaton.Compile([]string{"AC"}, automaton.Options{Kind: kind})
		require.NoError(t, err)
		var in Input
		require.NoError(t, in.Reset(t.Context(), strings.NewReader(">r\nACGT\n"), InputOptions{}))
		in.Resume(Bookmark{Position: Position{Offset: 100}}, false)
		_, err = NewScanner(set, Options{}).Matches(&in, nil)
		assert.Equal(t, want, err)
	}
}
