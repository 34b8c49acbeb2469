package input

import (
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// pipeSize is the most that Linux allows by default. With its usual 64 KiB,
// writer and reader spend much of their time waking each other.
const pipeSize = 1 << 20

// growPipe enlarges a pipe's buffer, and reports whether the kernel agreed.
func growPipe(pipe *os.File) bool {
	conn, err := pipe.SyscallConn()
	if err == nil {
		_ = conn.Control(func(fd uintptr) { _, err = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, pipeSize) })
	}
	return err == nil
}

// A siphon reads a pipe through another of its own. Linux locks a pipe while it
// copies data in or out, so writer and reader would take turns. Moving the pages
// to the other pipe copies nothing, and leaves the writer free during the read.
type siphon struct {
	source  syscall.RawConn
	in, out *os.File
	held    int // bytes moved in and not yet read
}

// newSiphon returns nil if the system has no room for one.
func newSiphon(pipe *os.File) *siphon {
	source, err := pipe.SyscallConn()
	var ends [2]int
	if err != nil || unix.Pipe2(ends[:], unix.O_CLOEXEC) != nil { // os.Pipe would wake the poller with each move
		return nil
	}
	s := &siphon{source: source, out: os.NewFile(uintptr(ends[0]), "pipe"), in: os.NewFile(uintptr(ends[1]), "pipe")}
	if !growPipe(s.in) {
		s.close()
		return nil
	}
	return s
}

// read returns 0, nil where it cannot help: the pipe has ended or failed, or is
// empty and must not be waited for.
func (s *siphon) read(p []byte, wait bool) (int, error) {
	if s.held == 0 {
		s.fill(wait)
	}
	n, err := s.out.Read(p[:min(len(p), s.held)])
	s.held -= n
	return n, err
}

func (s *siphon) fill(wait bool) {
	flags := unix.SPLICE_F_NONBLOCK
	if wait {
		flags = 0
	}
	_ = s.source.Control(func(fd uintptr) {
		n, _ := unix.Splice(int(fd), nil, int(s.in.Fd()), nil, pipeSize, flags)
		s.held = max(int(n), 0)
	})
}

func (s *siphon) close() {
	_, _ = s.in.Close(), s.out.Close() // what it holds is not wanted
}
