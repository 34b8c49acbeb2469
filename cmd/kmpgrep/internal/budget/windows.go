package budget

import "sync"

// Windows shares among decompressors what the tables and threads leave of a
// limit. It is safe for concurrent use.
type Windows struct {
	limit Limit
	held  func() int64 // by all else

	mu    sync.Mutex
	taken int64
}

// NewWindows returns the Windows beside whatever held counts.
func NewWindows(limit Limit, held func() int64) *Windows { return &Windows{limit: limit, held: held} }

// Spare returns how much each of so many may take whatever the others do. All
// those together are only a quarter of the room.
func (w *Windows) Spare(sharers int) int64 { return (w.limit.Work() - w.held()) / int64(4*sharers) }

// Reserve takes bytes, or gives them back if they are negative. If alone is set,
// no other is larger than Spare, and the window is not refused: one within the
// limit never is.
func (w *Windows) Reserve(bytes int64, alone bool) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if bytes > 0 && !alone && w.taken > 0 {
		if need := w.held() + w.taken + bytes; need > w.limit.Work() {
			return w.limit.Refusal(need)
		}
	}
	w.taken += bytes
	return nil
}
