package follow

import (
	"bytes"
	"encoding/binary"
	"os"
	"slices"

	"golang.org/x/sys/unix"

	"github.com/kmpgrep/kmpgrep/internal/logfile"
)

// maxCaught bounds the files that are held for a search that has fallen behind:
// seconds of the quickest rotation.
const maxCaught = 1024

// A departure is the first half of a rename from a log's name.
type departure struct {
	cookie uint32
	log    string
}

// listen wakes the follower when there is news, until the instance is closed.
func (e *events) listen() {
	conn, err := e.file.SyscallConn()
	if err != nil {
		return
	}
	_ = conn.Read(func(uintptr) (done bool) { // it ends with the error of being closed
		e.mu.Lock()
		defer e.mu.Unlock()
		if e.drain(); e.news.renamed || e.news.written != nil {
			select {
			case e.wake <- struct{}{}:
			default:
			}
		}
		return false
	})
}

// drain turns the events that have come into news. It needs e.mu held.
func (e *events) drain() {
	var buffer [4 << 10]byte
	for e.file != nil {
		n, err := unix.Read(e.fd, buffer[:])
		if err != nil && err != unix.EINTR {
			return
		}
		for rest := buffer[:max(n, 0)]; len(rest) > 0; {
			field := func(i int) uint32 { return binary.NativeEndian.Uint32(rest[4*i:]) }
			name := rest[unix.SizeofInotifyEvent:][:field(3)]
			e.handle(int32(field(0)), field(1), field(2), string(bytes.TrimRight(name, "\x00")))
			rest = rest[unix.SizeofInotifyEvent+len(name):]
		}
		if n < len(buffer)/2 { // they have run out, and more would wake the listener
			return
		}
	}
}

func (e *events) handle(id int32, mask, cookie uint32, base string) {
	d := e.directories[id]
	switch {
	case mask&unix.IN_Q_OVERFLOW != 0:
		e.overflowed, e.news.renamed = true, true
	case d == nil && mask&fileEvents != 0:
		if e.news.written == nil {
			e.news.written = map[int32]bool{}
		}
		e.news.written[id] = true
	case d == nil:
	case base == "":
		e.news.renamed = true
	default:
		e.handleName(d, mask, cookie, base)
	}
}

func (e *events) handleName(d *directory, mask, cookie uint32, base string) {
	in, followed := d.names[base]
	returned := mask&unix.IN_MOVED_TO != 0 && cookie == e.leaving.cookie
	switch {
	case mask&unix.IN_ISDIR != 0:
	case followed && mask&unix.IN_MOVED_FROM != 0:
		if !in.link {
			e.leaving = departure{cookie, in.log}
		}
	case followed && mask&(unix.IN_CREATE|unix.IN_MOVED_TO) != 0 && !returned:
		if e.catch(in.log, d.path+base); !in.link {
			if e.news.arrivals == nil {
				e.news.arrivals = map[string]int{}
			}
			e.news.arrivals[in.log]++
		}
	case returned && !followed:
		e.catch(e.leaving.log, d.path+base)
	}
	found := d.tree && !e.own(base) && (mask&unix.IN_ISDIR != 0 || e.filter.File(base))
	e.news.renamed = e.news.renamed || followed || found
}

// catch opens the file at path. If events lag, that may be a later one than they
// meant, and the last event about each puts them in order.
func (e *events) catch(log, path string) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() { // merely opening a FIFO or a device has effects
		return
	}
	for i, c := range slices.Backward(e.caught) {
		if os.SameFile(info, c.info) {
			e.caught = append(slices.Delete(e.caught, i, i+1), c)
			return
		}
	}
	if len(e.caught) >= min(maxCaught, descriptors()/4) {
		return
	}
	if file, err := logfile.Open(path); err == nil {
		info, _ = file.Stat() // without it, the ledger knows the file again
		e.caught = append(e.caught, catch{log, file, info})
	}
}
