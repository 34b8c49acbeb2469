package report

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/kmpgrep/kmpgrep/automaton"
	"github.com/kmpgrep/kmpgrep/internal/units"
)

// A Tally counts a run's work, from any number of goroutines.
type Tally struct {
	start         time.Time
	read, matches atomic.Int64
	share         atomic.Uint64 // the bits of a float64
}

// NewTally starts the clock.
func NewTally() *Tally { return &Tally{start: time.Now()} }

// Add counts more bytes and matches. Share is how much of the file is done,
// from 0 to 1, or negative if that is not known.
func (t *Tally) Add(read, matches int64, share float64) {
	t.read.Add(read)
	t.matches.Add(matches)
	t.share.Store(math.Float64bits(share))
}

// Matches returns the matches, lines or records selected so far.
func (t *Tally) Matches() int64 { return t.matches.Load() }

func (t *Tally) speed() string {
	elapsed := max(time.Since(t.start), time.Microsecond)
	return units.Size(int64(float64(t.read.Load())/elapsed.Seconds())) + "/s"
}

// Stats writes the figures of a run to standard error.
func (o *Output) Stats(t *Tally, set automaton.Stats, patterns int) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.eraseProgress()
	_, _ = fmt.Fprintf(o.messages,
		"algorithm: %s\npatterns: %d\nnodes: %d\ntables: %s\nread: %s\nmatches: %d\ntime: %v\nspeed: %s\npeak memory: %s\n",
		set.Algorithm, patterns, set.Nodes, units.Size(set.TableBytes), units.Size(t.read.Load()), t.Matches(),
		time.Since(t.start).Round(10*time.Microsecond), t.speed(), units.Size(peakMemory()))
	_ = o.messages.Flush()
}

// peakMemory returns the most that the process has had resident, where Linux
// tells that, and otherwise all that the runtime has taken from the system.
func peakMemory() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, value, _ := bytes.Cut(status, []byte("VmHWM:"))
	var kibibytes int64
	if _, err := fmt.Sscan(string(value), &kibibytes); err == nil {
		return kibibytes << 10
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys)
}
