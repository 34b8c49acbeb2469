package stream

import (
	"cmp"
	"runtime"
	"sync"
	"time"

	"github.com/kmpgrep/kmpgrep/internal/fastx"
	"github.com/kmpgrep/kmpgrep/internal/stack"
)

const (
	// maxDefaultThreads is where more stop paying: the memory bus and the turns
	// in which results are given do not get faster.
	maxDefaultThreads = 4
	// threadedSize is the smallest file whose search takes longer than starting
	// threads does.
	threadedSize = 4 << 20

	// Where only one worker can read at a time, more pay once the search of
	// slowBlocks has taken slowFactor times as long as reading them.
	slowBlocks = 8
	slowFactor = 2
)

// defaultThreads follows GOMAXPROCS, which knows a container's CPU quota.
func defaultThreads() int { return min(runtime.GOMAXPROCS(0), maxDefaultThreads) }

// A crew is the workers of a job beside the first.
type crew struct {
	others sync.WaitGroup
	size   int // with the first

	// standby, unless nil, has them still to start, should the search prove slow.
	standby *Scanner
	slow    int // the blocks that were, less those that were not
}

// staff chooses how the job's part is read, and by how many workers.
func (s *Scanner) staff(j *job) {
	p, c := &j.part, &j.crew
	c.size, c.standby, c.slow = 1, nil, 0
	if small := p.plain() && p.file.Size()-p.origin.Offset < threadedSize; s.opt.Threads > 0 || !small {
		c.size = cmp.Or(s.opt.Threads, defaultThreads())
	}
	if s.opt.MaxMemory > 0 && c.size > 1 {
		c.size = int(max(min(int64(c.size), s.opt.MaxMemory/s.ThreadBytes()), 1))
	}
	atOnce := c.size > 1 && p.byOffset() != nil
	if s.history() > defaultBlockSize && (!atOnce || p.records != fastx.None) {
		c.size, atOnce = 1, false // each would search more history than a read brings
	}
	switch {
	case p.records != fastx.None:
		j.blocks = s.cutRecords(j, atOnce)
	case atOnce:
		j.blocks = j.fileBlocks.reset(p, s.history(), s.opt.blockSize)
	case p.text.holdsAll(s.opt.blockSize):
		j.soleBlock = soleBlock{text: p.text.takeAll(), err: p.text.from.Err, resumed: p.resumed}
		j.blocks, c.size = &j.soleBlock, 1
	default:
		j.blocks = j.streamBlocks.resetText(p, s.history(), s.opt.blockSize)
	}
	j.turns.Reset(c.size, nil)
	for len(s.workers) < c.size {
		s.workers = append(s.workers, nil)
	}
	switch {
	case c.size == 1:
	case atOnce || s.opt.Threads > 0:
		s.hire()
	default:
		c.standby = s
	}
}

// hire starts the other workers. None may be reading.
func (s *Scanner) hire() {
	j := &s.job
	j.crew.standby = nil
	j.part.file.AllowInterrupt()
	if j.part.mates != nil {
		j.part.mates.file.AllowInterrupt()
	}
	for i := 1; i < j.crew.size; i++ {
		j.crew.others.Go(func() {
			stack.Grow()
			s.work(i)
		})
	}
}

// now returns the time, if a crew that is on standby needs it.
func (c *crew) now() (t time.Time) {
	if c.standby != nil {
		t = time.Now()
	}
	return t
}

// pace takes note of when a block was asked for, and when it came. It is done now.
func (c *crew) pace(asked, read time.Time) {
	switch {
	case c.standby == nil:
	case time.Since(read) < slowFactor*read.Sub(asked):
		c.slow = max(c.slow-1, 0)
	case c.slow < slowBlocks:
		c.slow++
	default:
		c.standby.hire()
	}
}
