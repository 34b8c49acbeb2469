//go:build !unix && !windows

package report

import "os"

func inForeground(*os.File) bool { return true }
func allowColor(*os.File) bool   { return true }
