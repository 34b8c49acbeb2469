package stream_test

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/stream"
)

const (
	fasta = ">one first\nCCGA\nTTAC\n>two\nGA\n>three\nTTgaatca\n"
	fastq = "@one first\nCCGATTAC\n+\nGATTGATT\n@two\nGA\n+\nII\n@three\nTTgaatca\n+\nIIIIIIII\n"
)

var bothStrands = automaton.Options{Kind: automaton.Sequence, Strand: automaton.Both}

func show(h stream.Hit) string {
	return fmt.Sprintf("%s %d-%d %t %s[%s]%s", h.Record, h.Start, h.End, h.Reverse, h.Before, h.Text, h.After)
}

func hits(t *testing.T, r io.Reader, set *automaton.Set, opt stream.SequenceOptions) (found []string, last error) {
	for hit, err := range stream.Sequences(r, set, opt) {
		require.NoError(t, last, "nothing follows an error")
		if last = err; err == nil {
			found = append(found, show(hit))
		}
	}
	return found, last
}

func TestSequencesInEveryForm(t *testing.T) {
	utf16 := "\xff\xfe" + strings.Join(strings.Split(fasta, ""), "\x00") + "\x00"
	for name, text := range map[string]string{
		"FASTA":        fasta,
		"FASTQ":        fastq,
		"BOM and CRLF": "\ufeff" + strings.ReplaceAll(fasta, "\n", "\r\n"),
		"UTF-16":       utf16,
		"gzip":         gzipped(t, fastq),
		"gzip members": gzipped(t, fasta[:14]) + gzipped(t, fasta[14:]),
	} {
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			got, err := hits(t, r, compile(t, bothStrands, "GATT"), stream.SequenceOptions{Flank: 2})
			require.NoError(t, err, name)
			assert.Equal(t, []string{"one 2-6 false CC[GATT]AC", "three 3-7 true t[gatt]cA"}, got, name)
		}
	}
}

func TestSequencesOfEmptyInput(t *testing.T) {
	for _, text := range []string{"", "\n\n", gzipped(t, "")} {
		got, err := hits(t, strings.NewReader(text), compile(t, bothStrands, "GATT"), stream.SequenceOptions{})
		require.NoError(t, err)
		assert.Empty(t, got)
	}
}

func TestSequenceFaultsFollowTheirHits(t *testing.T) {
	packed, first := gzipped(t, ">one\nCCGATTAC\n"), []string{"one 2-6 false [GATT]"}
	for _, c := range []struct {
		r     io.Reader
		want  []string
		cause string
	}{
		{broken(""), nil, errBroken.Error()},
		{broken(">one\nCCGATT"), first, errBroken.Error()},
		{broken(packed), first, errBroken.Error()},
		{strings.NewReader(packed[:len(packed)-4]), first, "truncated gzip"},
		{strings.NewReader("@one\nCCGATTAC\n+\nIIIIIIIIII\n"), first, "record one: quality"},
		{strings.NewReader("plain GATT\n"), nil, "not FASTA"},
	} {
		got, err := hits(t, c.r, compile(t, bothStrands, "GATT"), stream.SequenceOptions{})
		require.ErrorContains(t, err, c.cause)
		assert.Equal(t, c.want, got, c.cause)
	}
}

func TestLeavingSequencesStopsTheReading(t *testing.T) {
	for _, text := range []string{">r\nGATT", "@r\nGATT", gzipped(t, ">r\nGATT")} {
		var got []string
		for hit, err := range stream.Sequences(paused(t, text), compile(t, bothStrands, "GATT"), stream.SequenceOptions{}) {
			require.NoError(t, err)
			got = append(got, show(hit))
			break
		}
		assert.Equal(t, []string{"r 0-4 false [GATT]"}, got)
	}
}

func TestSequencesRefuseBeforeReading(t *testing.T) {
	for _, kind := range []automaton.Kind{automaton.Text, automaton.Bytes, automaton.Hex} {
		_, err := hits(t, paused(t, ""), compile(t, automaton.Options{Kind: kind}, "ACCA"), stream.SequenceOptions{})
		require.ErrorContains(t, err, "kind Sequence")
	}
	for _, flank := range []int{-1, 1<<20 + 1} {
		_, err := hits(t, paused(t, ""), compile(t, bothStrands, "ACCA"), stream.SequenceOptions{Flank: flank})
		require.ErrorContains(t, err, "flank")
	}
}
