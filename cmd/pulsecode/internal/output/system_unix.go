//go:build unix

package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// descriptor returns a descriptor that the process was started with.
func descriptor(number int) (*os.File, error) {
	if number == stdout {
		return os.Stdout, nil
	}
	// What the process opened for itself closes on exec.
	if flags, err := unix.FcntlInt(uintptr(number), unix.F_GETFD, 0); err != nil || flags&unix.FD_CLOEXEC != 0 {
		return nil, errors.New("that descriptor is not open")
	}
	twin, err := unix.FcntlInt(uintptr(number), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(twin), fmt.Sprint("descriptor ", number)), nil
}

// inherit gives file the owner, the group and the mode of old, as far as it may. Not every file system has them.
func inherit(file *os.File, old fs.FileInfo) {
	mode := old.Mode().Perm()
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil && file.Chown(-1, int(stat.Gid)) != nil {
		mode = mode&^0o070 | mode&0o007<<3 // another group gets only what everyone had
	}
	_ = file.Chmod(mode)
}

// syncFolder makes a new name in it last. A folder that can be written but not read has to do without.
func syncFolder(path string) error {
	folder, err := os.Open(path)
	if errors.Is(err, fs.ErrPermission) {
		return nil
	} else if err != nil {
		return err
	}
	return errors.Join(unlessUnsupported(folder.Sync()), folder.Close())
}
