package turns

import (
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTicketsAreReleasedInOrderWhetherOrNotTheyWait(t *testing.T) {
	const tickets, window = 3000, 8
	var order Order
	for range 2 { // and again after a Reset
		var released []int64
		order.Reset(window, func(ticket int64) { released = append(released, ticket) })
		var next atomic.Int64
		var workers sync.WaitGroup
		for range 4 {
			workers.Go(func() {
				for ticket := next.Add(1) - 1; ticket < tickets; ticket = next.Add(1) - 1 {
					if order.Await(ticket - window + 1); ticket%3 == 0 {
						order.Await(ticket)
						assert.Len(t, released, int(ticket))
					}
					order.Finish(ticket)
				}
			})
		}
		workers.Wait()
		assert.Len(t, released, tickets)
		assert.IsIncreasing(t, released)
	}
}
