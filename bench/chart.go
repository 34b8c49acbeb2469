package main

import (
	"fmt"
	"html"
	"math"
	"strings"
	"time"
)

// The chart has no background, so its colours are mid-tones that stand out
// from both white and near-black.
const (
	inkColor  = "#737d87"
	ourColor  = "#2b7de0"
	peerColor = "#c9620e"
)

// The layout, in pixels.
const (
	chartWidth = 920
	headHeight = 74
	rowHeight  = 24
	timeLeft   = 215
	memoryLeft = 575
	panelWidth = 340
	labelRoom  = 62 // on each side of a panel, for the figures beside its outermost marks
)

// A panel plots one quantity on a logarithmic axis.
type panel struct {
	title  string
	left   float64
	unit   float64 // the grid lines are at this times the powers of ten
	value  func(cost) int64
	format func(int64) string
}

var panels = []panel{
	{
		title: "Time", left: timeLeft, unit: float64(time.Second),
		value:  func(c cost) int64 { return int64(c.time) },
		format: func(v int64) string { return formatTime(time.Duration(v)) },
	},
	{
		title: "Peak memory", left: memoryLeft, unit: 1 << 20,
		value:  func(c cost) int64 { return c.peak },
		format: formatMemory,
	},
}

// chart draws the time and memory of kmpgrep and of the fastest peer as SVG.
func chart(results []result) string {
	var b strings.Builder
	height := headHeight + len(results)*rowHeight + 8
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="img" font-family="Helvetica, Arial, sans-serif" font-size="12">`+"\n", chartWidth, height)
	b.WriteString("<title>Time and peak memory of kmpgrep and of the fastest peer in each race</title>\n")
	drawCircle(&b, 13, 16)
	drawText(&b, 24, 16, "start", ourColor, "kmpgrep")
	drawSquare(&b, 100, 16)
	drawText(&b, 111, 16, "start", peerColor, "fastest peer")
	drawText(&b, chartWidth-8, 16, "end", inkColor, "Logarithmic scales; further left is better")
	for i, r := range results {
		drawText(&b, 8, rowMiddle(i), "start", inkColor, r.race)
		if r.peer != "" {
			drawText(&b, timeLeft-10, rowMiddle(i), "end", peerColor, r.peer)
		}
	}
	for _, p := range panels {
		p.draw(&b, results)
	}
	b.WriteString("</svg>\n")
	return b.String()
}

func rowMiddle(row int) float64 { return headHeight + (float64(row)+0.5)*rowHeight }

func (p panel) draw(b *strings.Builder, results []result) {
	low, high := math.Inf(1), math.Inf(-1) // as powers of ten
	for _, r := range results {
		for _, v := range []int64{p.value(r.ours), p.value(r.theirs)} {
			if v > 0 {
				low, high = min(low, p.power(v)), max(high, p.power(v))
			}
		}
	}
	if low > high {
		return
	}
	high = max(high, low+1) // so that there is a grid line
	x := func(power float64) float64 {
		return p.left + labelRoom + (power-low)/(high-low)*(panelWidth-2*labelRoom)
	}

	b.WriteString(`<g font-size="14" font-weight="bold">`)
	drawText(b, p.left+panelWidth/2, 42, "middle", inkColor, p.title)
	b.WriteString("</g>\n")
	for power := math.Ceil(low); power <= high; power++ {
		drawLine(b, x(power), headHeight, x(power), headHeight+float64(len(results))*rowHeight, 0.2)
		label := p.format(int64(math.Round(p.unit * math.Pow(10, power))))
		drawText(b, x(power), headHeight-10, "middle", inkColor, wholeNumber.Replace(label))
	}
	for i, r := range results {
		ours, theirs, y := p.value(r.ours), p.value(r.theirs), rowMiddle(i)
		// The figures go on the outer sides of the pair, where they cannot collide.
		ourSide, theirSide, gap := "end", "start", 9.0
		if 0 < theirs && theirs < ours {
			ourSide, theirSide, gap = "start", "end", -gap
		}
		if ours == 0 {
			continue
		}
		ourX := x(p.power(ours))
		if theirs > 0 {
			theirX := x(p.power(theirs))
			drawLine(b, ourX, y, theirX, y, 0.7)
			drawSquare(b, theirX, y)
			drawText(b, theirX+gap, y, theirSide, peerColor, p.format(theirs))
		}
		drawCircle(b, ourX, y)
		drawText(b, ourX-gap, y, ourSide, ourColor, p.format(ours))
	}
}

var wholeNumber = strings.NewReplacer(".00 ", " ", ".0 ", " ")

func (p panel) power(v int64) float64 { return math.Log10(float64(v) / p.unit) }

// drawText centres the text on y.
func drawText(b *strings.Builder, x, y float64, anchor, color, text string) {
	fmt.Fprintf(b, `<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s">%s</text>`+"\n", x, y+4, anchor, color, html.EscapeString(text))
}

func drawLine(b *strings.Builder, x1, y1, x2, y2, opacity float64) {
	fmt.Fprintf(b, `<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-opacity="%g"/>`+"\n", x1, y1, x2, y2, inkColor, opacity)
}

// drawCircle draws kmpgrep's mark.
func drawCircle(b *strings.Builder, x, y float64) {
	fmt.Fprintf(b, `<circle cx="%.1f" cy="%.1f" r="5" fill="%s"/>`+"\n", x, y, ourColor)
}

// drawSquare draws a peer's mark.
func drawSquare(b *strings.Builder, x, y float64) {
	fmt.Fprintf(b, `<rect x="%.1f" y="%.1f" width="9" height="9" fill="%s"/>`+"\n", x-4.5, y-4.5, peerColor)
}
