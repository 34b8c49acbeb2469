//go:build !linux

package hashtrie

func askForHugePages([]byte) {}
