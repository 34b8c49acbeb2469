package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"syscall"
	"time"
)

// A liveRun is a process that a script talks to.
type liveRun struct {
	cmd            *exec.Cmd
	in             io.WriteCloser
	out            *os.File // nil after a hangup
	stdout, stderr bytes.Buffer

	ended chan struct{}
	err   error // set before ended is closed
}

// start ends the run before it, if that is still going.
func (s *script) start(args []string) {
	if s.live != nil {
		s.live.stop()
	}
	run := &liveRun{cmd: s.process(args), ended: make(chan struct{})}
	out, childOut, err := os.Pipe() // StdoutPipe's would close when the process ends
	s.Check(err)
	run.out, run.cmd.Stdout, run.cmd.Stderr = out, childOut, &run.stderr
	run.in, err = run.cmd.StdinPipe()
	s.Check(err)
	s.Check(run.cmd.Start())
	go func() {
		run.err = run.cmd.Wait()
		close(run.ended)
	}()
	s.live = run
	s.Defer(run.stop)
	s.Check(childOut.Close())
}

func (r *liveRun) stop() {
	_ = r.cmd.Process.Kill() // it may have ended
	<-r.ended
	_ = r.out.Close() // which a nil file allows
}

func (s *script) running() *liveRun {
	if s.live == nil {
		s.Fatalf("nothing was started")
	}
	return s.live
}

func (s *script) send(pieces []string) {
	_, err := io.Copy(s.running().in, s.data(pieces))
	s.Check(err)
}

func (s *script) eof([]string) { s.Check(s.running().in.Close()) }

func (s *script) await(rows []string) {
	run, want := s.running(), asLines(rows)
	got := make([]byte, len(want))
	n, _ := io.ReadFull(run.out, got)
	if run.stdout.Write(got[:n]); string(got[:n]) != want {
		run.stop()
		s.Fatalf("printed %q, want %q; standard error: %q", got[:n], want, &run.stderr)
	}
}

func (s *script) grow(args []string) {
	for {
		s.append(args)
		select {
		case <-s.running().ended:
			return
		case <-time.After(10 * time.Millisecond):
		}
	}
}

func (s *script) terminate([]string) {
	s.Check(s.running().cmd.Process.Signal(syscall.SIGTERM))
}

func (s *script) hangup([]string) {
	run := s.running()
	s.Check(run.out.Close())
	run.out = nil
	_, _ = io.Copy(run.in, s.data(s.input)) // fails once the process has ended
}

func (s *script) ends(args []string) {
	run := s.running()
	if run.out != nil {
		_, err := run.stdout.ReadFrom(run.out)
		s.Check(err)
	}
	<-run.ended
	status, death := args[0], run.cmd.ProcessState.String()
	if death == "signal: "+status {
		status = "any"
	}
	s.finish(run.cmd, run.err, status, &run.stdout, &run.stderr)
	if death == "signal: killed" {
		s.Fatalf("it did not end by itself")
	}
}
