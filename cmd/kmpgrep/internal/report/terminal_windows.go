package report

import (
	"os"

	"golang.org/x/sys/windows"
)

func inForeground(*os.File) bool { return true }

// allowColor asks a console to show colour codes as colours, which it does only
// in virtual-terminal mode, and reports whether it will.
func allowColor(terminal *os.File) bool {
	console := windows.Handle(terminal.Fd())
	var mode uint32
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
