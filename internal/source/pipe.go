package source

import "os"

const (
	// defaultPipeSize is what Linux gives a pipe, in pages.
	defaultPipeSize = 16
	// A pipe is busy once it has been found full so often. A larger one counts
	// against its user's quota, so an idle one is left alone.
	busyReads = 4
)

// A pipe watches the reads of one, and grows it when that pays.
//
// It is only ever read. Splicing its pages elsewhere would free a writer that
// uses vmsplice to fill them again before they are searched.
type pipe struct {
	file *os.File // nil if there is no pipe, or nothing more to do for it
	full int
}

func (p *pipe) note(read int) {
	if p.file == nil || read < defaultPipeSize*os.Getpagesize() {
		return
	}
	if p.full++; p.full == busyReads {
		growPipe(p.file)
		p.file = nil
	}
}
