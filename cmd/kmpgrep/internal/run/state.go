package run

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/cli"
	"github.com/kmpgrep/kmpgrep/internal/checkpoint"
)

const (
	// saveInterval leaves a save time to end within the second whose rows a kill may
	// repeat. The first intervals are shorter, so that even a run which is killed
	// again and again gets on.
	saveInterval  = 500 * time.Millisecond
	firstInterval = 20 * time.Millisecond
)

var (
	errStateOfPipe      = errors.New("--state cannot return to a place in a pipe or a device: name a file")
	errStateOfSequences = errors.New("--state is for logs and other text, and this holds sequences: add --input text, or leave --state out")
)

// A state keeps the file of --state close behind the output.
type state struct {
	process *process
	path    string
	ledger  *checkpoint.Ledger
	counts  bool   // nothing is written before the end, so nothing is saved
	stop    func() // ends the search

	begun  bool
	broken bool // a save has failed, and said so
	ended  chan struct{}
	saver  sync.WaitGroup
}

func openState(s *search, path string, stop func()) (*state, error) {
	ledger, err := checkpoint.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &state{
		process: s.process, path: path, ledger: ledger, stop: stop,
		counts: s.selection.Summary != cli.NoSummary, ended: make(chan struct{}),
	}, nil
}

// begin starts saving. The first save comes before any search, so that a state
// which cannot be written stops the run before it prints rows to be repeated.
func (s *state) begin() {
	if s.begun = true; !s.save() || s.counts {
		return
	}
	s.saver.Go(func() {
		for interval := firstInterval; ; interval = min(2*interval, saveInterval) {
			select {
			case <-time.After(interval):
				if !s.save() {
					return
				}
			case <-s.ended:
				return
			}
		}
	})
}

func (s *state) save() bool {
	out := s.process.out
	err := s.ledger.Save(out.Sync)
	if s.broken = err != nil; s.broken {
		if s.stop(); !out.Failed() { // which is reported when it is closed
			s.process.fail(fmt.Errorf("%s: cannot save the state: %w", s.path, err))
		}
	}
	return !s.broken
}

// close saves for the last time. It comes after all the results.
func (s *state) close() {
	close(s.ended)
	s.saver.Wait()
	if s.begun && !s.broken && (!s.counts || !s.process.out.Failed()) {
		s.save()
	}
	s.ledger.Close()
}
