package report

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// Sync makes the results that have been written to a file last through a power
// cut. It may be called beside a write, even one that is stuck.
func (o *Output) Sync() error {
	file, ok := o.results.(*os.File)
	if !ok || !o.toFile() {
		return nil
	}
	err := file.Sync()
	if err == nil || errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.fail(err)
	return err
}

// AwaitHangup calls gone if the results go to a pipe or a socket, and its reader
// leaves before ctx ends. Without a write, that would never show.
func (o *Output) AwaitHangup(ctx context.Context, gone func()) {
	if file, ok := o.results.(*os.File); ok && o.info != nil && o.info.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0 && awaitHangup(ctx, file) {
		o.hungUp.Store(true)
		gone()
	}
}

// HungUp reports whether AwaitHangup has seen the reader leave.
func (o *Output) HungUp() bool { return o.hungUp.Load() }

// Break makes the write that tells the process so, as if there had been a result.
func (o *Output) Break() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.write([]byte{'\n'})
}
