package decode

import (
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"weak"
)

// A lease is the memory that one decompressor has from Options.Reserve.
type lease struct {
	reserve func(bytes int64) error // may be nil
	buffers int64                   // needed beside the decoder
	held    int64
	refused bool
}

// cover sees that the lease holds its buffers and a decoder of the given size.
// It holds nothing while it asks, so that no two wait for each other.
func (l *lease) cover(decoder int64) error {
	need := l.buffers + decoder
	if l.reserve == nil || need <= l.held {
		return nil
	}
	l.end()
	if err := l.reserve(need); err != nil {
		l.refused = true
		return err
	}
	l.held = need
	return nil
}

func (l *lease) end() {
	if l.held > 0 {
		_ = l.reserve(-l.held) // giving back cannot fail
		l.held = 0
	}
}

// A shelf keeps decoders with large windows from one file to the next, but only
// until the next collection. A sync.Pool would hold one for each processor, and
// knows nothing of sizes.
type shelf[T any] struct {
	mu   sync.Mutex
	idle []shelved[T]
}

type shelved[T any] struct {
	decoder weak.Pointer[T]
	size    int64
}

// shelvedBytes is what has been put on any shelf, and neither taken nor swept away.
var shelvedBytes atomic.Int64

// worthSweeping is the least garbage for which a collection is forced.
const worthSweeping = 4 << 20

// take covers a decoder of the given size by the lease of in, and returns an
// idle one, or nil if the caller is to make one.
func (s *shelf[T]) take(in *archive, size int64) (*T, error) {
	if err := in.lease.cover(size); err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = slices.DeleteFunc(s.idle, func(d shelved[T]) bool { return d.decoder.Value() == nil })
	for i, d := range slices.Backward(s.idle) {
		if decoder := d.decoder.Value(); decoder != nil && d.size == size {
			s.idle = slices.Delete(s.idle, i, i+1)
			shelvedBytes.Add(-size)
			return decoder, nil
		}
	}
	// The runtime would collect the old windows only after making the new one.
	if old := shelvedBytes.Load(); old >= worthSweeping && uint64(old+size) > in.maxWindow/2 {
		debug.FreeOSMemory()
		shelvedBytes.Add(-old)
	}
	return nil, nil
}

// put takes back a decoder, if there is one. The caller must forget it.
func (s *shelf[T]) put(decoder *T, size int64) {
	if decoder == nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, shelved[T]{weak.Make(decoder), size})
	shelvedBytes.Add(size)
}
