package run

import (
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/kmpgrep/kmpgrep/cmd/kmpgrep/internal/report"
)

// A run needs long to end after a signal only if its output is not being read.
const (
	windingUp = 2 * time.Second
	// With a state, to give up is to have the rows of a block repeated.
	windingUpState = 30 * time.Second
	// A second signal ends the wait, unless it is an echo: timeout sends two.
	echoTime = 500 * time.Millisecond
)

// A finale is what a run does about a signal.
type finale struct {
	stop     func() // makes the run end soon
	patience time.Duration
}

// An interrupts lets SIGINT and SIGTERM end the process as they would have, but
// tidily. The zero value catches nothing.
type interrupts struct {
	signals chan os.Signal // closed when the run has ended
	finale  atomic.Pointer[finale]
	done    chan struct{} // closed if no signal came
}

// catch has a signal erase the progress line first. One that the process was
// started to ignore stays ignored.
func (i *interrupts) catch(out *report.Output) {
	if i.signals != nil {
		return
	}
	i.signals, i.done = make(chan os.Signal, 1), make(chan struct{})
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

// windUp is catch for a run that has something to finish: a signal stops it,
// and takes effect at release.
func (i *interrupts) windUp(out *report.Output, f finale) {
	i.finale.Store(&f)
	i.catch(out)
}

// release is the last step of a run. It does not return if a signal has come.
func (i *interrupts) release() {
	if i.signals != nil {
		signal.Stop(i.signals)
		close(i.signals)
		<-i.done
	}
}

// await returns when the run has ended, or when it is not worth waiting for.
func (i *interrupts) await(patience time.Duration) {
	began, late := time.Now(), time.After(patience)
	for {
		select {
		case _, again := <-i.signals:
			if !again || time.Since(began) > echoTime {
				return
			}
		case <-late:
			return
		}
	}
}

func (i *interrupts) obey(s os.Signal, out *report.Output) {
	const interruptedStatus = 130 // as a shell reports it
	if f := i.finale.Load(); f != nil {
		f.stop()
		i.await(f.patience)
	}
	out.Abandon()
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second)
	}
	os.Exit(interruptedStatus)
}
