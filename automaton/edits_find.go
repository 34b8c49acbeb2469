package automaton

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/kmpgrep/kmpgrep/internal/edits"
)

// minSifted starts repay the turning of a text into planes.
const minSifted = 512

// An editFinder finds motifs by edit distance. A filter names starts, Myers's
// bit vectors measure the distance at each, and those within the limit are
// judged. The first two see a byte for each character, and count the starts so,
// from that of the stretch.
type editFinder struct {
	tables *editTables
	engine *inexact
	survey *survey // the engine's

	view   edits.Narrow
	starts int // in the stretch
	wanted int // the first of them at which a match is wanted
	// shortRecords is set if the stretch has so many that it is cheaper to sift
	// them whole than to visit their ends.
	shortRecords bool

	sifter edits.Sifter
	marks  [edits.MaxStarts / edits.Grain / 64]uint64

	seeds  *Matcher // nil if there are none
	trails []trail  // of each motif
	passed int64    // the starts of all the stretches before this one

	distances [measuredStarts]uint16
	table     edits.Table
}

// A trail says how far a motif's seeds have been followed up. It counts on from
// stretch to stretch, and so needs no clearing.
type trail struct {
	searched int64 // no start before it is left to search
	crowded  int64 // a seed before it comes soon after another
}

func (f *editFinder) gather() {
	t, s := f.tables, f.survey
	text, size := s.input.since(s.from), int(s.to-s.from)
	f.view.Read(&t.alphabet, text[:min(len(text), size+t.reachBytes())])
	f.starts, f.wanted = f.view.Index(size), f.view.Index(f.engine.unwanted())

	for _, i := range t.plain {
		f.search(&t.motifs[i], 0, f.starts)
	}
	if len(t.anchored) > 0 {
		f.shortRecords = size >= minSifted && bytes.Count(text[:size], []byte{'\n'}) > size/max(t.siftedRecord, 1)
		if !f.shortRecords || len(t.anchored) > t.siftedAnchored {
			s.records(t.shape.span, f.tryEnds)
		}
	}
	if len(t.sifted) > 0 {
		f.sift()
	}
	if f.seeds != nil {
		findSeeds(f.seeds, f.view.Bytes)
		f.passed += int64(f.starts)
	}
}

// tryEnds searches for the anchored motifs in one record.
func (f *editFinder) tryEnds(start, end int64) {
	t, first, last := f.tables, int(start-f.survey.from), int(end-f.survey.from)
	for _, i := range t.anchored {
		switch m := &t.motifs[i]; {
		case f.shortRecords && len(m.rows) > 0:
		case m.atStart:
			f.search(m, first, first+1)
		default:
			aligned := last - len(m.pattern.Cells)
			f.search(m, max(aligned-t.slack, first), aligned+t.slack+1)
		}
	}
}

func (f *editFinder) sift() {
	t, read := f.tables, false
	for _, i := range t.sifted {
		switch m := &t.motifs[i]; {
		case m.anchored() && !f.shortRecords:
		case f.starts+len(m.head()) < minSifted:
			f.search(m, 0, f.starts)
		case !f.survey.full:
			if !read {
				f.sifter.Read(f.view.Bytes, f.starts)
				read = true
			}
			if f.sifter.Sift(f.marks[:], m.rows) {
				f.searchMarks(m)
			}
		}
	}
}

// nearAnchor reports whether a grain of starts may meet an anchored motif's end
// of a record.
func (f *editFinder) nearAnchor(m *editMotif, start int) bool {
	from, to := start-1, start+edits.Grain-1
	if !m.atStart {
		from, to = start+len(m.head())-f.tables.slack, start+edits.Grain+len(m.head())+f.tables.slack
	}
	return from < 0 || to > len(f.view.Bytes) || bytes.IndexByte(f.view.Bytes[from:to], '\n') >= 0
}

// searchMarks searches the starts that are marked, and clears the marks. To
// measure a gap shorter than the motif costs less than to begin again.
func (f *editFinder) searchMarks(m *editMotif) {
	from, to := 0, 0
	for i, word := range &f.marks {
		for ; word != 0; word &= word - 1 {
			start := (64*i + bits.TrailingZeros64(word)) * edits.Grain
			if m.anchored() && !f.nearAnchor(m, start) {
				continue
			}
			if start-to > len(m.head()) {
				f.search(m, from, to)
				from = start
			}
			to = start + edits.Grain
		}
	}
	f.search(m, from, to)
	clear(f.marks[:])
}

// seedFound measures the starts that a seed implies. If one is near, or if seeds
// come thick, more of them will name the same starts. Then all that they can name
// within a motif's length is searched at once. Seeds come in order, so no start is
// judged twice, and a run of one letter costs no more than without them.
func (f *editFinder) seedFound(seed Match) bool {
	t, use := f.tables, f.tables.seedUses[seed.Pattern]
	m, trail, at := &t.motifs[use.motif], &f.trails[use.motif], int(seed.Start)
	searched, aligned := int(max(trail.searched-f.passed, 0)), at-int(use.at)
	from, to := max(aligned-t.slack, searched), min(aligned+t.slack+1, f.starts)
	if from >= to {
		return true
	}
	reach := len(m.head()) + t.slack
	if f.passed+seed.Start < trail.crowded || int(slices.Min(f.measure(m, from, to, false))) <= t.limit {
		to = min(at+reach, f.starts)
		f.search(m, max(at-reach, searched), to)
		trail.searched = f.passed + int64(to)
	}
	trail.crowded = f.passed + int64(at+reach)
	return !f.survey.full
}

// measure returns the distances of a motif's head at up to measuredStarts starts.
// If open is set, the text may go on after the view.
func (f *editFinder) measure(m *editMotif, from, to int, open bool) []uint16 {
	text, distances := f.view.Bytes[from:], f.distances[:to-from]
	text = text[:min(len(text), to-from-1+len(m.head())+f.tables.slack)]
	m.masks.Distances(distances, &f.tables.alphabet, text, open)
	return distances
}

// search adds the matches of a motif at some starts.
func (f *editFinder) search(m *editMotif, from, to int) {
	t := f.tables
	for from, to = max(from, f.wanted), min(to, f.starts); from < to && !f.survey.full; {
		distances := f.measure(m, from, min(to, from+measuredStarts), false)
		if t.trace != nil {
			f.traceDistances(m, from, distances)
		}
		for i := 0; i < len(distances); {
			if int(distances[i]) > t.limit {
				i++
				continue
			}
			site := t.site(distances[i:])
			if f.judge(m, from+i, site); t.inOrder() {
				f.reportEarly()
			}
			i = max(i+len(site), f.wanted-from)
		}
		from = max(from+measuredStarts, f.wanted)
	}
}

// site returns the first distances, which begin with a near start, as far as more
// of those follow closely. They share most of their table.
func (t *editTables) site(distances []uint16) []uint16 {
	end := 1
	for i := end; i < min(len(distances), judgedStarts, end+2*t.slack); i++ {
		if int(distances[i]) <= t.limit {
			end = i + 1
		}
	}
	return distances[:end]
}

// reportEarly spares the judging of starts that a match makes unwanted, such as
// the rest of its line.
func (f *editFinder) reportEarly() {
	f.engine.report()
	f.wanted = f.view.Index(f.engine.unwanted())
}
