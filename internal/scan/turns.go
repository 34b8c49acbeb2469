package scan

import "runtime"

// spins is how often a worker yields before it sleeps. A turn usually comes
// within the time of one block, and waking a thread takes longer than that.
const spins = 200

// turns lets the holders of tickets 0, 1, 2… through one at a time. Each worker
// holds one ticket, so no two that are out share a slot.
type turns []chan struct{}

func newTurns(workers int) turns {
	t := make(turns, workers)
	for i := range t {
		t[i] = make(chan struct{}, 1)
	}
	t[0] <- struct{}{}
	return t
}

func (t turns) await(ticket int64) {
	slot := t[ticket%int64(len(t))]
	for i := 0; i < spins && len(slot) == 0; i++ {
		runtime.Gosched()
	}
	<-slot
}

func (t turns) pass(ticket int64) {
	t[(ticket+1)%int64(len(t))] <- struct{}{}
}
