package cli

import (
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"strings"
)

// version is set by the release build, with the linker's -X flag.
var version string

// Describe writes a topic to w.
func Describe(w io.Writer, topic Topic) error {
	var b strings.Builder
	switch topic {
	case TopicHelp:
		writeHelp(&b)
	case TopicVersion:
		fmt.Fprintf(&b, "kmpgrep %s (%s, %s/%s)\n", currentVersion(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	case TopicMan:
		writeMan(&b)
	case TopicBash:
		writeBash(&b)
	case TopicZsh:
		writeZsh(&b)
	case TopicFish:
		writeFish(&b)
	default:
		return fmt.Errorf("no topic %d to describe", topic)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// currentVersion returns the release's version, else the one that the go
// command recorded: a tag, or a pseudo-version that names the commit.
func currentVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}
