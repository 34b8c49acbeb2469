package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func answerOf(t *testing.T, output string, f form) answer {
	t.Helper()
	a, err := readAnswer(strings.NewReader(output), f)
	require.NoError(t, err)
	return a
}

func TestDisagreement(t *testing.T) {
	const otherRows = "has 1 results, as kmpgrep has, but not the same ones"
	for _, c := range []struct {
		name               string
		ours, theirs       string
		ourForm, theirForm form
		want               string
	}{
		{"order", "1:a\n5:a\n", "5:a\n1:a\n", withinLines, withinLines, ""},
		{"separator", "1:a\n5:a\n", "1:a\n5+a\n", withinLines, withinLines, ""},
		{"escapes", "1:a\\tb\n", "1:a\tb\n", withinLines, withinLines, ""},
		{"match across lines", "1:a\\nb\n7:a b\n", "7:a b\n", withinLines, withinLines, ""},
		{"missing match", "1:a\n5:a\n", "1:a\n", withinLines, withinLines, "has 1 results where kmpgrep has 2"},
		{"other offset", "1:a\n", "2:a\n", withinLines, withinLines, otherRows},
		{"score", "r\t0\t2\tAC\t1\t+\n", "r\t0\t2\tAC\t0\t+\n", bedRows, bedRows, ""},
		{"other strand", "r\t0\t2\tAC\t0\t+\n", "r\t0\t2\tAC\t0\t-\n", bedRows, bedRows, otherRows},
		{"other line", "1:a b\n", "1:a c\n", wholeLines, wholeLines, otherRows},
		{"third line", "@r\nAC\n+r\n+I\n", "@r\nAC\n+\n+I\n", fastqRecords, fastqRecords, ""},
		{"other quality", "@r\nAC\n+\n+I\n", "@r\nAC\n+\n+J\n", fastqRecords, fastqRecords, "has 4 results, as kmpgrep has, but not the same ones"},
		{"best hits", "r\t0\t4\tp\t0\t+\nr\t5\t8\tp\t1\t+\n", "Scores:\n#0: 0  1  [ (?, 3) ]\n#1: 2  1  [ (?, 7) ]\n", exactBedEnds, edlibEnds, ""},
		{"other end", "r\t0\t4\tp\t0\t+\n", "#0: 0  1  [ (?, 4) ]\n", exactBedEnds, edlibEnds, otherRows},
		{"count of rows", "1:a\n2:a\\nb\n", "2\n", offsetRows, oneNumber, ""},
		{"other count", "1:a\n", "3\n", offsetRows, oneNumber, "has 3 results where kmpgrep has 1"},
		{"silent zero", "0\n", "", oneNumber, oneNumber, ""},
	} {
		got := disagreement(answerOf(t, c.theirs, c.theirForm), c.theirForm, answerOf(t, c.ours, c.ourForm))
		assert.Equal(t, c.want, got, c.name)
	}
}

func TestCountMustBeANumber(t *testing.T) {
	_, err := readAnswer(strings.NewReader("0:a\n"), oneNumber)
	assert.EqualError(t, err, `printed "0:a", not a count`)
}

func TestOnlyGrepsMaySkipOverlaps(t *testing.T) {
	all, disjoint := answerOf(t, "0:aa\n1:aa\n", offsetRows), answerOf(t, "0:aa\n", withinLines)
	runners := []*runner{
		{name: "good grep", form: withinLines, answer: disjoint},
		{name: "bad grep", form: withinLines, answer: all},
		{name: "good counter", form: oneNumber, answer: answer{count: 2}},
		{name: "bad counter", form: oneNumber, answer: answer{count: 1}},
		{name: "crasher", err: errors.New("exit status 2")},
	}
	assert.Equal(t, []string{
		"bad grep has 2 results where kmpgrep has 1",
		"bad counter has 1 results where kmpgrep has 2",
		"crasher failed: exit status 2",
	}, faults(runners, all, disjoint))
}
