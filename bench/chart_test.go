package main

import (
	"encoding/xml"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type drawing struct {
	Texts   []string `xml:"text"`
	Circles []struct {
		X float64 `xml:"cx,attr"`
	} `xml:"circle"`
	Squares []struct {
		X float64 `xml:"x,attr"`
	} `xml:"rect"`
}

func parseChart(t *testing.T, results []result) drawing {
	t.Helper()
	svg := chart(results)
	assert.NotRegexp(t, "NaN|Inf", svg)
	var d drawing
	require.NoError(t, xml.Unmarshal([]byte(svg), &d))
	return d
}

func TestChart(t *testing.T) {
	d := parseChart(t, sampleResults)
	assert.Subset(t, d.Texts, []string{"won", "a<lone", seqkit, "50.0 ms", "12.5 s", "300 MiB", "100 ms", "10 s", "100 MiB"})
	// The legend's mark, then the times, then the peaks that are known.
	require.Len(t, d.Circles, 1+3+2)
	require.Len(t, d.Squares, 1+2+2)
	assert.Less(t, d.Circles[1].X, d.Squares[1].X, "won")
	assert.Greater(t, d.Circles[2].X, d.Squares[2].X, "lost")
}

func TestChartOfLittle(t *testing.T) {
	assert.Len(t, parseChart(t, nil).Circles, 1)
	assert.Len(t, parseChart(t, sampleResults[2:]).Circles, 2)
}
