package automaton

// Rotation reports whether a is a cyclic shift of b. It returns the least i for
// which a[i:]+a[:i] == b, or -1 if there is none. It takes linear time.
func Rotation(a, b string) int {
	if len(a) != len(b) {
		return -1
	}
	if a == b {
		return 0
	}
	index := -1
	out := newOutput(func(m Match) bool {
		index = int(m.Start)
		return false
	}, nil)
	fold := identity()
	search := kmp{out: &out, kmpTables: &kmpTables{keyword: keyword{text: b}, prefix: prefixTable[int32](b), fold: &fold}}

	// Going twice round a stands in for a+a.
	var piece [4 << 10]byte
	for at := 0; at < 2*len(a) && !out.stopped; {
		n := copy(piece[:], a[at%len(a):])
		at += search.step(piece[:n], int64(at), watchAll)
	}
	return index
}
