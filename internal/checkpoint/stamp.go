package checkpoint

// A FileID tells a file from all others that exist, and where the system keeps
// the time of birth, from those that had its inode before.
type FileID struct {
	device, inode uint64
	born          int64
}

// A stamp is what the file system says of a file.
type stamp struct {
	id       FileID
	size     int64
	modified int64 // nanoseconds since 1970
}
