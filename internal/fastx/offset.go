package fastx

// Offset returns how much of the input has been consumed.
func (r *Reader) Offset() int64 { return r.inStart }

// Unfinished returns the offset of the first record that is not over, even if
// only a part of its name has come, or else [Reader.Offset].
func (r *Reader) Unfinished() int64 {
	if r.state >= beforeName {
		return r.rawStart
	}
	return r.inStart
}
