package checkpoint

import (
	"os"

	"golang.org/x/sys/windows"

	"github.com/kmpgrep/kmpgrep/internal/logfile"
)

// stampOfPath fails for all but a regular file.
func stampOfPath(path string) (stamp, error) {
	info, err := os.Stat(path)
	if err == nil {
		err = logfile.CheckRegular(info)
	}
	if err != nil {
		return stamp{}, err
	}
	f, err := logfile.Open(path)
	if err != nil {
		return stamp{}, err
	}
	defer f.Close() //nolint:errcheck // it was only read
	return stampOfFile(f)
}

func stampOfFile(f *os.File) (stamp, error) {
	var info windows.ByHandleFileInformation
	if err := windows.GetFileInformationByHandle(windows.Handle(f.Fd()), &info); err != nil {
		return stamp{}, err
	}
	id := FileID{device: uint64(info.VolumeSerialNumber), inode: uint64(info.FileIndexHigh)<<32 | uint64(info.FileIndexLow)}
	return stamp{id, int64(info.FileSizeHigh)<<32 | int64(info.FileSizeLow), info.LastWriteTime.Nanoseconds()}, nil
}

// lock takes the lock at path, which is a file that no one else may open. The
// system removes it if the process dies.
func lock(path string) (unlock func(), err error) {
	wide, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	handle, err := windows.CreateFile(wide, windows.GENERIC_WRITE, 0, nil, windows.OPEN_ALWAYS, windows.FILE_FLAG_DELETE_ON_CLOSE, 0)
	if err == windows.ERROR_SHARING_VIOLATION {
		return nil, errInUse
	} else if err != nil {
		return nil, err
	}
	return func() { _ = windows.CloseHandle(handle) }, nil
}

// syncDir does nothing: Windows cannot flush a directory.
func syncDir(string) {}
