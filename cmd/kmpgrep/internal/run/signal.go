package run

import (
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
)

// windingUp is how long a run may take to end after a signal. It needs that long
// only if its output is not being read.
const windingUp = 3 * time.Second

// An interrupts lets SIGINT and SIGTERM end the process as they would have, but
// tidily. The zero value catches nothing.
type interrupts struct {
	signals  chan os.Signal
	stop     atomic.Pointer[func()] // unless nil, makes the run end soon
	finished chan struct{}          // closed when it has
	done     chan struct{}          // closed if no signal came
}

// catch has a signal erase the progress line first. One that the process was
// started to ignore stays ignored.
func (i *interrupts) catch(out *report.Output) {
	if i.signals != nil {
		return
	}
	i.signals, i.finished, i.done = make(chan os.Signal, 1), make(chan struct{}), make(chan struct{})
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		if !signal.Ignored(s) {
			signal.Notify(i.signals, s)
		}
	}
	go func() {
		if s, caught := <-i.signals; caught {
			i.obey(s, out)
		}
		close(i.done)
	}()
}

// windUp is catch for a run that has something to finish: a signal calls stop,
// and takes effect at release.
func (i *interrupts) windUp(out *report.Output, stop func()) {
	i.stop.Store(&stop)
	i.catch(out)
}

// release is the last step of a run. It does not return if a signal has come.
func (i *interrupts) release() {
	if i.signals != nil {
		signal.Stop(i.signals)
		close(i.finished)
		close(i.signals)
		<-i.done
	}
}

func (i *interrupts) obey(s os.Signal, out *report.Output) {
	const interruptedStatus = 130 // as a shell reports it
	if stop := i.stop.Load(); stop != nil {
		(*stop)()
		select {
		case <-i.finished:
		case <-time.After(windingUp):
		}
	}
	out.Abandon()
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second)
	}
	os.Exit(interruptedStatus)
}
