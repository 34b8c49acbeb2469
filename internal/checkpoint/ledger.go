// Package checkpoint remembers how far files have been searched, and finds them
// again after they have been rotated.
//
// A [Ledger] has an [Entry] for each generation of each log. [Ledger.Survey]
// brings the entries into line with the disk, and changes no place. A search
// then moves the place of one entry at a time. So the ledger is right at every
// moment between, and may be saved at any of them.
package checkpoint

import (
	"sync"

	"github.com/kmpgrep/kmpgrep/internal/decode"
)

// A Ledger is what is known of some logs. It and its entries are for one
// goroutine at a time, except that another may call Save.
type Ledger struct {
	// Decompress is for looking into compressed generations.
	Decompress decode.Options

	store    *store   // nil if the ledger is not kept
	entries  []*Entry // within a log, oldest first
	byID     map[FileID]*Entry
	byLog    map[string][]*Entry
	fresh    bool // no earlier run has saved it
	complete bool // every file beside a log had an entry at some time
	held     int  // entries whose files are open

	// unsure holds, after a survey that may have missed files as they were renamed,
	// the time from which each log's generations may still be unknown.
	unsure map[string]int64

	mu      sync.Mutex // held to change the entries, and by Save to read them
	changed bool       // since it was saved
}

// New returns an empty ledger that lasts only as long as the process.
func New() *Ledger {
	l := &Ledger{fresh: true}
	l.index(nil)
	return l
}

// Fresh reports whether this is a first run.
func (l *Ledger) Fresh() bool { return l.fresh }

func (l *Ledger) index(entries []*Entry) {
	l.entries, l.byID, l.byLog = entries, make(map[FileID]*Entry, len(entries)), make(map[string][]*Entry, len(entries))
	for _, e := range entries {
		e.ledger, l.byID[e.stamp.id], l.byLog[e.log] = l, e, append(l.byLog[e.log], e)
	}
}

// Held returns how many files the entries have open.
func (l *Ledger) Held() int { return l.held }
