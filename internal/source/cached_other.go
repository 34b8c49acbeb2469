//go:build unix && !linux

package source

type cache struct{}

func (cache) read(int, []byte, int64) int { return 0 }
