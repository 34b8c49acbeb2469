package follow

import "time"

// A pace spaces surveys by what they cost, so that the more files there are, the
// rarer they get.
type pace struct {
	last     time.Time // when one ended
	took     time.Duration
	previous time.Duration
}

func (p *pace) note(began time.Time) {
	p.last = time.Now()
	p.took, p.previous = p.last.Sub(began), p.took
}

// next returns when a survey is due. Where events are expected, one that they have
// not asked for only bounds the delay if they never come, as on NFS.
func (p *pace) next(asked, eventsCome bool) time.Time {
	cost := min(p.took, p.previous) // one alone may have been held up
	switch {
	case asked:
		return p.last.Add(4 * cost)
	case eventsCome:
		return p.last.Add(max(time.Second, min(500*cost, 10*time.Second), 100*cost))
	default:
		return p.last.Add(max(100*time.Millisecond, 50*cost))
	}
}
