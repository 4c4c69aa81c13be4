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

// inherit gives file the owner, the group, the mode and the access control list of the old one at path, as
// far as it may. Where it may not, it gives less, so that nobody gains access. Not every file system has them.
func inherit(file *os.File, path string, old fs.FileInfo) {
	stat, ok := old.Sys().(*syscall.Stat_t)
	sameGroup := !ok || file.Chown(int(stat.Uid), int(stat.Gid)) == nil || file.Chown(-1, int(stat.Gid)) == nil
	_ = file.Chmod(inheritedMode(old.Mode().Perm(), sameGroup, copyACL(file, path, sameGroup)))
}

// inheritedMode takes the old mode, whether the new file has the old one's group, and whether it has the same
// access control list, or none if that had none.
func inheritedMode(mode fs.FileMode, sameGroup, sameACL bool) fs.FileMode {
	switch {
	case !sameACL:
		return mode & 0o700 // a list can also shut someone out
	case !sameGroup:
		// The members of both groups change sides, so each side gets only what both had.
		both := mode >> 3 & mode & 0o7
		return mode&0o700 | both<<3 | both
	}
	return mode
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
