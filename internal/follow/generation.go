package follow

import (
	"context"
	"io"
	"os"
	"time"
)

// A writer goes on with a renamed file until it learns of the new one, and
// several writers do not learn at the same moment.
const (
	// linger is how long a replaced file must lie still, once a later one is in
	// use. It delays the first lines of every new file, so it is short.
	linger = 200 * time.Millisecond

	// maxLinger keeps a writer that never moves on from hiding the later files.
	maxLinger = 5 * time.Second
)

// A Generation is one file's content, until it is replaced or truncated.
type Generation struct {
	// File is for Stat and ReadAt. It is open until the next Next or Close.
	File *os.File

	// Start is the offset in File of the first byte that Read gives. It is 0
	// unless the file is followed from its end, or has come back to the path.
	Start int64

	ctx       context.Context
	owner     *File
	version   *version
	caughtUp  bool      // Read has met the end of the data
	grewAt    time.Time // when Read last found more after that
	over      bool
	truncated bool
}

// Read waits at the end of the data for more. It returns io.EOF when the
// generation is over, and the cause of Next's context when that has ended.
func (g *Generation) Read(p []byte) (int, error) {
	for !g.over {
		if g.ctx.Err() != nil || len(p) == 0 {
			return 0, context.Cause(g.ctx)
		}
		// The time is taken first, so that the last read comes after the end.
		now := time.Now()
		n, err := g.version.read(p)
		switch {
		case err == errTruncated:
			g.over, g.truncated = true, true
		case n > 0 || err != nil:
			if g.caughtUp {
				g.grewAt = now
			}
			return n, err
		default:
			g.caughtUp = true
			if err := g.idle(now); err != nil {
				return 0, err
			}
		}
	}
	return 0, io.EOF
}

// idle ends the generation or waits, given that it had no more data at readAt.
func (g *Generation) idle(readAt time.Time) error {
	since, superseded := g.owner.tracker.superseded()
	if !superseded {
		return g.owner.wait(g.ctx, nil)
	}
	end := since.Add(linger + min(max(g.grewAt.Sub(since), 0), maxLinger))
	if !readAt.Before(end) {
		g.over = true
		return nil
	}
	return g.owner.wait(g.ctx, time.After(time.Until(end)))
}
