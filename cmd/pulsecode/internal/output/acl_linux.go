package output

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// aclName is the extended attribute in which Linux keeps a file's POSIX access control list.
const aclName = "system.posix_acl_access"

// copyACL gives file the list of the one at path, or none if that has none, and reports whether it could.
// A list has an entry for the file's own group, so it is of no use under another group.
func copyACL(file *os.File, path string, sameGroup bool) bool {
	isAbsent := func(err error) bool { return errors.Is(err, unix.ENODATA) || errors.Is(err, unix.ENOTSUP) }
	list := make([]byte, 64<<10) // the most that an attribute holds
	length, err := unix.Getxattr(path, aclName, list)
	if err == nil {
		return sameGroup && unix.Fsetxattr(int(file.Fd()), aclName, list[:length], 0) == nil
	}
	// The new file may have got one from its folder.
	removed := unix.Fremovexattr(int(file.Fd()), aclName)
	return isAbsent(err) && (removed == nil || isAbsent(removed))
}
