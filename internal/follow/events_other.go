//go:build !linux

package follow

import "github.com/kmpgrep/kmpgrep/internal/walk"

// There are no events here, so the files are polled. Those of kqueue would take a
// descriptor for each file of a directory, and those of Windows come only once a
// writer's cache is flushed.
type events struct{ wake chan struct{} }

func newEvents(Options, func(string) bool) *events { return new(events) }

func (*events) watchTree(string)           {}
func (*events) watchName(walk.File)        {}
func (*events) sweep([]*generation)        {}
func (*events) complete() bool             { return false }
func (*events) take() news                 { return news{} }
func (*events) takeCatch() (bool, []catch) { return false, nil }
func (*events) close()                     {}
